"""Weights by substitution, a pipette by weighing, and a scale that fails its verification. All data are invented."""

from labsite.demo.bench import Bench, points


def fill(bench: Bench) -> None:
    rows = [
        ("100", "100.000030", "0.000050", "g"),
        ("200", "199.999940", "0.000100", "g"),
        ("500", "500.000210", "0.000250", "g"),
        ("1000", "1000.00032", "0.00050", "g"),
        ("2000", "2000.0009", "0.0010", "g"),
    ]
    weights = bench.standard(bench.instrument("Reference weights", "W-E2", "W-001", []), rows, drift="0.3 ppm")
    bench.scope("Weights", "g", "100", "2000", "0.001*x", capability_unit="mg", procedure="working-standard")

    span = (
        "Conventional mass",
        "g",
        "100",
        "1000",
        "",
        "0..100: 1.6 mg; 100..200: 3 mg; 200..500: 8 mg; 500..1000: 16 mg",
    )
    working = bench.instrument("Set of working weights", "W-F2", "2207", [span], owner=bench.customer2)
    differences = {"100": "0.41 0.44 0.40", "200": "-0.72 -0.69 -0.75", "500": "2.1 2.3 2.2", "1000": "4.6 4.4 4.9"}
    limits = {"100": "0.05", "200": "0.05", "500": "0.2", "1000": "0.2"}
    compared = [point | {"conditions": {"d_comp": limits[point["nominal"]]}} for point in points(differences)]
    bench.issue(bench.session(working, 21, {"procedure": "working-standard", "standard": weights, "points": compared}))

    span = ("Load", "g", "20", "2000", "0.1", "0..500: 0.5; 500..2000: 1")
    scale = bench.instrument("Retail scale", "RS-2000", "88120", [span], owner=bench.customer)
    loads = {"100": "100.1 100.1 100.1", "500": "500.4 500.3 500.4", "1000": "1000.8 1000.8 1000.9"}
    section = {
        "procedure": "verification",
        "standard": weights,
        "checks": dict.fromkeys("0123", True),
        "points": points(loads | {"2000": "2001.7 2001.6 2001.7"}),
    }
    bench.issue(bench.session(scale, 18, section))
    _pipette(bench)


def _pipette(bench: Bench) -> None:
    rows = [("0", "0", "0.010", "mg"), ("50", "50.002", "0.020", "mg"), ("200", "200.005", "0.030", "mg")]
    balance = bench.instrument("Microbalance", "MB-5", "B-001", [("Mass", "mg", "0", "5000", "0.001")])
    standard = bench.standard(balance, rows, form="table", drift="0.005 mg")
    span = ("Volume", "µL", "10", "100", "0.1", "0.8", "gravimetric-volume")
    pipette = bench.instrument("Piston pipette", "P-100", "K30551", [span], owner=bench.customer2)
    portions = {
        "10": "10.03 9.98 10.05 10.01 9.99",
        "50": "49.83 49.77 49.88 49.80 49.79",
        "100": "99.62 99.71 99.55 99.68 99.60",
    }
    section = {
        "standard": standard,
        "repeats": 5,
        "conditions": {"rho": "0.99820", "buoyancy": "1.00105"},
        "points": points(portions),
    }
    bench.issue(bench.session(pipette, 15, section, humidity="55"))

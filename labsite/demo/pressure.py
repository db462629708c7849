"""Pressure gauges: hysteresis, a history, and a verified gauge that serves as a standard. All data are invented."""

from calibration.services.pooling import pool_from_history
from calibration.services.readings import Entry, enter_readings
from certificates.own_standards import use_as_standard
from instruments.models import Standard
from labsite.demo.bench import Bench, points

_A_YEAR_AGO = (
    {"0": "0.000 0.001 0.000", "2.5": "2.503 2.504 2.502", "5": "5.005 5.006 5.004", "10": "10.008 10.010 10.009"},
    {"10": "10.009 10.011 10.010", "5": "5.010 5.009 5.011", "2.5": "2.507 2.508 2.506", "0": "0.002 0.001 0.002"},
)
_NOW = (
    {"0": "0.001 0.000 0.001", "2.5": "2.506 2.507 2.505", "5": "5.011 5.012 5.101", "10": "10.023 10.024 10.022"},
    {"10": "10.024 10.025 10.023", "5": "5.016 5.017 5.015", "2.5": "2.510 2.511 2.509", "0": "0.003 0.002 0.003"},
)


def fill(bench: Bench) -> None:
    rows = [("0", "0", "0.0001", "bar"), ("5", "5.0002", "0.0005", "bar"), ("16", "16.0007", "0.0015", "bar")]
    balance = bench.instrument("Pressure balance", "PB-16", "P-001", [])
    standard = bench.standard(balance, rows, form="table", drift="30 ppm")
    bench.scope("Gauge pressure", "bar", "0", "16", "0.0005 + 1e-4*x")

    span = ("Gauge pressure", "bar", "0", "10", "0.001", "0.25 % of span", "direct")
    gauge = bench.instrument("Digital pressure gauge", "PG-10", "A0093", [span], owner=bench.customer)
    series = [
        points(rising, direction="rising") + points(falling, direction="falling")
        for rising, falling in (_A_YEAR_AGO, _NOW)
    ]
    bench.issue(bench.session(gauge, 360, {"standard": standard, "points": series[0]}))

    session = bench.session(gauge, 1, {"standard": standard, "points": series[1], "curve_degree": 1, "guidance": True})
    section = pool_from_history(actor=bench.technician, section=session.sections.get())
    slip = Entry(point=section.points.all()[2].pk, repeat=3, excluded=True, reason="Read before the piston floated.")
    enter_readings(actor=bench.technician, session=session, entries=[slip])
    bench.submit(session)
    _verified_standard(bench, standard)


def _verified_standard(bench: Bench, balance: Standard) -> None:
    span = ("Gauge pressure", "bar", "0", "16", "0.001", "0.1 % of span", "verification")
    test_gauge = bench.instrument("Test gauge", "TG-16", "P-002", [span])
    readings = {"0": "0.000 0.000 0.001", "8": "8.004 8.005 8.004", "16": "16.007 16.009 16.008"}
    section = {"standard": balance, "checks": dict.fromkeys("0123", True), "points": points(readings)}
    certificate = bench.issue(bench.session(test_gauge, 30, section, mark_number="DEMO-V-0412"))
    verified = use_as_standard(actor=bench.qa, certificate=certificate).standard

    span = ("Gauge pressure", "bar", "0", "10", "0.05", "1.6 % of span", "simultaneous")
    dial = bench.instrument("Dial pressure gauge", "DG-100", "51177", [span], owner=bench.customer2)
    together = {
        "2": ("2.00", "1.968 1.975 1.961"),
        "6": ("6.00", "5.951 5.962 5.948"),
        "10": ("10.00", "9.93 9.94 9.92"),
    }
    read = [{"nominal": at, "readings": {"x": [x] * 3, "r": r.split()}} for at, (x, r) in together.items()]
    section = {"standard": verified, "repeats": 3, "conditions": {"gradient": "0.001"}, "points": read}
    bench.submit(bench.session(dial, 3, section))

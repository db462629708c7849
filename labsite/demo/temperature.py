"""Thermometers in a bath, read together with a reference. All data are invented."""

from labsite.demo.bench import Bench

_BATH = {
    "0": ("0.12 0.13 0.11 0.12 0.14", "0.013 0.019 0.006 0.011 0.027"),
    "25": ("25.09 25.11 25.10 25.08 25.10", "24.998 25.021 25.006 24.990 25.012"),
    "50": ("50.07 50.04 50.06 50.08 50.05", "50.031 49.995 50.022 50.037 50.004"),
    "100": ("99.93 99.97 99.95 99.91 99.96", "100.012 100.046 100.035 99.988 100.041"),
}


def fill(bench: Bench) -> None:
    bench.scope("Thermometers in a liquid bath", "°C", "-20", "80", "0.02")
    reference = bench.instrument(
        "Reference resistance thermometer", "PRT-25", "T-001", [("Temperature", "°C", "-40", "200", "0.001")]
    )
    rows = [("-20", "-20.006", "0.010", "°C"), ("50", "50.004", "0.010", "°C"), ("150", "150.015", "0.020", "°C")]
    standard = bench.standard(reference, rows, form="table", drift="0.005 K")
    span = ("Temperature", "°C", "-20", "120", "0.01", "0.2 K", "simultaneous")
    thermometer = bench.instrument("Digital thermometer", "DT-120", "T7731", [span], owner=bench.customer)
    read = [{"nominal": at, "readings": {"x": x.split(), "r": r.split()}} for at, (x, r) in _BATH.items()]
    section = {"standard": standard, "conditions": {"gradient": "0.01"}, "points": read}
    bench.issue(bench.session(thermometer, 12, section))

    begun = [*read[:2], {"nominal": "50"}, {"nominal": "100"}]
    bench.session(bench.another(thermometer, "T7790", bench.customer), 0, section | {"points": begun})

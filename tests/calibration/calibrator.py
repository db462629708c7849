"""A calibrator whose specification depends on the frequency, and a meter to calibrate with it."""

from calibration.services.sessions import open_session
from instruments import services

LOW, MIDDLE, HIGH = (
    f"AC voltage 3.3 V, {band}" for band in ("45 Hz to 10 kHz", "50 kHz to 100 kHz", "100 kHz to 500 kHz")
)
BANDS = {LOW: "150 ppm", MIDDLE: "700 ppm", HIGH: "2400 ppm"}
KEY = "calibrator.specification"


def calibrator(bench, ranges=BANDS, *, more=(), **certificate):
    """`ranges` reach to 3.3 V. Each of `more` is a name, the end of its span and its specification."""
    standard = bench.standard("V", {"0": ("0", "0.00001"), "330": ("330", "0.00001")}, form="table", **certificate)
    spans = [*((name, "3.3", mpe) for name, mpe in ranges.items()), *more]
    sent = [{"name": name, "unit": "V", "low": "0", "high": high, "mpe": mpe} for name, high, mpe in spans]
    services.save_type(actor=bench.qa, type=standard.instrument.type, ranges=sent)
    return standard


def meter(bench, function="AC voltage 1 V", high="100", mpe="1 %"):
    instrument = bench.instrument("V", "0", high, "0.000001", mpe)
    instrument.type.ranges.update(name=function)
    return instrument


def at(label, nominal="1", **more):
    return {"nominal": nominal, "label": label, "readings": [f"{nominal}.000100"], **more}


def session_of(bench, instrument, standard, points, **section):
    set_up = {"range": instrument.type.ranges.get(), "procedure": bench.procedure("multimeter"), "standard": standard}
    sections = [set_up | {"points": points} | section]
    return open_session(actor=bench.technician, instrument=instrument, sections=sections, temperature="23")

"""The two examples of R. Laaneots, "Calibration of measuring instruments" (1999), and callipers after EA-4/02 S10."""

from calibration.services.workflow import cancel_session, return_session
from labsite.demo.bench import Bench, points

# Table 2: the standard's value, its standard uncertainty, and the mean of three indications, all in µm.
COATINGS = [
    ("0", "0", "0"),
    ("33", "0.5", "31.5"),
    ("87", "0.6", "85"),
    ("125", "0.5", "124"),
    ("140", "0.5", "138"),
    ("152", "0.5", "152"),
    ("165", "0.7", "160"),
    ("205", "0.7", "203"),
    ("262", "0.8", "261"),
    ("306", "0.7", "305"),
    ("321", "0.7", "322"),
    ("389", "0.8", "391"),
    ("515", "1.0", "517"),
    ("945", "3.0", "947"),
    ("1080", "3.0", "1085"),
    ("1800", "4.0", "1810"),
    ("2100", "5.0", "2105"),
    ("2780", "7.0", "2800"),
]
# Table 1: the nominal length, the standard's length and its U, in mm. The readings, in µm, average to its results.
GAUGE_BLOCKS = [
    ("1", "1.00000", "0.00003", "0.01 -0.01 0.00 0.01 -0.01"),
    ("10", "9.99994", "0.00004", "0.00 0.01 -0.01 -0.01 0.01"),
    ("10.3", "10.29997", "0.00005", "0.05 0.07 0.06 0.06 0.06"),
    ("50", "50.00001", "0.00005", "-0.02 -0.01 -0.03 -0.02 -0.02"),
    ("100", "100.00017", "0.00006", "0.38 0.40 0.39 0.41 0.37"),
]


def fill(bench: Bench) -> None:
    _callipers(bench)
    _gauge_blocks(bench)
    _coating_thickness_gauge(bench)


def _coating_thickness_gauge(bench: Bench) -> None:
    bench.scope("Coating thickness gauges", "µm", "0", "3000", "1 + 0.002*x", function="coating")
    foils = bench.instrument("Coating thickness standards", "CT-18", "CT-001", [])
    standard = bench.standard(foils, [(value, value, u, "µm") for value, u, _indication in COATINGS], k="1")
    span = ("Coating thickness", "µm", "0", "3000", "0.5", "2 % of reading + 5 µm", "direct")
    gauge = bench.instrument(
        "Coating thickness gauge", "MINITEST 600 F3", "1925", [span], owner=bench.customer, maker="Elektro-Physik"
    )
    section = {
        "standard": standard,
        "repeats": 1,
        "pooled": {"x": {"sd": "1.0"}},
        "curve_degree": 2,
        "guidance": True,
        "points": points({value: indication for value, _u, indication in COATINGS}),
    }
    remarks = (
        "The indications and the standards' values and uncertainties are from R. Laaneots, “Calibration of measuring"
        " instruments” (1999), table 2. The paper prints only the mean of three indications, so each mean is entered as"
        " one reading, with a pooled standard deviation of 1.0 µm. That deviation, the resolution, the MPE, the"
        " dates and the conditions are invented. At 515 µm the paper prints an indication of 513 µm with a correction"
        " of −2 µm; its fit used the correction, so 517 µm is taken here."
    )
    bench.issue(bench.session(gauge, 1, section, remarks=remarks))


def _gauge_blocks(bench: Bench) -> None:
    bench.scope(
        "Gauge blocks by comparison",
        "mm",
        "0.5",
        "100",
        "sqrt(0.05^2 + (0.0009*x)^2)",
        capability_unit="µm",
        procedure="gauge-block",
    )
    reference = bench.instrument("Reference gauge blocks", "GB-K", "GB-001", [])
    standard = bench.standard(reference, [(nominal, value, U, "mm") for nominal, value, U, _readings in GAUGE_BLOCKS])
    span = ("Central length", "mm", "1", "100", "", "0..10: 0.2 µm; 10..50: 0.4 µm; 50..100: 0.6 µm", "gauge-block")
    blocks = bench.instrument("Set of five gauge blocks", "GB-5", "95368", [span], owner=bench.customer2)
    section = {
        "standard": standard,
        "pooled": {"e_c": {"sd": "0.012"}},
        "points": points({nominal: readings for nominal, _value, _U, readings in GAUGE_BLOCKS}),
    }
    remarks = (
        "The standards' lengths and uncertainties and the measured lengths are from R. Laaneots, “Calibration of"
        " measuring instruments” (1999), table 1. The single readings, the other inputs of the budget and the MPE are"
        " invented."
    )
    bench.issue(bench.session(blocks, 4, section, remarks=remarks, annex=True))


def _callipers(bench: Bench) -> None:
    working = bench.instrument("Working gauge blocks", "GB-1", "GB-002", [])
    lengths = {"20": "20.0001", "50": "49.9998", "100": "100.0003", "150": "150.0000"}
    standard = bench.standard(working, [(*pair, "0.0002", "mm") for pair in lengths.items()], drift="0.8 µm")
    span = ("External jaws", "mm", "0", "150", "0.05", "0.2", "calliper")
    calliper = bench.instrument("Vernier calliper", "VC-150", "00417", [span], owner=bench.customer)
    section = {"standard": standard, "points": points({"20": "20.00", "50": "50.05", "100": "100.05", "150": "150.10"})}
    bench.issue(bench.session(calliper, 9, section))

    second = bench.another(calliper, "00512", bench.customer2)
    section = {"standard": standard, "points": points({"20": "20.00", "50": "50.00", "100": "100.50", "150": "150.05"})}
    returned = bench.submit(bench.session(second, 2, section))
    return_session(
        actor=bench.qa, session=returned, comment="100.50 at 100 mm looks like a slip for 100.05. Please read it again."
    )

    third = bench.session(bench.another(calliper, "00033", bench.customer), 6, {"standard": standard})
    cancel_session(
        actor=bench.technician, session=third, reason="A jaw is bent. The customer will replace the calliper."
    )

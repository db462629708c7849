"""Set-ups in which a careless choice of range, unit or section would put a wrong figure on a certificate."""

import math

import pytest

from calibration.findings import obstacles
from calibration.models import Session
from calibration.services.points import add_points
from calibration.services.readings import Entry, enter_readings
from calibration.services.results import bring_up_to_date
from calibration.services.scope import save_scope_line
from calibration.services.sections import add_section
from calibration.services.sessions import open_session
from instruments.services import save_type


def add(bench, session, standard, readings, phase):
    points = [{"nominal": nominal, "readings": texts.split()} for nominal, texts in readings.items()]
    range, procedure = session.instrument.type.ranges.get(), bench.procedure("direct")
    values = {"range": range, "procedure": procedure, "standard": standard, "repeats": 2, "points": points}
    add_section(actor=bench.technician, session=session, phase=phase, **values)
    return Session.objects.get(pk=session.pk).verdict


def test_a_failure_as_found_stands_until_that_very_point_is_repeated_as_left(bench):
    weights = bench.standard("g", {"10": ("10", "0.001"), "1000": ("1000", "0.001")})
    session = bench.session(bench.instrument("g", "0", "1000", "0.01", "0.05"), weights, {"10": "10.09 10.09"})
    assert add(bench, session, weights, {"1000": "1000.90 1000.90"}, "as_found") == "fail"
    assert add(bench, session, weights, {"10": "10.00 10.00"}, "as_left") == "fail"
    assert add(bench, session, weights, {"1000": "1000.01 1000.01"}, "as_left") == "pass"


@pytest.mark.parametrize(
    ("function", "label", "half_width"),
    [("DC voltage, 200 V", "", 0.001), ("AC voltage", "1 kHz", 0.05), ("Main", "DC", 0.001)],
)
def test_a_calibrators_specification_is_that_of_the_function_in_use(bench, function, label, half_width):
    calibrator = bench.standard("V", {"10": ("10", "0.0001")})
    spans = {"DC voltage 20 V": ("20", "1 mV"), "DC voltage 200 V": ("200", "10 mV"), "AC voltage": ("100", "50 mV")}
    ranges = [{"name": name, "unit": "V", "low": "0", "high": high, "mpe": mpe} for name, (high, mpe) in spans.items()]
    save_type(actor=bench.qa, type=calibrator.instrument.type, ranges=ranges)
    meter = bench.instrument("V", "0", "200", "0.0001")
    save_type(actor=bench.qa, type=meter.type, ranges=[{"id": meter.type.ranges.get().pk, "name": function}])
    points = [{"nominal": "10", "label": label, "readings": ["10.0001"]}]
    budget = bench.results(bench.session(meter, calibrator, points, procedure="multimeter"))[0]["calculations"][0]
    assert budget["answer"]["inputs"]["d_spec"]["u"] == pytest.approx(half_width / math.sqrt(3))


def test_an_inch_range_takes_millimetre_blocks_at_their_exact_length(bench):
    blocks = bench.standard("mm", {"10": ("10.001", "0.0001")})
    calliper = bench.instrument("in", "0", "6", "0.0001")
    section = {"range": calliper.type.ranges.get(), "procedure": bench.procedure("direct"), "standard": blocks}
    session = open_session(actor=bench.technician, instrument=calliper, sections=[section | {"repeats": 2}])
    point = session.sections.get().points.get()
    entries = [Entry(point=point.pk, repeat=repeat, text="0.3940") for repeat in (1, 2)]
    enter_readings(actor=bench.technician, session=session, entries=entries)
    add_points(
        actor=bench.technician, section=point.section, points=[{"nominal": "0.3937", "readings": ["0.3940"] * 2}]
    )
    deviations = [float(each["exact"]["deviation"]) for each in bench.results(session)]
    assert deviations == pytest.approx([0.3940 - 10.001 / 25.4] * 2, rel=1e-10)


@pytest.mark.parametrize(("reading", "covered"), [("-0.010", True), ("-0.030", False)])
def test_a_reference_may_read_off_the_end_of_its_table_by_its_own_correction_and_u(bench, reading, covered):
    rows = {"0": ("0.010", "0.010"), "100": ("100", "0.020")}
    reference = bench.standard("°C", rows, form="table", resolution="0.001")
    points = [{"nominal": "0", "readings": {"x": ["0.1", "0.1"], "r": [reading, reading]}}]
    thermometer, section = bench.instrument("°C", "0", "100", "0.1"), {"conditions": {"gradient": "0"}}
    session = bench.session(thermometer, reference, points, procedure="simultaneous", section=section)
    assert (obstacles(session) == []) == covered


def test_guidance_and_the_curve_never_state_less_than_the_capability_or_the_point(bench):
    save_scope_line(actor=bench.qa, name="AC", unit="V", low="0", high="40", capability="0.02", function="1 kHz")
    source = bench.standard("V", {str(volts): (str(volts), "0.0001") for volts in (10, 20, 30)})
    points = [
        {"nominal": str(v), "label": "1 kHz", "readings": [f"{v}.004", f"{v}.006", f"{v}.008"]} for v in (10, 20, 30)
    ]
    section = {"guidance": True, "curve_degree": 0}
    session = bench.session(bench.instrument("V", "0", "40", "0.001"), source, points, section=section)
    bench.run_jobs()
    section = session.sections.get()
    guidance = section.result["guidance"]
    stated = [each[name] for each in guidance["points"] for name in ("U_corrected", "U_uncorrected")]
    stated += [guidance["statements"][guidance["chosen"]]["U"], *(row["U"] for row in section.fit["table"])]
    assert min(map(float, stated)) == 0.02
    assert guidance["advice"] == "not_justified"


def test_a_draft_stays_on_its_version_when_the_new_one_would_drop_an_entered_condition(bench):
    blocks, section = bench.standard("mm", {"50": ("50", "0.001")}), {"conditions": {"d_mech": "0.2"}}
    calliper = bench.instrument("mm", "0", "150", "0.05")
    session = bench.session(calliper, blocks, {"50": "50.05"}, procedure="calliper", section=section)
    inputs = bench.procedure("calliper").definition["inputs"]
    bench.procedure("calliper", inputs=[*inputs[:-1], inputs[-1] | {"per": "point"}])
    assert bring_up_to_date(session).sections.get().procedure.version == 1


def test_a_weighing_with_a_decimal_comma_is_understood(bench):
    balance = bench.standard("mg", {"0": ("0", "0.03"), "200": ("200", "0.03")}, form="table")
    pipette = bench.instrument("mL", "0.01", "0.1", "0.0001")
    session = bench.session(pipette, balance, {"0.1": "99,812 99,790"}, procedure="gravimetric-volume")
    assert [cell["text"] for cell in session.sections.get().basis["points"][0]["readings"]["m"]] == ["99.812", "99.790"]


def test_the_mpe_in_service_is_rounded_from_its_exact_value(bench):
    measure, meter = bench.standard("L", {"20": ("20.09", "0.012")}), bench.instrument("L", "0", "50", "0.01", "0.5 %")
    result = bench.results(bench.session(meter, measure, {"20": "20.10"}, procedure="verification"))[0]
    assert (result["upper"], result["in_service"]) == ("0.100", ["-0.201", "0.201"])

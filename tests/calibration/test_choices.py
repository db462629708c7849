"""Where several of a standard's ranges or several scope lines fit a point, a person picks."""

import math

import pytest
from django.core.exceptions import ValidationError

from calibration.evaluation.section import evaluate_section
from calibration.findings import findings, obstacles
from calibration.services.points import add_points, change_point
from calibration.services.scope import save_scope_line
from calibration.services.sections import add_section, change_section, repeat_as_left
from calibration.services.sessions import open_session
from certificates.amendments import start_amendment
from certificates.certified_figures import certified_figures
from certificates.sections import was_adjusted
from certificates.statements import on_uncertainty
from instruments import services
from tests.calibration.calibrator import BANDS, HIGH, KEY, LOW, MIDDLE, at, calibrator, meter, session_of


def spec(result):
    """The half-width of the calibrator's specification, in µV."""
    inputs = result["calculations"][0]["request"]["inputs"]
    return next(round(float(each["half_width"]) * 1e6) for each in inputs if each["name"] == "d_spec")


def specs(session, index=0):
    return [spec(each) if "U" in each else None for each in session.sections.all()[index].result["points"]]


def pick(bench, session, **choices):
    change_section(actor=bench.technician, section=session.sections.first(), choices=choices)


@pytest.mark.parametrize(
    ("function", "label"), [("AC voltage 1 V, 50 kHz to 300 kHz", "300 kHz"), ("AC voltage 1 V", "1 kHz"), ("AC", "")]
)
def test_a_point_that_several_bands_fit_has_no_U_until_one_is_picked(bench, function, label):
    session = session_of(bench, meter(bench, function), calibrator(bench), [at(label)])
    assert specs(session) == [None]
    (obstacle,) = obstacles(session)
    assert all(f"“{name}”" in obstacle.text for name in (LOW, MIDDLE, HIGH))
    pick(bench, session, **{KEY: HIGH})
    # One rectangle of ±2.4 mV dominates, so U is 95 % of that.
    assert bench.results(session)[0]["U"] == "0.0023"


def test_it_is_asked_before_any_reading(bench):
    session = session_of(bench, meter(bench), calibrator(bench), [{"nominal": "1"}])
    assert any(each.field.endswith(f"choices.{KEY}") for each in obstacles(session))


def three_frequencies(bench):
    points = [at("1 kHz"), at("10 kHz"), at("300 kHz", choices={KEY: HIGH})]
    return session_of(bench, meter(bench), calibrator(bench), points, choices={KEY: LOW})


def test_a_points_pick_comes_before_its_sections_and_is_named_everywhere(bench):
    session = three_frequencies(bench)
    assert specs(session) == [150, 150, 2400]
    assert bench.results(session)[2]["budget"]["rows"][3]["title"].endswith(f"({HIGH})")
    named = f"“{LOW}” at 1 V (1 kHz), 1 V (10 kHz); “{HIGH}” at 1 V (300 kHz)"
    assert named in next(each.text for each in findings(session) if each.code == "picked")
    assert named in bench.issue(session)


def test_picks_go_on_to_as_left_an_amendment_and_the_next_calibration_with_that_standard(bench):
    session = three_frequencies(bench)
    section = session.sections.get()
    picks = [{KEY: LOW}, {}, {}, {KEY: HIGH}]

    def picks_of(section):
        return [section.choices, *(point.choices for point in section.points.all())]

    def next_time(standard):
        proposed = {"range": section.range, "procedure": section.procedure, "standard": standard}
        return open_session(actor=bench.technician, instrument=session.instrument, sections=[proposed])

    amendment = start_amendment(actor=bench.qa, certificate=bench.approve(session), reason="A slip")
    assert specs(amendment) == [150, 150, 2400]
    again = next_time(section.standards.get().standard).sections.get()
    assert picks_of(again) == picks
    assert picks_of(repeat_as_left(actor=bench.technician, section=again)) == picks
    assert picks_of(next_time(calibrator(bench)).sections.get()) == [{}] * 4


@pytest.mark.parametrize(
    ("function", "label", "ranges", "expected"),
    [
        (HIGH, "", BANDS, 2400),
        ("AC voltage", MIDDLE.upper(), BANDS, 700),
        ("AC voltage 1 V, 45 Hz to 10 kHz", "", BANDS, 150),
        ("AC voltage", "", dict.fromkeys(BANDS, "0.02 %"), 200),
        ("AC voltage", "", {HIGH: "0.24 %"}, 2400),
        ("DC voltage, 2 V", "", BANDS | {"DC voltage": "10 ppm"}, 10),
        ("AC voltage", "", BANDS | {"AC voltage": "10 ppm"}, 10),
        ("AC voltage", "300 kHz", BANDS | {"AC voltage": "10 ppm"}, None),
        ("AC voltage 1 V", "", BANDS | {"AC voltage": "10 ppm"}, None),
        ("Voltage", "", {"Channel 1": "10 ppm", "Channel 2": "20 ppm"}, None),
    ],
)
def test_nothing_is_asked_only_where_names_are_equal_or_the_figure_is_the_same(
    bench, function, label, ranges, expected
):
    assert specs(session_of(bench, meter(bench, function), calibrator(bench, ranges), [at(label)])) == [expected]


def test_a_sections_pick_reaches_the_other_spans_of_its_band_and_no_other_band(bench):
    wider = [
        ("AC voltage 33 V, 100 kHz to 500 kHz", "33", "0.3 %"),
        ("AC voltage 330 V, 45 Hz to 10 kHz", "330", "1 %"),
    ]
    points = [at(""), at("", "10"), at("", "100")]
    session = session_of(bench, meter(bench), calibrator(bench, more=wider), points, choices={KEY: HIGH})
    assert specs(session) == [2400, 30_000, None]


def test_a_pick_that_names_nothing_is_not_passed_over(bench):
    session = session_of(bench, meter(bench, LOW), calibrator(bench), [at("")])
    change_point(actor=bench.technician, point=session.sections.get().points.get(), choices={KEY: "300 kHz"})
    assert specs(session) == [None]
    with pytest.raises(ValidationError, match=KEY):
        pick(bench, session, specification=HIGH)


def test_a_basis_without_choices_is_evaluated_as_its_release_did(bench):
    instrument = meter(bench, "AC voltage 1 V, 50 kHz to 300 kHz")
    basis = session_of(bench, instrument, calibrator(bench), [at("300 kHz")]).sections.get().basis
    del basis["choices"], basis["points"][0]["choices"]
    assert evaluate_section(basis)["points"][0]["U"] == "0.00067"


def row(nominal, value, **more):
    return {"nominal": nominal, "value": value, "U": "0.00001", "k": "2", "unit": "V", **more}


def reference(session):
    return [each.get("reference") and float(each["reference"]) for each in session.sections.first().result["points"]]


def test_a_certificates_range_is_picked_too_and_the_chain_gives_its_U(bench):
    values = [row(x, x, range=LOW) for x in "02"] + [row(x, x + ".01", range=HIGH, U="0.00077") for x in "02"]
    standard = calibrator(bench, {"AC": "10 ppm"}, values=values)
    session = session_of(bench, meter(bench, "AC voltage, 10 kHz to 300 kHz"), standard, [at("")])
    assert reference(session) == [None]
    pick(bench, session, **{"calibrator.values": HIGH})
    assert reference(session) == [1.01]
    assert bench.approve(session).snapshot["chain"]["links"][0]["U"] == [
        {"low": "0.00077", "high": "0.00077", "unit": "V"}
    ]


def test_a_channel_is_not_taken_just_because_the_other_ends_below_the_point(bench):
    values = [row(x, x, range="Channel 1") for x in ("0", "0.99")] + [row(x, x, range="Channel 2") for x in "01"]
    session = session_of(bench, meter(bench), calibrator(bench, {"AC": "10 ppm"}, values=values), [at("")])
    assert reference(session) == [None]


def labelled(bench):
    values = [row(x, x + ".001", label="1 kHz") for x in "04"] + [row(x, x + ".002", label="1 MHz") for x in "04"]
    return calibrator(bench, {"AC": "10 ppm"}, values=values)


def test_points_without_a_label_get_one_question_and_a_points_own_label_still_counts(bench):
    session = session_of(bench, meter(bench), labelled(bench), [at(""), at("", "2"), at("1 MHz")])
    assert [each.field.split(".", 2)[2] for each in obstacles(session)] == ["choices.calibrator.label"]
    pick(bench, session, **{"calibrator.label": "1 kHz"})
    assert reference(session) == [1.001, 2.001, 1.002]


def test_a_new_instrument_starts_with_the_label_that_its_type_had(bench):
    first, standard = meter(bench, high="4"), labelled(bench)
    bench.approve(session_of(bench, first, standard, [at("1 kHz")]))
    new = services.save_instrument(actor=bench.qa, type=first.type, serial_number="new", owner=bench.customer)
    session = session_of(bench, new, standard, None)
    assert [(each["nominal"], each["label"]) for each in bench.results(session)] == [
        (nominal, "1 kHz") for nominal in ("0.4", "2", "3.6")
    ]
    assert [each.text for each in obstacles(session) if "Readings are missing" not in each.text] == []


def scoped(bench, lines, function="AC voltage 1 V", label="300 kHz"):
    for name, of_function, capability in lines:
        span = {"unit": "V", "low": "0", "high": "10"}
        save_scope_line(actor=bench.qa, name=name, function=of_function, capability=capability, **span)
    return session_of(bench, meter(bench, function), calibrator(bench, {"AC": "0.01 %"}), [at(label)])


LF, HF = "AC voltage, 45 Hz to 10 kHz", "AC voltage, 100 kHz to 500 kHz"


@pytest.mark.parametrize("functions", [("", ""), ("AC voltage", "AC voltage"), (LF, HF), ("AC voltage", HF)])
def test_a_scope_line_is_picked_where_several_may_apply(bench, functions):
    session = scoped(bench, [(LF, functions[0], "0.0002"), (HF, functions[1], "0.003")])
    assert "U" not in bench.results(session)[0]
    pick(bench, session, scope=HF)
    assert [bench.results(session)[0][name] for name in ("U", "in_scope")] == ["0.0030", True]
    assert f"Scope line: “{HF}”." in on_uncertainty(bench.approve(session).snapshot["sections"])


@pytest.mark.parametrize(
    ("lines", "U", "in_scope"),
    [
        # The calibrator's ±100 µV alone gives 95 µV, and its certificate and the resolution add little.
        ([("Sources", "", "0.00001"), ("Meters", "", "0.00002")], "0.000095", True),
        ([("DC voltage", "", "0.0002"), ("AC voltage", "", "0.003")], "0.0030", True),
        ([("AC up to 1 V", "", "0.0002"), ("AC up to 10 V", "", "0.003")], "0.00020", True),
        ([("Currents", "DC current", "0.0002")], "0.000095", False),
    ],
)
def test_no_scope_line_is_asked_for_where_it_is_evident_or_changes_nothing(bench, lines, U, in_scope):
    result = bench.results(scoped(bench, lines))[0]
    assert (result["U"], result["in_scope"]) == (U, in_scope)


def test_a_curve_has_the_floor_of_the_line_that_was_picked(bench):
    for name, capability in ((LF, "0.0002"), (HF, "0.003")):
        save_scope_line(actor=bench.qa, name=name, unit="V", low="0", high="10", capability=capability)
    points = [at("", nominal) for nominal in "123"]
    standard = calibrator(bench, {"AC": "0.01 %"})
    session = session_of(bench, meter(bench), standard, points, choices={"scope": HF}, curve_degree=1)
    bench.run_jobs()
    assert {each["U"] for each in session.sections.get().fit["table"]} == {"0.0030"}


def test_a_reference_without_a_resolution_is_refused_before_any_reading(bench):
    thermometer = bench.instrument("°C", "0", "100", "0.1")
    standard = bench.standard("°C", {"0": ("0", "0.02"), "100": ("100", "0.02")}, form="table")
    session = bench.session(thermometer, standard, [{"nominal": "50"}], procedure="simultaneous")
    (text,) = (each.text for each in obstacles(session) if each.field.endswith("standards.reference"))
    assert "needs a resolution of Standard" in text


def test_but_a_section_without_points_needs_no_resolution(bench, standard):
    session = bench.session(bench.instrument("mm", "0", "25"), standard, [{"nominal": "10"}], section={"points": []})
    assert [each for each in obstacles(session) if "resolution" in each.text] == []


def test_two_ranges_of_one_name_are_not_taken_for_each_other(bench):
    wide = {"name": "Main", "unit": "V", "low": "0", "high": "20", "resolution": "0.001"}
    instrument, source = bench.instrument("V", "0", "2", "0.001", more=[wide]), calibrator(bench, {"AC": "10 ppm"})
    session = bench.session(instrument, source, {"1": "1.001 1.001"})
    other = {"range": instrument.type.ranges.last(), "procedure": bench.procedure("direct"), "standard": source}
    for phase, reading in (("as_found", "1.050"), ("as_left", "1.002")):
        points = [{"nominal": "1", "readings": [reading] * 2}]
        add_section(actor=bench.technician, session=session, phase=phase, repeats=2, points=points, **other)
    sections = bench.approve(session).snapshot["sections"]
    assert [was_adjusted(sections, section) for section in sections] == [False, True, False]
    rows = [(each["range"], each["nominal"][:5]) for each in certified_figures(sections)["values"]]
    assert rows == [("Main, 0 … 2 V", "1.001"), ("Main, 0 … 20 V", "1.002")]


def test_a_references_resolution_is_picked_at_its_reading(bench):
    thermometer = bench.instrument("°C", "0", "100", "0.1")
    standard = bench.standard("°C", {"0": ("0", "0.02"), "100": ("100", "0.02")}, form="table")
    span = {"unit": "°C", "low": "0", "high": "100"}
    ranges = [span | {"name": "Pt100", "resolution": "0.001"}, span | {"name": "Pt1000", "resolution": "0.01"}]
    services.save_type(actor=bench.qa, type=standard.instrument.type, ranges=ranges)
    points = [{"nominal": "50", "readings": {"x": ["50.1", "50.2"], "r": ["50.00", "50.01"]}}]
    set_up = {"conditions": {"gradient": "0.01"}}
    session = bench.session(thermometer, standard, points, procedure="simultaneous", section=set_up)
    assert "U" not in bench.results(session)[0]
    pick(bench, session, **{"reference.resolution": "Pt1000"})
    u = bench.results(session)[0]["calculations"][0]["answer"]["inputs"]["dr"]["u"]
    assert u == pytest.approx(0.01 / math.sqrt(12))


def test_the_only_band_that_spans_the_point_is_asked_about_and_named(bench):
    wide = "AC voltage 33 V, 45 Hz to 10 kHz"
    standard = calibrator(bench, more=[(wide, "33", "160 ppm")])
    session = session_of(bench, meter(bench), standard, [at("300 kHz", "10")])
    assert specs(session) == [None]
    (obstacle,) = obstacles(session)
    assert f"only “{wide}” spans the point" in obstacle.text
    pick(bench, session, **{KEY: wide})
    assert specs(session) == [1600]
    assert bench.results(session)[0]["budget"]["rows"][3]["title"].endswith(f"({wide})")


@pytest.mark.parametrize("function", ["", LF])
def test_a_single_scope_line_that_names_a_band_is_asked_about(bench, function):
    session = scoped(bench, [(LF, function, "0.0002")])
    assert "U" not in bench.results(session)[0]
    pick(bench, session, scope="outside")
    assert not bench.results(session)[0]["in_scope"]


def test_a_sections_pick_does_not_cover_a_later_point_at_another_frequency(bench):
    session = session_of(bench, meter(bench), calibrator(bench), [at("1 kHz")])
    pick(bench, session, **{KEY: LOW})
    add_points(actor=bench.technician, section=session.sections.get(), points=[at("300 kHz"), at("1 kHz")])
    assert specs(session) == [150, None, 150]

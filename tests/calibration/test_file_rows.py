"""A section takes only its own rows from a file, and takes them in their places."""

import pytest

from calibration.file_plan import plan_for, read_file
from calibration.models import Section
from calibration.services.files import apply_file, keep_file
from calibration.services.results import bring_up_to_date
from instruments.models import Range
from sheets import Question

METER = "Function,Nominal (V),Reading\nDC V,10,10.01\nAC V,10,10.2\n"


@pytest.fixture
def section(bench):
    def section(name="DC voltage", points=({"nominal": "10"},), repeats=1, **more):
        standard = bench.standard("V", {"10": ("10", "0.002")})
        instrument = bench.instrument("V", "0", "20", "0.001")
        instrument.type.ranges.update(name=name)
        session = bench.session(instrument, standard, list(points), section={"repeats": repeats} | more)
        return bring_up_to_date(session).sections.get()

    return section


def planned(section, text, **answers):
    return plan_for(section, read_file(text.encode(), "a.csv", answers), answers)


def taken(section, text, **answers):
    return [(row.label, *row.readings["x"]) for row in planned(section, text, **answers).rows]


def asked(section, text, **answers):
    with pytest.raises(Question) as raised:
        planned(section, text, **answers)
    return raised.value.option, [choice.value for choice in raised.value.choices]


def test_a_word_that_two_names_share_picks_no_function(section):
    dc = section("DC voltage")
    assert asked(dc, METER) == ("function", ["DC V", "AC V", "all"])
    assert taken(dc, METER, function="dc v") == taken(dc, METER, only="DC V") == [("", "10.01")]
    assert taken(dc, METER, function="all") == [("DC V", "10.01"), ("AC V", "10.2")]
    assert asked(dc, METER, function="Ohm")[0] == "function"


def test_a_function_with_the_ranges_own_name_is_taken_unasked_and_the_rest_is_named(section):
    plan = planned(section("ACV, 20 V"), METER)
    assert [(row.readings["x"], bool(row.point)) for row in plan.rows] == [(["10.2"], True)]
    assert "Only the rows labelled “AC V”" in plan.warnings[-1]


def test_a_section_whose_points_name_their_functions_takes_each(section):
    both = section("Voltage", [{"nominal": "10", "label": label} for label in ("DC V", "AC V")])
    assert taken(both, METER) == [("DC V", "10.01"), ("AC V", "10.2")]


def test_a_file_of_ac_alone_does_not_enter_a_dc_section_unasked(section):
    dc = section()
    assert asked(dc, "Nominal (V),Reading (VAC)\n10,10.2\n") == ("function", ["AC"])
    assert taken(dc, "Nominal (V),Reading (VDC)\n10,10.2\n") == [("", "10.2")]


@pytest.mark.parametrize(("phase", "reading"), [("as_found", "10.4"), ("as_left", "10.1")])
def test_a_section_takes_its_phase_also_beside_functions_and_labels(section, phase, reading):
    text = "Function,Frequency,Nominal (V),As found,As left\nAC V,1 kHz,10,10.4,10.1\nDC V,,10,10.5,10.2\n"
    assert taken(section("AC V", phase=phase), text) == [("1 kHz", reading)]


def test_the_other_phase_enters_only_when_it_is_named(section):
    found, text = section(), "Nominal (V),Reading as left\n10,10.1\n"
    assert asked(found, text) == ("only", ["as left"])
    assert taken(found, text, only="As left") == [("", "10.1")]


def test_rows_of_several_ranges_are_asked_about_where_the_instrument_has_several(section):
    low, text = section(), "Range,Nominal (V),Reading\n20 V,10,10.01\n200 V,10,10.1\n"
    assert len(taken(low, text)) == 2
    Range.objects.create(type=low.range.type, name="High", unit="V", low="0", high="200")
    assert asked(low, text) == ("range", ["20 V", "200 V", "all"])
    assert taken(low, text, range="20 V") == [("", "10.01")]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("10,10.1,,10.3\n20,,20.2,20.3", [["10.1", "", "10.3"], ["", "20.2", "20.3"]]),
        ("10,10.1,10.2,\n20,20.1,20.2,", [["10.1", "10.2", ""], ["20.1", "20.2", ""]]),
    ],
)
def test_gaps_stay_gaps_and_the_section_keeps_its_number_of_readings(section, technician, rows, expected):
    own, content = section(repeats=3), f"Nominal,Reading 1,Reading 2,Reading 3\n{rows}\n".encode()
    for _twice in range(2):
        file = keep_file(actor=technician, section=own, name="a.csv", content=content)
        plan = apply_file(actor=technician, file=file, understood=read_file(content, "a.csv", {}), answers={})
    points = Section.objects.get(pk=own.pk).basis["points"]
    assert [[cell["text"] for cell in point["readings"]["x"]] for point in points] == expected
    assert [notice.code for notice in plan.notices] == ["gaps"]


def test_a_whole_file_with_fewer_readings_says_that_it_lowers_their_number(section):
    own, text = section(repeats=3), "Nominal,Reading 1,Reading 2\n10,10.1,10.2\n"
    plan = planned(own, text)
    assert (plan.repeats, [notice.code for notice in plan.notices]) == (2, ["fewer_readings"])
    assert planned(own, text, fewer="keep").repeats == 3

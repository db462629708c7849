import random
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import DatabaseError, transaction

from accounts.errors import Conflict, Stale
from accounts.selectors import the_lab
from audit.selectors import history
from calibration.basis import section_basis
from calibration.evaluation.section import evaluate_section
from calibration.findings import findings
from calibration.models import Reading
from calibration.services.grid import Cell, enter_cells
from calibration.services.points import change_point, remove_point
from calibration.services.readings import Entry, enter_readings
from calibration.services.sections import change_section, remove_section
from calibration.services.workflow import return_session
from calibration.typed import reading_text
from metrology import Refusal


@pytest.fixture
def enter(bench, session):
    def enter(repeat, text=None, version=None, **more):
        entry = Entry(point=session.sections.get().points.first().pk, repeat=repeat, text=text, **more)
        return enter_readings(actor=bench.technician, session=session, entries=[entry], version=version)

    return enter


def texts():
    return list(Reading.objects.values_list("text", flat=True))


@pytest.mark.parametrize(
    ("typed", "unit", "text"),
    [
        ("10,020", "g", "10.020"),
        ("−0.50", "g", "-0.50"),
        ("S S     100.0012 g", "g", "100.0012"),
        ("ST,+00100.0012  g", "g", "100.0012"),
        ("N     +  100.0012 g", "g", "100.0012"),
        ("100.0012 g N", "g", "100.0012"),
        ("-  0.0010 g", "g", "-0.0010"),
        ("0.1000 g", "mg", "100.0"),
        ("10.5 N", "N", "10.5"),
        ("1.5e-3", "V", "0.0015"),
        ("20.1°C", "°C", "20.1"),
    ],
)
def test_a_reading_keeps_the_digits_that_a_person_or_a_balance_typed(typed, unit, text):
    assert reading_text(typed, unit, near=Decimal(10)) == text


@pytest.mark.parametrize(
    ("typed", "unit"),
    [("S D 100.0012 g", "g"), ("US,+100.0 g", "g"), ("100.0 g ?", "g"), ("1O.0", "g"), ("10 mm", "g"), ("1.2.3", "g"),
     ("1 bar abs", "psig"), ("1 mW", "dBm"), ("5'10\"", "in"),
     ("10 12", "g"), ("NaN", "g"), ("9" * 500, "g"), ("10 mV", "mΩ")],
)  # fmt: skip
def test_what_is_not_a_settled_reading_in_the_columns_unit_is_refused(typed, unit):
    with pytest.raises(Refusal):
        reading_text(typed, unit)


def test_a_changed_reading_keeps_the_old_value_and_is_a_finding(session, enter):
    enter(2, "10.013")
    assert texts() == ["10.010", "10.012", "10.011", "10.013"]
    assert list(history(session).first().changes.values()) == [["10.012", "10.013"]]
    assert "10.012 → 10.013" in next(each.text for each in findings(session) if each.code == "changed_reading")


@pytest.mark.parametrize("attempt", [lambda rows: rows.update(text="1"), lambda rows: rows.delete()])
def test_the_database_refuses_to_change_or_delete_a_reading(session, attempt):
    with pytest.raises(DatabaseError), transaction.atomic():
        attempt(Reading.objects.all())


def test_one_bad_entry_refuses_them_all_and_is_named(bench, session):
    point = session.sections.get().points.get().pk
    entries = [Entry(point=point, repeat=1, text="10.020"), Entry(point=point, repeat=2, text="ten")]
    with pytest.raises(ValidationError) as refusal:
        enter_readings(actor=bench.technician, session=session, entries=entries)
    assert "“ten” is not a number" in refusal.value.message_dict["readings.1.text"][0]
    assert len(texts()) == 3


def test_excluding_takes_a_reason_and_leaves_the_reading_out_of_the_mean(bench, session, enter):
    with pytest.raises(ValidationError, match="Say why"):
        enter(1, excluded=True)
    enter(1, excluded=True, reason="Dirt on the anvil")
    assert bench.results(session)[0]["exact"]["deviation"] == "0.0115"


def test_after_a_return_a_change_takes_a_reason(bench, session, enter):
    bench.submit(session)
    with pytest.raises(Conflict):
        enter(1, "10.011")
    return_session(actor=bench.qa, session=session, comment="Check the first reading")
    with pytest.raises(ValidationError, match="say why"):
        enter(1, "10.011")
    enter(1, "10.011", reason="Misread")
    assert Reading.objects.last().reason == "Misread"


def test_an_entry_against_an_old_version_is_refused(session, enter):
    enter(1, "10.011", version=session.version)
    with pytest.raises(Stale):
        enter(1, "10.013", version=session.version)


def test_a_customer_cannot_enter_readings(session, customer_user):
    with pytest.raises(PermissionDenied):
        enter_readings(actor=customer_user, session=session, entries=[])


def test_the_grid_keeps_good_cells_adds_a_row_once_and_reports_a_conflict(bench, session):
    section = session.sections.get()
    row = section.points.get().row_key
    cells = [
        Cell(row="new", column="x", repeat=4, text="20,004", was=""),
        Cell(row="new", column="nominal", repeat=0, text="20", was=""),
        Cell(row=row, column="x", repeat=1, text="oops", was="10.010"),
        Cell(row=row, column="x", repeat=2, text="10.020", was="10.099"),
        Cell(row="other", column="x", repeat=1, text="1", was=""),
    ]
    for _sent_twice in range(2):
        _section, faults = enter_cells(actor=bench.technician, section=section, cells=cells)
        assert {index: (fault.field, fault.theirs) for index, fault in faults.items()} == {
            2: ("text", None),
            3: ("text", "10.012"),
            4: ("point", None),
        }
    section.refresh_from_db()
    assert (texts()[3:], section.points.count(), section.repeats) == (["20.004"], 2, 4)


def test_after_any_run_of_cells_the_stored_result_is_that_of_the_whole_section_read_afresh(bench, session):
    chance, section = random.Random(0), session.sections.get()
    for _step in range(25):
        stored = {point["id"]: point for point in section.basis["points"]}
        point, repeat = chance.choice([None, *section.points.all()]), chance.randint(0, section.repeats + 1)
        if point is None or not repeat:
            row, was = (point.row_key, point.nominal) if point else (f"new{len(stored)}", "")
            cell = Cell(row=row, column="nominal", repeat=0, text=chance.choice(["10", "20", "15"]), was=was)
        else:
            was = [*stored[point.pk]["readings"]["x"], {"text": ""}][repeat - 1]["text"]
            text = chance.choice(["", f"{point.nominal}.0{chance.randrange(100):02d}"])
            cell = Cell(row=point.row_key, column="x", repeat=repeat, text=text, was=was)
        assert enter_cells(actor=bench.technician, section=section, cells=[cell])[1] == {}
        section = session.sections.get()
        basis = section_basis(session, section, the_lab())
        assert (section.basis, section.result) == (basis, evaluate_section(basis))
    assert (section.repeats > 3, section.points.count() > 2) == (True, True)


def test_readings_are_never_dropped_by_fewer_repeats_or_by_removing_their_point_or_section(bench, session):
    section, actor = session.sections.get(), bench.technician
    point = section.points.get()
    with pytest.raises(ValidationError, match="readings beyond"):
        change_section(actor=actor, section=section, repeats=2)
    with pytest.raises(ValidationError, match="Say why"):
        remove_point(actor=actor, point=point)
    remove_point(actor=actor, point=point, reason="Block missing")
    assert bench.results(session) == []
    change_point(actor=actor, point=point, skip_reason="")
    assert bench.results(session)[0]["deviation"] == "0.0110"
    remove_section(actor=actor, section=section, reason="Wrong range")
    assert len(texts()) == 3


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("100.11", "decimal mark"),
        ("1.001", "decimal mark"),
        ("10.101", "far from"),
        ("10.0115", "more digits"),
        ("10.014", None),
    ],
)
def test_a_likely_blunder_is_flagged_and_still_counts(bench, session, enter, text, doubt):
    enter(3, text)
    result = bench.results(session)[0]
    assert [(cell, doubt in why) for cell, why in result["suspect"].items()] == ([("x.3", True)] if doubt else [])
    assert result["budget"]["rows"][0]["n"] == 3

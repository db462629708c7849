import pytest
from django.core.exceptions import ValidationError

from audit.selectors import history
from comparisons.models import Comparison
from comparisons.services.editing import save_comparison
from comparisons.services.workflow import submit_comparison
from tests.comparisons.examples import TABLE_1, link_up, round_of, transfer_standard


def faults(actor, values):
    with pytest.raises(ValidationError) as refusal:
        save_comparison(actor=actor, **values)
    assert not Comparison.objects.exists()
    return refusal.value.message_dict


def with_cell(row, column, text):
    rows = [list(each) for each in TABLE_1]
    rows[row][column] = text
    return [transfer_standard(rows=rows)]


def test_a_table_with_decimal_commas_keeps_its_digits(technician):
    saved = save_comparison(actor=technician, **round_of([("a", "10,010", "0,0040", "10,000", "0", "um")]))
    assert list(saved.points[0].values()) == ["a", "10.010", "0.0040", "10.000", "0", "µm", ""]


def test_a_comma_that_may_part_thousands_follows_its_neighbour_or_is_refused(technician):
    assert set(faults(technician, round_of([("a", "1,002", "0.5", "1,000", "0.1", "g")]))) == {
        "points.0.value",
        "points.0.reference",
    }
    rows = [("a", "1,002", "0.5", "1000.0", "0.1", "g"), ("b", "1,002", "0.5", "1.0", "0.1", "g")]
    assert [point["value"] for point in save_comparison(actor=technician, **round_of(rows)).points] == ["1002", "1.002"]


def test_every_wrong_cell_is_named_at_once(technician):
    values = round_of([("a\x07", "ten", "0", "NaN", "-1", "furlong")], title="", performed_on="2999-01-01")
    cells = {f"points.0.{name}" for name in ("label", "value", "U", "reference", "U_reference", "unit")}
    assert set(faults(technician, values)) == {"title", "performed_on", *cells}


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"transfer_standards": with_cell(1, 7, "16297x5")}, "transfer_standards.0.steps.1.machine.1"),
        ({"transfer_standards": with_cell(1, 7, "-1629775")}, "transfer_standards.0.steps.1.machine.1"),
        ({"transfer_standards": with_cell(0, 5, "0")}, "transfer_standards.0.steps.0.standard_return"),
        ({"transfer_standards": with_cell(0, 0, "0")}, "transfer_standards.0.steps.0.force"),
        ({"transfer_standards": with_cell(2, 0, "800.0")}, "transfer_standards.0.steps.2.force"),
        ({"transfer_standards": [transfer_standard()] * 2}, "transfer_standards.1.name"),
        ({"mass_half_width": "-1e-5"}, "mass_half_width"),
        ({"capability": "100"}, "capability"),
        ({"w_reference": "1e-5"}, "w_reference"),
        ({"force_unit": "kg"}, "force_unit"),
        ({"points": [{"label": "a"}]}, "points"),
    ],
)
def test_a_link_up_is_refused_at_the_cell_at_fault(technician, changes, path):
    assert list(faults(technician, link_up(**changes))) == [path]


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"transfer_standards": with_cell(1, 9, "")}, "transfer_standards.0.steps.1.machine.3"),
        ({"transfer_standards": with_cell(0, 10, "")}, "transfer_standards.0.steps.0.machine_return"),
        ({"transfer_standards": [transfer_standard(rows=[])]}, "transfer_standards.0.steps"),
        ({"transfer_standards": []}, "transfer_standards"),
        ({"ratio_half_width": ""}, "ratio_half_width"),
        ({"weight_density": "1.0"}, "air_density"),
    ],
)
def test_an_incomplete_draft_is_kept_without_a_verdict_and_cannot_be_submitted(technician, changes, path):
    draft = save_comparison(actor=technician, **link_up(**changes))
    assert draft.result["verdict"] is None
    with pytest.raises(ValidationError) as refusal:
        submit_comparison(actor=technician, comparison=draft)
    assert list(refusal.value.message_dict) == [path]


def test_the_trail_has_the_old_and_new_digits_of_just_the_cells_that_changed(technician):
    draft = save_comparison(actor=technician, **link_up())
    save_comparison(actor=technician, comparison=draft, **link_up(transfer_standards=with_cell(1, 7, "1629775,0")))
    name = "Transducer A, step 800: machine under test, position 2"
    assert [event.changes[name] for event in history(draft)] == [["1629775", "1629775.0"], [None, "1629775"]]
    assert list(history(draft).first().changes) == [name]


def test_the_trail_keeps_the_readings_of_a_row_that_was_removed(technician):
    draft = save_comparison(actor=technician, **link_up())
    save_comparison(actor=technician, comparison=draft, transfer_standards=[transfer_standard(rows=TABLE_1[1:])])
    assert sorted(history(draft).first().changes.values()) == sorted([text, None] for text in TABLE_1[0])


def test_saving_the_same_again_changes_nothing(technician):
    draft = save_comparison(actor=technician, **link_up())
    assert save_comparison(actor=technician, comparison=draft, **link_up()).version == draft.version
    assert history(draft).count() == 1

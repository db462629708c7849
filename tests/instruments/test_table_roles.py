"""A certificate's table: u and U, as found and as left, true value and indication each go to their own place."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from instruments.importing import examine_certificate
from sheets import Question


def read(text, **options):
    return examine_certificate(text.replace("|", "\t").replace(" / ", "\n").encode(), **options)


def figures(rows):
    return [" ".join(row[name] for name in ("nominal", "value", "U", "k")) for row in rows]


def settled(text, **options):
    proposal = read(text, **options)
    assert proposal.fault is None, proposal.fault
    return proposal.offers[0]


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Standard uncertainty (mg)|k", "0.02|2", "0.00004 2"),
        ("Standard uncertainty (mg)", "0.02", "0.00002 1"),
        ("u (mg)|k", "0.02|2", "0.00004 2"),
        ("u_c (mg)", "0.02", "0.00002 1"),
        ("Std. unc. (mg)", "0.02", "0.00002 1"),
        ("Standardmessunsicherheit in mg", "0.02", "0.00002 1"),
        ("Uncertainty (mg, 1σ)", "0.02", "0.00002 1"),
        ("Combined standard uncertainty (mg)|k", "0.02|2", "0.00004 2"),
        ("Uncertainty (mg), k=1", "0.02", "0.00002 1"),
        ("Uncertainty of the standard (mg)|k", "0.04|2", "0.00004 2"),
        ("u (mg), k=2", "0.04", "0.00004 2"),
        ("Standard uncertainty (mg)|k|Expanded uncertainty (mg)", "0.02|2|0.05", "0.00005 2"),
        ("U (mg)|u (mg)|k", "0.05|0.02|2", "0.00005 2"),
    ],
)
def test_a_standard_uncertainty_is_never_taken_for_an_expanded_one(headings, cells, expected):
    offer = settled(f"Nominal (g)|True value (g)|{headings} / 100|100.00005|{cells}")
    assert figures(offer.values) == [f"100 100.00005 {expected}"]


@pytest.mark.parametrize("heading", ["u", "combined uncertainty", "standard uncertainty k=2"])
def test_an_uncertainty_that_may_be_either_is_asked_about(heading):
    text = f"nominal (g)|true value|{heading}|k / 100|100.5|0.2|2"
    assert [choice.value for choice in read(text).fault.choices] == ["C=U", "C=u"]
    assert [settled(text, roles=f"C={role}").values[0]["U"] for role in "Uu"] == ["0.2", "0.4"]


@pytest.mark.parametrize(
    "text",
    [
        "Reference (°C)|Measured value (°C)|U (K)|k / 100.00|100.30|0.03|2",
        "Applied (°C)|UUT (°C)|Error (K)|U (K)|k / 100.00|100.30|0.30|0.03|2",
        "Nominal (°C)|Reference (°C)|Indication (°C)|U (K)|k / 100|100.00|100.30|0.03|2",
        "Nominal (°C)|Measured value|Correction|U|k / 100.00|100.30|-0.30|0.03|2",
        "Indication (°C)|Measured value|U|k / 100.30|100.00|0.03|2",
        "Nominal (°C)|Measured value|Correction|U|k / 100.30|100.00|-0.30|0.03|2",
    ],
)
def test_the_indication_and_the_true_value_are_told_apart(text):
    offer = settled(text)
    assert (figures(offer.values), offer.meaning) == (["100.30 100.00 0.03 2"], "value")


def test_a_gauges_measured_value_is_not_taken_for_the_true_value():
    text = "Nominal (bar)|Measured value|Error|U|k / 10|10.02|0.02|0.01|2"
    asked = read(text)
    assert (asked.offers, [column.role for column in asked.mapping.columns][:2]) == ([], ["nominal", ""])
    answers = [figures(settled(text, roles=choice.value).values) for choice in asked.fault.choices]
    assert answers == [["10 10.02 0.01 2"], ["10.02 10 0.01 2"]]


def test_a_weights_measured_value_is_offered_as_a_guess_with_its_question():
    proposal = read("Nominal (g)|Measured value|U|k / 10|10.02|0.01|2")
    assert figures(proposal.offers[0].values) == ["10 10.02 0.01 2"]
    assert isinstance(proposal.fault, Question)
    assert "guess" in proposal.offers[0].notes[-1]


def test_an_error_that_the_true_values_do_not_explain_is_asked_about():
    text = "Nominal (V)|Reference|Error|U|k / 10|10.000|0.02|0.01|2"
    assert "not the difference" in read(text).fault.detail
    assert figures(settled(text, roles="C=deviation").values) == ["10 0.02 0.01 2"]


@pytest.mark.parametrize(
    "text",
    [
        "Nominal (mm)|Correction as found (µm)|As left|U (µm)|k / 10|300|100|50|2",
        "Nominal (mm)|Correction (as left)|Correction (as found)|U|k / 10|0.100|0.300|0.050|2",
        "Nominal (mm)|Correction before adjustment|Correction|U|k / 10|0.300|0.100|0.050|2",
        "Nennwert (mm)|Korrektur vor Justage|Korrektur nach Justage|U|k / 10|0,300|0,100|0,050|2",
        "Nominal (mm)|Correction||U|k / |As found|As left|| / 10|0.300|0.100|0.050|2",
        "|As found|As left|| / Nominal (mm)|Correction|Correction|U|k / 10|0.300|0.100|0.050|2",
        "State|Nominal (mm)|Correction|U|k / As found|10|0.300|0.050|2 / As left|10|0.100|0.050|2",
        "As found / Nominal (mm)|Correction|U, k=2 / 10|0.300|0.050 / As left / Nominal (mm)|Correction|U, k=2"
        " / 10|0.100|0.050",
    ],
)
def test_as_found_and_as_left_go_to_their_own_places(text):
    offer = settled(text)
    assert (figures(offer.values), figures(offer.as_found)) == (["10 0.100 0.050 2"], ["10 0.300 0.050 2"])
    assert offer.meaning == "correction"


def test_a_meter_has_an_indication_and_an_uncertainty_for_each_phase():
    offer = settled(
        "|As found|||As left||| / Reference (V)|Reading|Error|U|Reading|Error|U|k"
        " / 10|10.3|0.3|0.2|10.1|0.1|0.05|2 / 20|-|-|-|20.1|0.1|0.06|2"
    )
    assert figures(offer.values) == ["10.1 10 0.05 2", "20.1 20 0.06 2"]
    assert figures(offer.as_found) == ["10.3 10 0.2 2"]


def test_phases_without_a_kind_are_asked_about():
    text = "Nominal (bar)|As found|As left|U|k / 10|10.3|10.1|0.05|2"
    offer = settled(text, roles=read(text).fault.choices[1].value)
    assert (figures(offer.values), figures(offer.as_found)) == (["10.1 10 0.05 2"], ["10.3 10 0.05 2"])


def test_values_as_found_are_put_in_use_only_where_there_are_no_others():
    offer = settled("Nominal (mm)|Correction as found|Correction as left|U|k / 10|0.3|n/a|0.05|2")
    assert (figures(offer.values), offer.as_found) == (["10 0.3 0.05 2"], [])
    assert "nothing as left" in offer.notes[0]
    assert "same kind" in read("Nominal (mm)|Correction|True value as found|U / 10|0.1|10.3|0.05").fault.detail


@pytest.mark.parametrize(
    "rows", ["10|0.1|0.05|before use / 20|0.2|0.05|after cleaning", "10|0.1|0.05 / Cleaned before use / 20|0.2|0.05"]
)
def test_a_remark_names_no_phase(rows):
    offer = settled(f"Nominal (mm)|Correction|U, k=2|Remark / {rows}")
    assert (len(offer.values), offer.as_found) == (2, [])


def test_headings_that_are_not_known_are_shown_and_answered_by_roles():
    text = "Punto (mm)|Valor|Incertidumbre / 10|10.1|0.05"
    assert [column.heading for column in read(text).mapping.columns] == ["Punto (mm)", "Valor", "Incertidumbre"]
    assert figures(settled(text, roles="A=nominal,Valor=value,c=u").values) == ["10 10.1 0.05 1"]
    assert "no column “Z”" in read(text, roles="Z=value").fault.detail


EXTRAS = ["", "MPE", "Drift", "Temperature (°C)", "No.", "Standard uncertainty", "Density"]


@given(st.lists(st.sampled_from(EXTRAS), unique=True), st.data())
def test_every_other_numeric_column_is_named_as_left_out(extras, data):
    cells = {"Nominal (g)": "10", "True value": "10.1", "U": "0.05", "k": "2"} | dict.fromkeys(extras, "7")
    order = data.draw(st.permutations(list(cells)))
    offer = settled("|".join(order) + " / " + "|".join(cells[heading] for heading in order))
    assert figures(offer.values) == ["10 10.1 0.05 2"]
    names = [f"“{each}”" if each else f"column {'ABCDEFGHIJK'[order.index(each)]}" for each in order if each in extras]
    assert offer.notes == [f"These columns were left out: {', '.join(names)}."] * bool(extras)

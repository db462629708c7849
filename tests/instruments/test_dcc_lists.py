"""A DCC's table with one list for each column."""

import pytest
from django.core.exceptions import ValidationError

from instruments.importing import read_certificate
from instruments.importing.dsi import read_unit
from tests.instruments.dcc_files import dcc, real, result, values

KPA = r"\kilo\pascal"
TRUE, SHOWN = "10.000 50.000 100.000", "10.031 50.120 100.260"
TABLE = [("10.031", "10.000", "0.003"), ("50.120", "50.000", "0.003"), ("100.260", "100.000", "0.003")]


def column(name, numbers, u="", ref_type=""):
    rows = "".join(f'<quantity refType="{ref_type}">{real(each, KPA, u)}</quantity>' for each in numbers.split())
    return f"<list><name><content>{name}</content></name>{rows}</list>"


def offers(*lists):
    return read_certificate(dcc(result(*lists))).offers


def figures(rows):
    return [(row["nominal"], row["value"], row["U"]) for row in rows]


@pytest.mark.parametrize(
    "lists",
    [
        [column("calibration pressure", TRUE, "0.002"), column("indicated pressure", SHOWN, "0.003")],
        [column("Anzeige", SHOWN, "0.003"), column("Bezugswert", TRUE)],
        [column("A", TRUE, "", "basic_referenceValue"), column("B", SHOWN, "0.003", "basic_measuredValue")],
        [column("Reference", TRUE), column("Indication", SHOWN), column("Error", "0.031 0.120 0.260", "0.003")],
        [column("Reference", TRUE), column("Error", "0.031 0.120 0.260", "0.003")],
        [
            f"<list><name><content>{name}</content></name><quantity>{values(numbers, KPA, U)}</quantity></list>"
            for name, numbers, U in (("Applied", TRUE, ""), ("Display", SHOWN, "0.003"))
        ],
    ],
)
def test_lists_that_are_columns_make_one_table(lists):
    [offer] = offers(*lists)
    assert (offer.form, figures(offer.values)) == ("table", TABLE)


def test_a_list_from_before_the_adjustment_gives_the_values_as_found():
    before = column("Indication as found", "10.5 50.5 100.5", "0.003")
    [offer] = offers(column("Reference", TRUE), before, column("Indication as left", SHOWN, "0.003"))
    assert figures(offer.values) == TABLE
    assert [row["nominal"] for row in offer.as_found] == ["10.5", "50.5", "100.5"]


def test_lists_whose_names_say_nothing_are_offered_each_under_its_name():
    first, second, *_together = offers(column("p1", TRUE, "0.002"), column("p2", SHOWN, "0.003"))
    assert (first.title, second.title) == ("Results: p1", "Results: p2")
    assert [row["value"] for row in second.values] == SHOWN.split()


def test_columns_of_unequal_length_are_not_paired():
    with pytest.raises(ValidationError, match="differ in length"):
        offers(column("Reference", "10.000 100.000"), column("Indication", SHOWN, "0.003"))


def test_the_kilogram_of_a_dcc_is_a_mass():
    assert read_unit(r"\kilogram\centi\metre\tothe{-2}") == "kg/cm² (mass)"

from datetime import date

import pytest

from sheets import Cell, Kind, Question, Unreadable
from sheets.dates import parse_dates

MARCH_4 = date(2024, 3, 4)


def column(*texts):
    return [Cell(text, Kind.TEXT, "", row, 1) for row, text in enumerate(texts)]


@pytest.mark.parametrize(
    "text",
    ["2024-03-04", "2024/3/4", "20240304", "2024-03-04T23:30:00+02:00", "4 Mar 2024", "04-MAR-24", "March 4th, 2024",
     "4. März 2024", "4 de marzo de 2024", "4 марта 2024 г.", "Mon, 4 Mar 2024 1:00 PM", "45355", "2024年3月4日"],
)  # fmt: skip
def test_a_date_with_one_meaning_needs_no_question(text):
    assert parse_dates(column(text, "")) == [MARCH_4, None]


def test_one_clear_date_settles_the_column():
    assert parse_dates(column("04/03/2024", "13/03/2024"))[0] == MARCH_4
    assert parse_dates(column("3/4/24", "3/13/24"))[0] == MARCH_4


@pytest.mark.parametrize("others", [(), ("2024-03-13",), ("13/03/2024", "03/13/2024")])
def test_day_and_month_either_way_round_are_asked_about(others):
    with pytest.raises(Question) as raised:
        parse_dates(column("01/01/2024", "04/03/2024", *others))
    assert (raised.value.cell, raised.value.option) == ("B2", "date_order")
    assert [choice.value for choice in raised.value.choices] == ["dmy", "mdy"]


def test_each_cell_that_is_no_date_is_reported_in_its_place():
    results = parse_dates(column("03/04/2024", "13/03/2024", "2024-02-30", "soon", "2024"), "mdy")
    assert results[0] == MARCH_4
    assert [problem.cell for problem in results if isinstance(problem, Unreadable)] == ["B2", "B3", "B4", "B5"]

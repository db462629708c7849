from decimal import Decimal

import pytest

from calibration.pasted import directions_of, nominal_text
from calibration.services.grid import Cell, enter_cells
from instruments.models import Range
from metrology import Refusal


@pytest.mark.parametrize(
    ("typed", "low", "high", "meant"),
    [
        ("2,500", "0", "10", "2.500"),
        ("2,500", "0", "600", "2.500"),
        ("-1,000", "-1", "3", "-1.000"),
        ("2,500", "800", "3000", "2500"),
        ("2.5 bar", "0", "10", "2.5"),
        ("2,500 mbar", "1", "10", "2.500"),
        ("2,500", "0", "2000", None),
        ("2,500 mbar", "0", "10", None),
        ("2.5 V", "0", "10", None),
    ],
)
def test_a_nominal_value_is_taken_where_it_has_one_meaning_on_the_range(typed, low, high, meant):
    span = Range(unit="bar", low=low, high=high)
    if meant:
        assert nominal_text(typed, span) == meant
    else:
        with pytest.raises(Refusal, match=r"two ways|not in bar"):
            nominal_text(typed, span)


@pytest.mark.parametrize(
    ("nominals", "directions"),
    [
        ("0 2 4", "rrr"),
        ("4 2 0", "fff"),
        ("0 2 4 2 0", "rrrff"),
        ("0 4 4 0", "rrff"),
        ("4 4 0", "rff"),
        ("0 4 0 4", ""),
        ("0 0 4 4", ""),
        ("4", ""),
    ],
)
def test_directions_follow_from_one_rise_and_fall_and_from_no_other_order(nominals, directions):
    assert "".join(each[:1] for each in directions_of([Decimal(text) for text in nominals.split()])) == directions


def paste(bench, section, block):
    cells = [
        Cell(row=point.row_key, column=column, repeat=repeat, text=text, was=was, nominal=point.nominal, pasted=True)
        for point, (nominal, reading) in zip(section.points.all(), block, strict=True)
        for column, repeat, text, was in (("nominal", 0, nominal, point.nominal), ("x", 1, reading, ""))
    ]
    return cells, enter_cells(actor=bench.technician, section=section, cells=cells)


def rows(section):
    return [
        (point["nominal"], point["readings"]["x"][0]["text"], point["direction"], point["label"])
        for point in section.basis["points"]
    ]


def test_a_pasted_row_goes_in_with_its_nominal_value_or_not_at_all_also_when_it_is_sent_again(bench, gauge, standard):
    section = bench.session(gauge, standard, [{"nominal": "0"}, {"nominal": "5"}]).sections.get()
    cells, (section, faults) = paste(bench, section, [("2,500", "2,504"), ("ten", "10.004")])
    for _again in range(2):
        assert {index: fault.field for index, fault in faults.items()} == {2: "text", 3: "point"}
        assert rows(section) == [("2.500", "2.504", "", ""), ("5", "", "", "")]
        section, faults = enter_cells(actor=bench.technician, section=section, cells=cells)


def test_a_paste_over_a_rising_and_falling_series_keeps_nothing_of_the_points_it_replaces(bench, gauge, standard):
    old = [("0", "rising"), ("10", "rising"), ("10", "falling"), ("0", "falling")]
    points = [{"nominal": nominal, "direction": direction, "label": "left"} for nominal, direction in old]
    section = bench.session(gauge, standard, points).sections.get()
    _cells, (section, faults) = paste(bench, section, [("0", "0"), ("5", "5"), ("10", "10"), ("20", "20")])
    assert not faults
    assert [row[2:] for row in rows(section)] == [
        ("rising", "left"),
        ("rising", ""),
        ("rising", "left"),
        ("rising", ""),
    ]

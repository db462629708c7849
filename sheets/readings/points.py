"""Gathering rows into points."""

from collections import Counter
from decimal import Decimal
from itertools import groupby

from metrology.language import gettext as _
from sheets.readings.result import Point
from sheets.readings.values import Record, Taken


def gather(records: list[Record], repeats: str | None, warnings: list[str]) -> tuple[Point, ...]:
    """Rows with one nominal value, label and direction make one point, in the order of first appearance."""
    directions = _cycle(records) if repeats == "cycle" else [None] * len(records)
    rows = {id(taken): number for number, record in enumerate(records) for taken in record.taken}
    groups: dict[tuple[Decimal, str, str | None, int], tuple[Record, list[Taken]]] = {}
    for number, (record, direction) in enumerate(zip(records, directions, strict=True)):
        mine = [taken for taken in record.taken if not taken.series]
        kinds = list(dict.fromkeys((taken.state, taken.direction) for taken in mine))
        for taken in record.taken:
            # One reference column serves both the rising and the falling readings beside it.
            fitting = [(s, d) for s, d in kinds if taken.state in ("", s) and taken.direction in (None, d)]
            for state, own in fitting if taken.series and fitting else [(taken.state, taken.direction)]:
                label = ", ".join(filter(None, (record.label, state)))
                key = (Decimal(record.nominal.text), label, own or direction, number if repeats == "separate" else 0)
                groups.setdefault(key, (record, []))[1].append(taken)
    if not repeats:
        _tell_of_repeats(records, warnings)
    points = []
    for (_nominal, label, direction, _row), (record, group) in groups.items():
        series: dict[str | None, list[str]] = {}
        for taken in group:
            series.setdefault(taken.series, []).append(taken.value.text)
        readings = tuple(series.pop(None, ()))
        unpaired = _without_partner(group, rows)
        if unpaired:
            detail = _("Cell %(cell)s has no partner in the other series, so at %(nominal)s they do not pair up.")
            warnings.append(detail % {"cell": unpaired, "nominal": record.nominal.text})
        cells = tuple(taken.value.cell.address for taken in group if not taken.series)
        named = {name: tuple(values) for name, values in series.items() if name}
        points.append(Point(record.nominal.text, readings, cells, label, direction, named, unpaired))
    return tuple(points)


def _without_partner(group: list[Taken], rows: dict[int, int]) -> str | None:
    """The first cell that has a gap beside it in another series. One reference value may serve all readings."""
    names = list(dict.fromkeys([None, *(taken.series for taken in group)]))
    side_by_side = len({(rows[id(taken)], taken.series) for taken in group}) > len({rows[id(taken)] for taken in group})
    cells: dict[str | None, dict[object, str]] = {name: {} for name in names}
    for taken in group:
        own = cells[taken.series]
        own[(rows[id(taken)], taken.run) if side_by_side else len(own)] = taken.value.cell.address
    main = cells.pop(None)
    for other in cells.values():
        lone = [address for place, address in (main | other).items() if place not in main or place not in other]
        if lone and (len(other) > 1 or not main):
            return lone[0]
    return None


def _cycle(records: list[Record]) -> list[str | None]:
    """Each row's direction, from the nominal value before it. A value taken twice at a turn is once each."""
    runs = [(value, len(list(rows))) for value, rows in groupby(Decimal(record.nominal.text) for record in records)]
    directions: list[str | None] = []
    for index, (value, count) in enumerate(runs):
        leaving = None if index + 1 == len(runs) else "rising" if runs[index + 1][0] > value else "falling"
        arriving = leaving if index == 0 else "rising" if value > runs[index - 1][0] else "falling"
        second_half = count // 2 if count >= 2 * min(n for _value, n in runs[max(index - 1, 0) : index + 2]) else 0
        directions += [arriving] * (count - second_half) + [leaving or arriving] * second_half
    return directions


def _tell_of_repeats(records: list[Record], warnings: list[str]) -> None:
    """In a long table a nominal value is meant to repeat. In a wide one, or a second table, it may be a new point."""
    seen: Counter[tuple[Decimal, str, str | None]] = Counter()
    tables = len({record.table for record in records})
    for record in {record.nominal: record for record in records}.values():
        key = (Decimal(record.nominal.text), record.label, record.taken[0].direction)
        seen[key] += 1
        if seen[key] == 2 and (tables > 1 or sum(not taken.series for taken in record.taken) > 1):
            detail = _("Cell %(cell)s repeats the nominal value %(nominal)s. The readings were joined in one point.")
            warnings.append(detail % {"cell": record.nominal.cell.address, "nominal": record.nominal.text})

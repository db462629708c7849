"""Gathering rows into points."""

from collections import Counter
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from metrology.language import gettext as _
from sheets.readings.account import Account
from sheets.readings.one_channel import check_rows
from sheets.readings.result import Point
from sheets.readings.values import Record, Taken


class _Key(NamedTuple):
    """What all the readings of one point share."""

    nominal: Decimal
    labels: tuple[str, ...]
    direction: str | None
    function: str
    phase: str
    row: int


def gather(records: list[Record], repeats: str | None, account: Account) -> tuple[Point, ...]:
    """In the order of first appearance."""
    directions = _cycle(records) if repeats == "cycle" else [None] * len(records)
    groups: dict[_Key, dict[Taken, Record]] = {}
    for number, (record, direction) in enumerate(zip(records, directions, strict=True)):
        kinds = list({(t.state, t.direction, t.function): t for t in record.taken if not t.series}.values())
        for taken in record.taken:
            # One reference column serves both the rising and the falling readings beside it.
            fitting = [t for t in kinds if taken.state in ("", t.state) and taken.direction in (None, t.direction)]
            for own in fitting if taken.series and fitting else [taken]:
                labels = (*record.labels, own.state) if own.state else record.labels
                row = number if repeats == "separate" else 0
                key = _Key(
                    Decimal(record.nominal.text), labels, own.direction or direction, own.function, own.phase, row
                )
                groups.setdefault(key, {})[taken] = record
    if not repeats:
        _tell_of_repeats(records, account.warnings)
    # A function or a phase that no label names joins the label only where it tells two points apart.
    alike = Counter(key._replace(function="", phase="") for key in groups)
    several_phases = len({key.phase for key in groups}) > 1
    points = []
    for key, group in groups.items():
        check_rows(list(dict.fromkeys(record for taken, record in group.items() if not taken.series)), account)
        telling = [key.phase] * several_phases + [key.function] * (alike[key._replace(function="", phase="")] > 1)
        label = ", ".join([*key.labels, *(text for text in telling if text and text not in key.labels)])
        points.append(_point(key, label, group, account.warnings))
    return tuple(points)


def _point(key: _Key, label: str, group: dict[Taken, Record], warnings: list[str]) -> Point:
    nominal = next(iter(group.values())).nominal.text
    places: dict[str, list[str]] = {}
    for taken in group:
        own = places.setdefault(taken.series or "", [])
        own += [""] * taken.gaps_before + [taken.value.text] + [""] * taken.gaps_after
    series = {name: tuple(filter(None, texts)) for name, texts in places.items()}
    if unpaired := _without_partner(group):
        detail = _("Cell %(cell)s has no partner in the other series, so at %(nominal)s they do not pair up.")
        warnings.append(detail % {"cell": unpaired, "nominal": nominal})
    return Point(
        nominal=nominal,
        readings=series.pop("", ()),
        cells=tuple(taken.value.cell.address for taken in group if not taken.series),
        label=label,
        direction=key.direction,
        series=series,
        unpaired=unpaired,
        function=key.function,
        phase=key.phase,
        own_label=", ".join(text for text in key.labels if text not in (key.function, key.phase)),
        gaps={name: tuple(n for n, text in enumerate(own) if not text) for name, own in places.items() if "" in own},
    )


def _without_partner(group: dict[Taken, Record]) -> str | None:
    """The first cell that has a gap beside it in another series. One reference value may serve all readings."""
    names = list(dict.fromkeys([None, *(taken.series for taken in group)]))
    side_by_side = len({(record, taken.series) for taken, record in group.items()}) > len(set(group.values()))
    cells: dict[str | None, dict[object, str]] = {name: {} for name in names}
    for taken in group:
        own = cells[taken.series]
        own[(group[taken], taken.run) if side_by_side else len(own)] = taken.value.cell.address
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
    seen: Counter[tuple[Decimal, tuple[str, ...], str | None]] = Counter()
    tables = len({record.table for record in records})
    for record in {record.nominal: record for record in records}.values():
        key = (Decimal(record.nominal.text), record.labels, record.taken[0].direction)
        seen[key] += 1
        if seen[key] == 2 and (tables > 1 or sum(not taken.series for taken in record.taken) > 1):
            detail = _("Cell %(cell)s repeats the nominal value %(nominal)s. The readings were joined in one point.")
            warnings.append(detail % {"cell": record.nominal.cell.address, "nominal": record.nominal.text})

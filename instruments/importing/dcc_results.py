"""The tables of a digital calibration certificate, grouped into offers: by item, and before or after adjustment."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from xml.etree.ElementTree import Element

from django.utils.translation import gettext as _

from instruments.importing.dcc_tables import Reading, platinum_coefficients, readings_of
from instruments.importing.dcc_text import all_names, descendants, name_of, text_at
from instruments.importing.dsi import children
from instruments.importing.proposal import Offer
from instruments.values import MAX_LABEL_LENGTH, merged_repeats
from metrology import Refusal
from metrology.units import unit

_BEFORE = re.compile(r"before ?(adjust|repair)|as[ _-]?found|vor (der )?(justage|justierung|abgleich|reparatur)")
_MOST_TABLES = 2000


@dataclass(frozen=True)
class _Table:
    """`path` runs from the measurement result down to the element whose children are the columns."""

    path: tuple[Element, ...]
    is_before: bool


def offers_in(root: Element, items: dict[str, str]) -> tuple[list[Offer], list[str]]:
    """Also gives notes on what could not be read."""
    groups: dict[tuple[object, ...], Offer] = {}
    notes, coefficients = [], platinum_coefficients(root)
    tables = [table for measurement in descendants(root, "measurementResult") for table in _tables(measurement)]
    if len(tables) > _MOST_TABLES:
        raise Refusal("file", _("The certificate has more than %d tables.") % _MOST_TABLES)
    for table in tables:
        title = name_of(table.path[1]) or name_of(table.path[0])
        try:
            readings = readings_of(children(table.path[-1], "quantity"), coefficients)
        except Refusal as refusal:
            notes.append(_("“%(name)s” was left out: %(why)s") % {"name": title, "why": refusal.detail})
            continue
        for reading in readings:
            _add(groups, table, title, reading, _item(table, items))
    for offer in groups.values():
        _tell_apart(offer)
    return _paired(groups), notes


def _tables(measurement: Element) -> Iterator[_Table]:
    """Values from before an adjustment stand inside a condition of that status, or in a result that has one."""
    for result in (each for results in children(measurement, "results") for each in children(results, "result")):
        for data in children(result, "data"):
            for path in _paths((measurement, result, data)):
                yield _Table(path, any(_is_before(part) for part in path))
    for condition in descendants(measurement, "influenceCondition"):
        if _holds_earlier_values(condition):
            for data in children(condition, "data"):
                yield from (_Table(path, True) for path in _paths((measurement, condition, data)))


def _paths(path: tuple[Element, ...]) -> Iterator[tuple[Element, ...]]:
    if children(path[-1], "quantity"):
        yield path
    for nested in children(path[-1], "list"):
        yield from _paths((*path, nested))


def _holds_earlier_values(condition: Element) -> bool:
    words = " ".join(all_names(quantity) for quantity in descendants(condition, "quantity"))
    return text_at(condition, "status").startswith("before") and bool(re.search("measured|measurement|indicat", words))


def _is_before(part: Element) -> bool:
    conditions = [each for listed in children(part, "influenceConditions") for each in listed]
    states = [text_at(each, "status") for each in conditions]
    if any(map(_holds_earlier_values, conditions)) or any(state.startswith("after") for state in states):
        return False
    return any(state.startswith("before") for state in states) or bool(_BEFORE.search(all_names(part)))


def _item(table: _Table, items: dict[str, str]) -> str:
    parts = [*children(table.path[-1], "quantity"), *reversed(table.path)]
    return next((items[id] for part in parts for id in part.get("refId", "").split() if id in items), "")


def _add(groups: dict[tuple[object, ...], Offer], table: _Table, title: str, reading: Reading, item: str) -> None:
    """Pieces with one value each make a set. A table stays by itself: it may be another sensor's, or range's."""
    quantity = unit(reading.rows[0]["unit"]).quantity
    kind = table.path[1].get("refType") or re.sub(r"[0-9][0-9.,]*\s*\S*", "", title)
    is_piece = len(reading.rows) == 1
    whole = (
        (kind, reading.title, item if reading.form != "set" else "") if is_piece else (table.path[-1], reading.title)
    )
    shown = title if reading.title.casefold() in title.casefold() else f"{title}: {reading.title}"
    offer = groups.setdefault(
        (table.is_before, quantity, reading.form, *whole), Offer(shown, reading.form, [], item=item)
    )
    offer.item = item if item == offer.item else ""
    offer.values += [{**row, "marking": reading.marking or item} for row in reading.rows]
    offer.notes += [note for note in reading.notes if note not in offer.notes]


def _tell_apart(offer: Offer) -> None:
    """Of two pieces of one size, each is labelled with its marking. A point that was measured twice is merged."""

    def place(row: dict[str, str]) -> tuple[Decimal, str, str]:
        return Decimal(row["nominal"]), row["unit"], row["label"]

    counts, seen = Counter(map(place, offer.values)), Counter[object]()
    for row in offer.values:
        marking, where = row.pop("marking"), place(row)
        if offer.form == "set" and counts[where] > 1:
            seen[where, marking] += 1
            count = seen[where, marking]
            row["label"] = f"{marking[-MAX_LABEL_LENGTH + 5 :]} {count if count > 1 or not marking else ''}".strip()
    merged = merged_repeats(offer.values)
    if len(merged) < len(offer.values):
        repeated = ", ".join(f"{nominal} {symbol}" for (nominal, symbol, _label), n in counts.items() if n > 1)
        note = _("%s was read more than once. The row gives the mid-point, and its U includes the spread.")
        offer.notes.append(note % repeated)
    offer.values = merged


def _paired(groups: dict[tuple[object, ...], Offer]) -> list[Offer]:
    after = {key: offer for key, offer in groups.items() if not key[0]}
    alone = []
    for key, before in ((key, offer) for key, offer in groups.items() if key[0]):
        fitting = (
            offer
            for other, offer in after.items()
            if other[1:3] == key[1:3] and offer.item == before.item and not offer.as_found
        )
        if partner := next(fitting, None):
            partner.as_found = before.values
            partner.notes += [note for note in before.notes if note not in partner.notes]
        else:
            before.notes.append(_("These values were taken before an adjustment. They hold only if none was made."))
            alone.append(before)
    return [*after.values(), *alone]

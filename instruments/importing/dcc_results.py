"""The tables of a digital calibration certificate, grouped into offers: by item, and before or after adjustment."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from xml.etree.ElementTree import Element

from django.utils.translation import gettext as _

from instruments.importing.dcc_columns import marking_in
from instruments.importing.dcc_lists import list_of, tables_of_lists
from instruments.importing.dcc_platinum import platinum_coefficients
from instruments.importing.dcc_tables import offers_of
from instruments.importing.dcc_text import all_names, descendants, name_of, text_at
from instruments.importing.dsi import children
from instruments.importing.proposal import Offer, Rows
from instruments.values import MAX_LABEL_LENGTH, merged_repeats
from metrology import Refusal
from metrology.units import convert, unit

_BEFORE = re.compile(
    r"(before|pre)[ _-]?(adjust|repair|calibration)|as[ _-]?found"
    r"|vor (der |dem )?(justage|justierung|abgleich|reparatur)"
)
_SHARED = re.compile(r"reference|referenz|bezugswert|nominal|nenn|frequen")
_MOST_TABLES = 2000


@dataclass(frozen=True)
class _Table:
    """`path` runs from the measurement result down to the element whose children are the columns."""

    path: tuple[Element, ...]
    quantities: list[Element]
    is_before: bool


def offers_in(root: Element, items: dict[str, str]) -> tuple[list[Offer], list[str]]:
    """Also gives notes on what could not be read."""
    groups: dict[tuple[object, ...], Offer] = {}
    notes, coefficients = [], platinum_coefficients(root)
    measurements = descendants(root, "measurementResult")
    tables = [table for measurement in measurements for table in _tables(measurement)]
    if len(tables) > _MOST_TABLES:
        raise Refusal("file", _("The certificate has more than %d tables.") % _MOST_TABLES)
    for table in tables:
        title = name_of(table.path[1]) or name_of(table.path[0])
        try:
            offers = offers_of(table.quantities, coefficients)
        except Refusal as refusal:
            notes.append(_("“%(name)s” was left out: %(why)s") % {"name": title, "why": refusal.detail})
            continue
        for offer in offers:
            # The title of a table may become the name of a range, so it takes all that can tell it from another.
            path = table.path[len(measurements) == 1 :] if len(offer.values) > 1 else ()
            offer.title = _joined([*map(name_of, path), title, offer.title])
            _add(groups, table, title, offer, _item(table, items))
    for offer in groups.values():
        _tell_apart(offer)
    current, outdated = _paired(groups)
    return [*current, *_as_ranges(current), *outdated], notes


def _tables(measurement: Element) -> Iterator[_Table]:
    """Values from before an adjustment stand inside a condition of that status, or in a result that has one."""
    for result in (each for results in children(measurement, "results") for each in children(results, "result")):
        for data in children(result, "data"):
            for path, quantities in _paths((measurement, result, data)):
                yield from _by_adjustment(path, quantities)
    for condition in descendants(measurement, "influenceCondition"):
        if _holds_earlier_values(condition):
            for data in children(condition, "data"):
                yield from (_Table(*found, True) for found in _paths((measurement, condition, data)))


def _by_adjustment(path: tuple[Element, ...], quantities: list[Element]) -> Iterator[_Table]:
    """One table may have columns from before an adjustment beside those from after it."""
    earlier = [quantity for quantity in quantities if _is_before(quantity)]
    if not earlier or any(_is_before(part) for part in path):
        yield _Table(path, quantities, any(_is_before(part) for part in path))
        return
    later = [quantity for quantity in quantities if quantity not in earlier]
    yield _Table(path, later, False)
    yield _Table(path, [*earlier, *(each for each in later if _SHARED.search(all_names(each)))], True)


def _paths(path: tuple[Element, ...]) -> Iterator[tuple[tuple[Element, ...], list[Element]]]:
    """The path of each table, with its columns."""
    if quantities := children(path[-1], "quantity"):
        yield path, quantities
    tables = tables_of_lists(path[-1])
    for columns in tables:
        yield path if len(columns) > 1 else (*path, list_of(columns[0])), columns
    taken = {list_of(column) for columns in tables for column in columns}
    for nested in children(path[-1], "list"):
        if nested not in taken:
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
    parts = [*table.quantities, *reversed(table.path)]
    return next((items[id] for part in parts for id in part.get("refId", "").split() if id in items), "")


def _joined(names: list[str]) -> str:
    title = ""
    for name in names:
        if name.casefold() not in title.casefold():
            title = f"{title}: {name}" if title else name
    return title


def _add(groups: dict[tuple[object, ...], Offer], table: _Table, title: str, found: Offer, item: str) -> None:
    """Pieces with one value each make a set. A table stays by itself: it may be another sensor's, or range's."""
    quantity = unit(found.values[0]["unit"]).quantity
    kind = table.path[1].get("refType") or re.sub(r"[0-9][0-9.,]*\s*\S*", "", title)
    piece = (kind, found.title.removeprefix(title), item if found.form != "set" else "")
    whole = piece if len(found.values) == 1 else (table.path[-1], found.title)
    key = (table.is_before, quantity, found.form, *whole)
    offer = groups.setdefault(key, Offer(found.title, found.form, [], item=item))
    offer.item = item if item == offer.item else ""
    offer.values += [{**row, "marking": marking_in(table.quantities) or item} for row in found.values]
    offer.notes += [note for note in found.notes if note not in offer.notes]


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
            number = count if count > 1 or not marking else ""
            row["label"] = f"{row['label']} {marking} {number}".strip()[-MAX_LABEL_LENGTH:]
    merged = merged_repeats(offer.values)
    if len(merged) < len(offer.values):
        repeated = ", ".join(f"{nominal} {symbol}" for (nominal, symbol, _label), n in counts.items() if n > 1)
        note = _("%s was read more than once. The row gives the mid-point, and its U includes the spread.")
        offer.notes.append(note % repeated)
    offer.values = merged


def _paired(groups: dict[tuple[object, ...], Offer]) -> tuple[list[Offer], list[Offer]]:
    """Those that hold now, with their values as found; and those from before an adjustment that have no others."""
    after = {key: offer for key, offer in groups.items() if not key[0]}
    alone = []
    for key, before in ((key, offer) for key, offer in groups.items() if key[0]):
        fitting = (
            offer
            for other, offer in after.items()
            if other[1:3] == key[1:3] and offer.item == before.item and not offer.as_found
        )
        if partner := min(fitting, key=partial(_unlikeness, before), default=None):
            partner.as_found = before.values
            partner.notes += [note for note in before.notes if note not in partner.notes]
        else:
            before.notes.append(_("These values were taken before an adjustment. They hold only if none was made."))
            alone.append(before)
    return list(after.values()), alone


def _unlikeness(before: Offer, after: Offer) -> tuple[bool, Decimal, int]:
    """Two tables are of one range if they have the same labels and span, and then if their titles are alike."""
    symbol = before.values[0]["unit"]
    old, new = (
        [convert(Decimal(row["value"]), row["unit"], symbol) for row in offer.values] for offer in (before, after)
    )
    labels = [{row["label"] for row in offer.values} for offer in (before, after)]
    apart = (abs(min(old) - min(new)) + abs(max(old) - max(new))) / (max(map(abs, old + new)) or 1)
    words = set(re.findall(r"\w+", before.title.casefold())) & set(re.findall(r"\w+", after.title.casefold()))
    return labels[0] != labels[1], round(apart, 1), -len(words)


def _as_ranges(offers: list[Offer]) -> list[Offer]:
    """A standard has one certificate at a time, so the tables of one item are also offered together."""
    together = []
    for item, form in dict.fromkeys((offer.item, offer.form) for offer in offers):
        tables = [each for each in offers if (each.item, each.form) == (item, form) and len(each.values) > 1]
        # A set of weights has a mass and a conventional mass, of which only one can serve.
        if len(tables) < 2 or any(unit(each.values[0]["unit"]).quantity == "mass" for each in tables if form == "set"):
            continue
        titles = [each.title[-90:] for each in tables]
        names = [title if titles.count(title) == 1 else f"{title} {n}".strip() for n, title in enumerate(titles, 1)]
        values = _named([each.values for each in tables], names)
        adjusted = any(each.as_found for each in tables)
        as_found = _named([each.as_found or each.values for each in tables], names) if adjusted else []
        notes = [_("Name each range as you name an instrument's, such as “DC voltage, 10 V”. Sessions choose by that.")]
        notes += dict.fromkeys(note for each in tables for note in each.notes)
        together.append(
            Offer(_("All tables, each as a range"), form, values, item=item, as_found=as_found, notes=notes)
        )
    return together


def _named(tables: list[Rows], names: list[str]) -> Rows:
    return [row | {"range": name} for rows, name in zip(tables, names, strict=True) for row in rows]

"""What one table of a digital calibration certificate says, as rows of nominal value, true value and U."""

import re
from dataclasses import replace
from decimal import Decimal
from xml.etree.ElementTree import Element

from django.utils.translation import gettext as _

from instruments.importing.dcc_columns import Column, aligned, as_row, columns_of, having, last_place, value_in
from instruments.importing.dcc_platinum import Coefficients, as_temperatures
from instruments.importing.dsi import Entry
from instruments.importing.proposal import Offer, Rows
from instruments.values import short_text
from metrology import Refusal
from metrology.units import convert

_INDICATED = re.compile(r"indicat|display|reading|anzeige|angezeigt")


def offers_of(quantities: list[Element], coefficients: Coefficients) -> list[Offer]:
    notes: list[str] = []
    columns = columns_of(quantities, notes)
    if any(column.is_uncertain and not column.is_in("Hz") for column in columns):
        columns = _labelled_by_frequency(columns)
    found = _interpreted(columns, coefficients, notes)
    return [replace(each, notes=[*notes, *each.notes]) for each in found if each.values]


def _labelled_by_frequency(columns: list[Column]) -> list[Column]:
    """Values at two frequencies must never be interpolated between."""
    if not (frequency := next((each for each in columns if each.is_in("Hz") and not each.is_uncertain), None)):
        return columns
    labels = [_named(entry) for entry in frequency.entries]

    def labelled(column: Column) -> Column:
        own = labels * len(column.entries) if len(labels) == 1 else labels
        if len(own) != len(column.entries):
            raise Refusal("file", _("its columns differ in length."))
        return replace(
            column, entries=[replace(each, label=label) for each, label in zip(column.entries, own, strict=True)]
        )

    return [labelled(column) for column in columns if column is not frequency]


def _named(entry: Entry) -> str:
    return "" if entry.value is None else f"{short_text(entry.value)} {entry.unit}"


def _interpreted(columns: list[Column], coefficients: Coefficients, notes: list[str]) -> list[Offer]:
    references, nominals = having(columns, "reference"), having(columns, "nominal")
    measured, offsets = having(columns, "measured"), having(columns, "error", "correction")
    for reference in references:
        if offer := _against(reference, columns, notes):
            return [offer]
    for nominal in nominals:
        measures = [each for each in having(columns, "measured", "") if each.is_like(nominal)]
        carried = [(each, _carrier([each, *offsets], each)) for each in measures]
        if found := [_beside_nominal(nominal, each, spread) for each, spread in carried if spread]:
            return found
    for base in [*nominals, *measured, *references]:
        if offset := _only_offset(offsets, base):
            spread = _carrier([offset, base], base)
            return [_from_offset(base, offset, spread)] if spread else []
    beside = next(iter([*references, *nominals]), None)
    bare = [column for column in columns if column.is_uncertain and column is not beside and column not in offsets]
    converted = [as_temperatures(beside, column, coefficients) for column in bare if beside and coefficients]
    return [*filter(None, converted), *(_bare(column, beside) for column in bare)]


def _against(reference: Column, columns: list[Column], notes: list[str]) -> Offer | None:
    """The indications, or else the settings, with the reference values as their true values."""
    alike = [column for column in columns if column.is_like(reference)]
    indicated, errors = having(alike, "measured"), having(alike, "error")
    if len(indicated) > 1 or len(having(alike, "reference")) > 1:
        raise Refusal("file", _("it has several columns of indications or references, and does not say which counts."))
    if not (shown := next(iter([*indicated, *having(alike, "nominal")]), None)):
        return None
    if not (spread := _carrier([*having(alike, "error", "correction"), shown, reference], shown)):
        return None
    if errors and (at := _mismatch(shown, reference, errors[0], either_sign=not indicated)):
        if not indicated:
            # The nominal values are no indications, then.
            return _from_offset(reference, _only_offset(errors, reference) or errors[0], spread)
        notes.append(_("At %s the stated error is not the indication minus the reference value. Ask the issuer.") % at)
    rows = _rows(shown, reference, spread)
    return Offer("", "table", rows, notes=_on_directions(rows))


def _beside_nominal(nominal: Column, measured: Column, spread: Column) -> Offer:
    """A measure has a value at its nominal value. An instrument has an indication where that value is applied."""
    if _INDICATED.search(measured.words):
        note = _("“%s” was taken as what the standard showed, and the nominal values as true.") % measured.name
        return Offer(measured.name, "table", _rows(measured, nominal, spread), notes=[note])
    note = _("The measured values were taken as true, as for a measure or a source. For a meter, they would not be.")
    return Offer(measured.name, "set", _rows(nominal, measured, spread), notes=[] if nominal.is_in("kg") else [note])


def _only_offset(offsets: list[Column], base: Column) -> Column | None:
    alike = [each for each in offsets if each.is_like(base)]
    if len({tuple(entry.value for entry in each.entries) for each in alike if each.role == alike[0].role}) > 1:
        raise Refusal("file", _("it has several columns of errors, and does not say which counts."))
    return next(iter(alike), None)


def _carrier(candidates: list[Column], like: Column) -> Column | None:
    """The column whose uncertainty is the result's."""
    return next((column for column in candidates if column.is_uncertain and column.is_like(like)), None)


def _rows(nominals: Column, values: Column, spreads: Column) -> Rows:
    return [
        as_row(value_in(nominal, nominal.unit), value_in(value, nominal.unit), spread, nominal.unit, nominal.label)
        for nominal, value, spread in aligned(nominals, values, spreads)
        if spread.U is not None
    ]


def _mismatch(indications: Column, references: Column, errors: Column, *, either_sign: bool) -> str:
    """The first indication whose error is not itself minus the reference value."""
    for indication, reference, error in aligned(indications, references, errors):
        symbol = indication.unit
        steps = sum(
            convert(last_place(value_in(each, each.unit)), each.unit, symbol, difference=True)
            for each in ((reference, error) if either_sign else (indication, reference, error))
        )
        found, stated = (
            value_in(indication, symbol) - value_in(reference, symbol),
            value_in(error, symbol, difference=True),
        )
        if abs(abs(found) - abs(stated) if either_sign else found - stated) > steps:
            return _named(indication)
    return ""


def _on_directions(rows: Rows) -> list[str]:
    places = [
        Decimal(row["value"]) for row in rows if (row["unit"], row["label"]) == (rows[0]["unit"], rows[0]["label"])
    ]
    if sorted(places) in (places, places[::-1]):
        return []
    return [
        _("It was measured rising and falling. Keep the rows of one direction, or allow for hysteresis in its drift.")
    ]


def _from_offset(bases: Column, offsets: Column, spreads: Column) -> Offer:
    """An error is measured minus reference (VIM 2.16). Beside a nominal value alone, it is the measure's own."""
    is_own = bases.role == "nominal" and not _INDICATED.search(offsets.words)
    is_true = bases.role != "measured" and not is_own
    rows = []
    for base, offset, spread in aligned(bases, offsets, spreads):
        at, size = value_in(base, base.unit), value_in(offset, base.unit, difference=True)
        correction = size if offsets.role == "correction" or is_own else -size
        nominal = at - correction if is_true else at
        rows += [] if spread.U is None else [as_row(nominal, nominal + correction, spread, base.unit, base.label)]
    note = _("The true values were worked out from “%s”. Check their sign against the issuer's document.")
    return Offer("", "set" if is_own else "table", rows, notes=[note % offsets.name])


def _bare(column: Column, beside: Column | None) -> Offer:
    """Values that have no nominal value of their own kind are labelled with what they were measured at."""
    paired = beside is not None and len(beside.entries) == len(column.entries)
    rows = []
    for entry, *at in aligned(column, *([beside] if beside and paired else [])):
        value, label = value_in(entry, entry.unit), " ".join(filter(None, [*map(_named, at), entry.label]))
        rows += [] if entry.U is None else [as_row(value, value, entry, entry.unit, label)]
    note = _("These have no nominal value in their unit, so each stands for itself.")
    return Offer(column.name, "set", rows, notes=[note])

"""The quantities of one table in a digital calibration certificate: what each is, and its numbers."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from xml.etree.ElementTree import Element

from django.utils.translation import gettext as _

from instruments.importing.dcc_text import all_names, name_of
from instruments.importing.dsi import Entry, children, representations, tag
from instruments.values import short_text
from metrology import Refusal
from metrology.units import convert, convertible, unit
from metrology.units.measure import SCALES
from sheets.readings.figures import typed_figure

# A refType decides. Failing that the name does, and these are tried in order.
_REF_TYPES = {"referencevalue": "reference", "measuredvalue": "measured", "measurementerror": "error"}
_REF_TYPES |= {"nominalvalue": "nominal", "correction": "correction", "limit": "ignored"}
_NAMES = {
    "ignored": r"limit|toleran|permissible|grenz|standard ?(dev|abw)|repeatab|wiederhol|hysteres|umkehr|fa[ck]tor",
    "U": r"uncertainty|unsicherheit",
    "marking": r"marking|kennzeichnung",
    "correction": r"correction|korrekt(ion|ur)",
    "error": r"error|deviation|abweichung",
    "nominal": r"nominal|nennwert|nennma|setting|set ?point",
    "reference": r"reference|referenz|bezugswert",
    "measured": r"indicat|display|anzeige|angezeigt|measured|messwert",
    # The reference, in a table that has no other.
    "applied": r"calibration (pressure|temperature|force|torque|value|point)|applied|true value|kalibrier(druck|wert)",
}
# What D-SI writes for the scales that it lacks.
_IN_DSI = {**dict.fromkeys(SCALES, "1"), "dBm": "dB"}
_K = re.compile(r"\bk\s*=\s*([0-9]+(?:[.,][0-9]+)?)")
_OF_THE_SPAN = re.compile(r"span|full.?scale|\bfs\b|endwert|spanne|of range")


@dataclass(frozen=True)
class Column:
    """`words` are its refType and its names in all languages."""

    name: str
    words: str
    role: str
    entries: list[Entry]

    @property
    def is_uncertain(self) -> bool:
        return any(entry.U is not None for entry in self.entries)

    def is_like(self, other: "Column") -> bool:
        return convertible(self.entries[0].unit, other.entries[0].unit, difference=True)

    def is_in(self, symbol: str) -> bool:
        return convertible(self.entries[0].unit, symbol)


def columns_of(quantities: list[Element], notes: list[str]) -> list[Column]:
    """Relative errors are made absolute, and a column of uncertainties joins the figures that it belongs to."""
    is_humidity = any(re.search("humidity|feuchte", all_names(quantity)) for quantity in quantities)
    wanted = [(each, role) for each in quantities if (role := role_of(each)) not in ("ignored", "marking")]
    read = [
        Column(name_of(each), all_names(each), role, _entries(each, role, is_humidity, notes)) for each, role in wanted
    ]
    columns = [column for column in read if column.entries]
    columns = [_settled(column, columns, notes) for column in columns]
    base = next(
        (
            each
            for role in ("reference", "nominal", "measured")
            for each in having(columns, role)
            if not each.is_in("Hz")
        ),
        None,
    )
    base = base or next(iter(having(columns, "reference", "nominal", "measured")), None)
    columns = [_absolute(column, base, notes) if base else column for column in columns]
    spreads, columns = having(columns, "U"), [column for column in columns if column.role != "U"]
    if len(spreads) != 1 or any(column.is_uncertain for column in columns):
        return columns
    carrier = next(
        (each for each in having(columns, "error", "correction", "measured") if each.is_like(spreads[0])), None
    )
    return [_given(column, spreads[0]) if column is carrier else column for column in columns]


def having(columns: list[Column], *roles: str) -> list[Column]:
    return [column for role in roles for column in columns if column.role == role]


def marking_in(quantities: list[Element]) -> str:
    return next((name_of(quantity, "noQuantity") for quantity in quantities if role_of(quantity) == "marking"), "")


def aligned(*columns: Column) -> list[tuple[Entry, ...]]:
    """Without the rows that have a gap."""
    return [row for row in _side_by_side(*columns) if all(entry.value is not None for entry in row)]


def value_in(entry: Entry, symbol: str, *, difference: bool = False) -> Decimal:
    assert entry.value is not None
    return convert(entry.value, entry.unit, symbol, difference=difference)


def as_row(nominal: Decimal, value: Decimal, spread: Entry, symbol: str, label: str = "") -> dict[str, str]:
    U = convert(spread.U or Decimal(0), spread.unit, symbol, difference=True)
    figures = {"nominal": short_text(nominal), "value": short_text(value), "U": short_text(U)}
    return {"label": label, **figures, "k": spread.k, "unit": symbol}


def _settled(column: Column, columns: list[Column], notes: list[str]) -> Column:
    """A "calibration pressure" is the reference of the indications beside it. By itself it may be a mere condition."""
    if column.role != "applied":
        return column
    shown = [each for each in having(columns, "measured") if each.is_like(column)]
    if having(columns, "reference", "nominal") or not shown or len(shown[0].entries) != len(column.entries):
        return replace(column, role="")
    notes.append(_("“%(name)s” was taken as the true value at “%(at)s”.") % {"name": column.name, "at": shown[0].name})
    return replace(column, role="reference")


def _side_by_side(*columns: Column) -> list[tuple[Entry, ...]]:
    if len({len(column.entries) for column in columns}) > 1:
        raise Refusal("file", _("its columns differ in length."))
    return list(zip(*(column.entries for column in columns), strict=True))


def _for_each(column: Column, like: Column) -> Column:
    """One entry holds for all rows."""
    return replace(column, entries=column.entries * len(like.entries)) if len(column.entries) == 1 else column


def _absolute(column: Column, base: Column, notes: list[str]) -> Column:
    if column.role not in ("error", "correction", "U") or not column.is_in("1") or base.is_like(column):
        return column
    if _OF_THE_SPAN.search(column.words):
        notes.append(_("“%s” is a share of a span, and was left out.") % column.name)
        return replace(column, role="ignored", entries=[replace(entry, U=None) for entry in column.entries])
    entries = []
    for share, at in _side_by_side(_for_each(column, base), base):
        value, U = (
            None if each is None or at.value is None else convert(each, share.unit, "1") * at.value
            for each in (share.value, share.U)
        )
        entries.append(Entry(value, at.unit, U and abs(U), share.k))
    notes.append(_("“%(name)s” was taken as a share of “%(base)s”.") % {"name": column.name, "base": base.name})
    return replace(column, entries=entries)


def _given(column: Column, spreads: Column) -> Column:
    if not (k := _K.search(spreads.words)):
        raise Refusal("file", _("its uncertainties have no coverage factor."))
    entries = [
        replace(entry, U=abs(value_in(spread, entry.unit, difference=True)), k=k[1].replace(",", "."))
        if spread.value is not None
        else entry
        for entry, spread in _side_by_side(column, _for_each(spreads, column))
    ]
    return replace(column, entries=entries)


def role_of(quantity: Element) -> str:
    ref_type, words = quantity.get("refType", "").lower(), all_names(quantity)
    by_type = (role for key, role in _REF_TYPES.items() if key in ref_type)
    return next(by_type, "") or next((role for role, pattern in _NAMES.items() if re.search(pattern, words)), "")


def _entries(quantity: Element, role: str, is_humidity: bool, notes: list[str]) -> list[Entry]:
    """Of a hybrid, the last form, which is the one that people use, with the uncertainty of whichever has one."""
    if tag(quantity) == "column":
        rows = (row for listed in children(quantity, "list") for row in children(listed, "quantity"))
        gap = [Entry(None, "1")]
        found = [entry for row in rows for entry in _entries(row, role, is_humidity, notes) or gap]
        own = next((entry.unit for entry in found if entry.value is not None), None)
        return [replace(entry, unit=own) if entry.value is None else entry for entry in found] if own else []
    if (figure := typed_figure(name_of(quantity, "noQuantity")[:100])) and figure.unit and not figure.either_way:
        return [Entry(Decimal(figure.text()), unit(figure.unit).symbol)]
    if not (forms := representations(quantity)):
        return []
    if is_humidity or forms[-1][0].unit == "%RH":
        forms = [[_as_humidity(entry) for entry in form] for form in forms]
    if in_dsi := _IN_DSI.get(scale := forms[-1][0].unit):
        forms = [[replace(entry, unit=scale) if entry.unit == in_dsi else entry for entry in form] for form in forms]
    chosen = forms[-1]
    if any(
        len(form) != len(chosen) or not all(_agree(a, b, role) for a, b in zip(form, chosen, strict=True))
        for form in forms
    ):
        notes.append(_("“%s” is given in two units that disagree. The SI value was taken.") % name_of(quantity))
        forms, chosen = forms[:1], forms[0]
    relative = [form[0] for part in children(quantity, "relativeUncertainty") if (form := _relative(part))]
    return [_with_uncertainty(index, entry, forms, relative) for index, entry in enumerate(chosen)]


def _relative(element: Element) -> list[list[Entry]]:
    wrapper = Element("quantity")
    for part in element:
        renamed = Element("realListXMLList" if "List" in part.tag else "real")
        renamed.extend(part)
        wrapper.append(renamed)
    return representations(wrapper)


def _with_uncertainty(index: int, entry: Entry, forms: list[list[Entry]], relative: list[list[Entry]]) -> Entry:
    for other in (form[index] for form in reversed(forms)):
        if other.U is not None:
            return replace(entry, U=convert(other.U, other.unit, entry.unit, difference=True), k=other.k)
    for form in relative:
        share = form[index if len(form) == len(forms[0]) else 0]
        if share.U is not None and entry.value is not None:
            return replace(entry, U=abs(entry.value) * convert(share.U, share.unit, "1"), k=share.k)
    return entry


def _as_humidity(entry: Entry) -> Entry:
    if entry.unit not in ("1", "%"):
        return entry
    value, U = (None if each is None else convert(each, entry.unit, "%") for each in (entry.value, entry.U))
    return replace(entry, value=value, U=U, unit="%RH")


def _agree(a: Entry, b: Entry, role: str) -> bool:
    if a.value is None or b.value is None or not convertible(a.unit, b.unit):
        return a.value is None and b.value is None
    step = convert(last_place(a.value), a.unit, b.unit, difference=True) + last_place(b.value)
    return abs(value_in(a, b.unit, difference=role in ("error", "correction", "U")) - b.value) <= step


def last_place(number: Decimal) -> Decimal:
    return Decimal(1).scaleb(int(number.as_tuple().exponent))

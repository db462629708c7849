"""What one table of a digital calibration certificate says, as rows of nominal value, true value and U."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from xml.etree.ElementTree import Element

from django.utils.translation import gettext as _

from instruments.importing.dcc_text import all_names, descendants, name_of
from instruments.importing.dsi import Entry, children, representations
from instruments.importing.proposal import Rows
from instruments.values import short_text
from metrology import Refusal
from metrology.rounding import plain, significant, to_place
from metrology.units import convert, convertible, unit
from sheets.readings.figures import typed_figure

# A refType decides. Failing that the name does, and these are tried in order.
_REF_TYPES = {"referencevalue": "reference", "measuredvalue": "measured", "measurementerror": "error"}
_REF_TYPES |= {"nominalvalue": "nominal", "correction": "correction", "limit": "ignored"}
_NAMES = {
    "ignored": r"limit|toleran|permissible|grenz|uncertainty|unsicherheit",
    "marking": r"marking|kennzeichnung",
    "correction": r"correction|korrekt(ion|ur)",
    "error": r"error|deviation|abweichung",
    "nominal": r"nominal|nennwert|nennma|setting|set ?point",
    "reference": r"reference|referenz|bezugswert",
    "measured": r"indicat|display|anzeige|angezeigt|measured|messwert",
}
Coefficients = dict[str, Decimal]


@dataclass
class Reading:
    title: str
    form: str
    rows: Rows
    marking: str = ""
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Column:
    name: str
    role: str
    entries: list[Entry]


def readings_of(quantities: list[Element], coefficients: Coefficients) -> list[Reading]:
    is_humidity = any(re.search("humidity|feuchte", all_names(quantity)) for quantity in quantities)
    notes: list[str] = []
    named = [(quantity, _role(quantity)) for quantity in quantities]
    wanted = [(quantity, role) for quantity, role in named if role not in ("ignored", "marking")]
    columns = [_Column(name_of(each), role, _entries(each, is_humidity, notes)) for each, role in wanted]
    columns = [column for column in columns if column.entries]
    marking = next((name_of(quantity, "noQuantity") for quantity, role in named if role == "marking"), "")
    found = _interpreted(columns, coefficients, notes)
    return [replace(each, marking=marking, notes=[*notes, *each.notes]) for each in found if each.rows]


def platinum_coefficients(root: Element) -> Coefficients:
    """R0, A, B and perhaps C of IEC 60751, if the certificate states one set of them."""
    found: Coefficients = {}
    for quantity in descendants(root, "quantity"):
        labels = [
            (label.text or "").strip() for real in children(quantity, "real") for label in children(real, "label")
        ]
        if (name := next(iter(labels), "")) in ("R0", "A", "B", "C"):
            try:
                entry = representations(quantity)[0][0]
            except (Refusal, IndexError):
                return {}
            if name in found or entry.value is None or (name == "R0" and entry.unit != "Ω"):
                return {}
            found[name] = entry.value
    return found if found.get("R0") and found.get("A") and "B" in found else {}


def _role(quantity: Element) -> str:
    ref_type, words = quantity.get("refType", "").lower(), all_names(quantity)
    by_type = (role for key, role in _REF_TYPES.items() if key in ref_type)
    return next(by_type, "") or next((role for role, pattern in _NAMES.items() if re.search(pattern, words)), "")


def _entries(quantity: Element, is_humidity: bool, notes: list[str]) -> list[Entry]:
    """Of a hybrid, the last form, which is the one that people use, with the uncertainty of whichever has one."""
    if (figure := typed_figure(name_of(quantity, "noQuantity")[:100])) and figure.unit and not figure.either_way:
        return [Entry(Decimal(figure.text()), unit(figure.unit).symbol)]
    forms = [[_as_humidity(entry) if is_humidity else entry for entry in form] for form in representations(quantity)]
    if not forms:
        return []
    chosen = forms[-1]
    if any(len(form) != len(chosen) or not all(map(_agree, form, chosen)) for form in forms):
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


def _agree(a: Entry, b: Entry) -> bool:
    if a.value is None or b.value is None or not convertible(a.unit, b.unit):
        return a.value is None and b.value is None
    step = convert(_last_place(a.value), a.unit, b.unit, difference=True) + _last_place(b.value)
    return abs(convert(a.value, a.unit, b.unit) - b.value) <= step


def _last_place(number: Decimal) -> Decimal:
    return Decimal(1).scaleb(int(number.as_tuple().exponent))


def _interpreted(columns: list[_Column], coefficients: Coefficients, notes: list[str]) -> list[Reading]:
    def having(*roles: str) -> list[_Column]:
        return [column for role in roles for column in columns if column.role == role]

    uncertain = [column for column in columns if any(entry.U is not None for entry in column.entries)]
    references, nominals, offsets = having("reference"), having("nominal"), having("error", "correction")
    if references and len(indicated := [each for each in having("measured") if _alike(each, references[0])]) > 1:
        raise Refusal("file", _("it has several columns of indications, and does not say which counts."))
    if references and (indications := [*indicated, *(each for each in nominals if _alike(each, references[0]))]):
        spread = _carrier(uncertain, [*offsets, indications[0], references[0]], indications[0])
        _check_errors(indications[0], references[0], having("error"), notes)
        return [Reading("", "table", _rows(indications[0], references[0], spread))] if spread else []
    for nominal in nominals[:1]:
        if measures := [each for each in having("measured", "") if _alike(each, nominal)]:
            carried = [(each, _carrier(uncertain, [each, *offsets], each)) for each in measures]
            return [Reading(each.name, "set", _rows(nominal, each, spread)) for each, spread in carried if spread]
    for base in [*nominals, *having("measured"), *references]:
        if offset := next((each for each in offsets if _alike(each, base)), None):
            spread = _carrier(uncertain, [offset, base], base)
            return [_from_offset(base, offset, spread)] if spread else []
    beside = next(iter([*references, *nominals]), None)
    bare = [column for column in uncertain if column is not beside and column not in offsets]
    converted = [_platinum(beside, column, coefficients) for column in bare if beside and coefficients]
    return [*filter(None, converted), *(_bare(column, beside) for column in bare)]


def _alike(a: _Column, b: _Column) -> bool:
    return convertible(a.entries[0].unit, b.entries[0].unit)


def _carrier(uncertain: list[_Column], candidates: list[_Column], like: _Column) -> _Column | None:
    """The column whose uncertainty is the result's."""
    return next((column for column in candidates if column in uncertain and _alike(column, like)), None)


def _aligned(*columns: _Column) -> list[tuple[Entry, ...]]:
    if len({len(column.entries) for column in columns}) > 1:
        raise Refusal("file", _("its columns differ in length."))
    rows = zip(*(column.entries for column in columns), strict=True)
    return [row for row in rows if all(entry.value is not None for entry in row)]


def _in(entry: Entry, symbol: str, *, difference: bool = False) -> Decimal:
    assert entry.value is not None
    return convert(entry.value, entry.unit, symbol, difference=difference)


def _rows(nominals: _Column, values: _Column, spreads: _Column) -> Rows:
    return [
        _row(_in(nominal, nominal.unit), _in(value, nominal.unit), spread, nominal.unit)
        for nominal, value, spread in _aligned(nominals, values, spreads)
        if spread.U is not None
    ]


def _row(nominal: Decimal, value: Decimal, spread: Entry, symbol: str, label: str = "") -> dict[str, str]:
    U = convert(spread.U or Decimal(0), spread.unit, symbol, difference=True)
    figures = {"nominal": short_text(nominal), "value": short_text(value), "U": short_text(U)}
    return {"label": label, **figures, "k": spread.k, "unit": symbol}


def _check_errors(indications: _Column, references: _Column, errors: list[_Column], notes: list[str]) -> None:
    """The true values are taken as stated, so the sign of the errors cannot mislead. A mismatch is still told."""
    for column in (each for each in errors if _alike(each, indications)):
        for indication, reference, error in _aligned(indications, references, column):
            symbol = indication.unit
            steps = sum(
                convert(_last_place(_in(each, each.unit)), each.unit, symbol, difference=True)
                for each in (indication, reference, error)
            )
            if abs(_in(indication, symbol) - _in(reference, symbol) - _in(error, symbol, difference=True)) > steps:
                note = _("At %s the stated error is not the indication minus the reference value. Ask the issuer.")
                notes.append(note % f"{indication.value} {symbol}")
                return


def _from_offset(bases: _Column, offsets: _Column, spreads: _Column) -> Reading:
    """An error is measured minus reference (VIM 2.16). Beside a nominal value alone, it is the measure's own."""
    rows = []
    for base, offset, spread in _aligned(bases, offsets, spreads):
        at, size = _in(base, base.unit), _in(offset, base.unit, difference=True)
        correction = size if offsets.role == "correction" or bases.role == "nominal" else -size
        nominal = at - correction if bases.role == "reference" else at
        rows += [] if spread.U is None else [_row(nominal, nominal + correction, spread, base.unit)]
    note = _("The true values were worked out from “%s”. Check their sign against the issuer's document.")
    return Reading("", "set" if bases.role == "nominal" else "table", rows, notes=[note % offsets.name])


def _bare(column: _Column, beside: _Column | None) -> Reading:
    """Values that have no nominal value of their own kind are labelled with what they were measured at."""
    paired = beside is not None and len(beside.entries) == len(column.entries)
    rows = []
    for entry, *at in _aligned(column, *([beside] if beside and paired else [])):
        label = f"{short_text(_in(at[0], at[0].unit))} {at[0].unit}" if at else ""
        value = _in(entry, entry.unit)
        rows += [] if entry.U is None else [_row(value, value, entry, entry.unit, label)]
    note = _("These have no nominal value in their unit, so each stands for itself.")
    return Reading(column.name, "set", rows, notes=[note])


def _platinum(temperatures: _Column, resistances: _Column, coefficients: Coefficients) -> Reading | None:
    """The thermometer as a readout shows it that has been given the coefficients (IEC 60751, Callendar-Van Dusen)."""
    if not (convertible(temperatures.entries[0].unit, "°C") and convertible(resistances.entries[0].unit, "Ω")):
        return None
    R0, A, B, C = (float(coefficients.get(name, 0)) for name in ("R0", "A", "B", "C"))
    rows = []
    for temperature, resistance in _aligned(temperatures, resistances):
        true, R = _in(temperature, "°C"), float(_in(resistance, "Ω"))
        t = float(true)
        for _step in range(8):
            cold = C if t < 0 else 0
            slope = R0 * (A + 2 * B * t + cold * (4 * t - 300) * t**2)
            if resistance.U is None or slope <= 0 or abs(t - float(true)) > 10:
                return None
            t += (R - R0 * (1 + A * t + B * t**2 + cold * (t - 100) * t**3)) / slope
        U = Decimal(significant(float(convert(resistance.U or Decimal(0), resistance.unit, "Ω")) / slope, 2, up=True))
        indication = Decimal(to_place(t, int(U.as_tuple().exponent) - 1))
        rows.append(_row(indication, true, Entry(true, "°C", U, resistance.k), "°C"))
    named = ", ".join(f"{name} = {plain(value)}" for name, value in coefficients.items())
    note = _("This holds only for a readout that computes the temperature with %s. Its own errors are not included.")
    return Reading(_("temperature, by the certificate's coefficients"), "table", rows, notes=[note % named])

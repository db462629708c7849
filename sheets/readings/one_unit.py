"""Bringing a file's numbers to one unit. Only a change of prefix, which keeps every digit, is made unasked."""

from collections import Counter
from collections.abc import Callable

from metrology.language import gettext as _
from metrology.units.readings import converted_nominal, converted_text
from sheets.problems import Choice, Question, Unreadable
from sheets.readings.account import Account
from sheets.readings.fields import near
from sheets.readings.symbols import alike, by_prefix, listed_symbol, unmarked
from sheets.readings.values import GIVEN, Record, Value

NOMINAL = "nominal"


def settle_units(
    records: list[Record], stated: str, chosen: str | None, account: Account
) -> tuple[str | None, dict[str, str]]:
    """The readings' unit, and any other that the nominal values or a series keep.

    `stated` is a unit named above the table. Rows that do not measure the `chosen` unit's quantity are removed.
    """
    warnings = account.warnings
    chosen = (listed_symbol(chosen) or chosen.strip()) if chosen else None
    _refuse_letters_for_digits(records)
    readings = _groups(records)[None]
    named = Counter(value.unit for value in readings if value.unit)
    if chosen and len(named) > 1:
        _keep_quantity(records, chosen, account)
    groups = _groups(records)
    if len(named) > 1:
        target = chosen or named.most_common(1)[0][0]
        if not chosen and (odd := next((v for v in readings if v.unit and not by_prefix(v.unit, target)), None)):
            names = {"cell": odd.cell.address, "text": odd.cell.text.strip(), "unit": odd.unit, "others": target}
            detail = _("Cell %(cell)s: “%(text)s” is in %(unit)s, and other readings in %(others)s. Choose one unit.")
            raise Question(detail % names, odd.cell.address, "unit", (Choice(name, name) for name in named))
    else:
        every = Counter(value.unit for values in groups.values() for value in values if value.unit)
        target = next(iter(named), "") or next(iter(every), "") or stated
    others = {}
    for name, values in groups.items():
        units = list(dict.fromkeys(value.unit for value in values if value.unit))
        own = target
        if (
            name
            and units
            and not all(by_prefix(each, target) or (len(named) > 1 and alike(each, target)) for each in units)
        ):
            own = others[name] = units[0]
        _convert(values, own, warnings, converted_nominal if name == NOMINAL else converted_text)
    if chosen and target and chosen != target:
        detail = _("The file says %(found)s. Its numbers are taken as %(unit)s, unchanged.")
        warnings.append(detail % {"found": target, "unit": chosen})
    if (target := chosen or target) and not listed_symbol(target) and target != "1":
        warnings.append(_("“%(unit)s” is not in the list of units.") % {"unit": target})
    return target or None, others


def _groups(records: list[Record]) -> dict[str | None, list[Value]]:
    groups: dict[str | None, list[Value]] = {None: [], NOMINAL: list(dict.fromkeys(r.nominal for r in records))}
    for record in records:
        for taken in record.taken:
            groups.setdefault(taken.series, []).append(taken.value)
        # A number without a unit has that of its row: "100 mV, 100.02".
        row = [taken.value for taken in record.taken if not taken.series]
        typed = next((value.unit for value in row if value.unit), record.nominal.unit)
        for value in (*row, record.nominal):
            if not value.unit:
                value.unit = (near(float(value.text), float(record.nominal.text)) and record.nominal.unit) or typed
    return groups


def _refuse_letters_for_digits(records: list[Record]) -> None:
    """In "10.0l" the l is a slip for 1, unless the table is in litres."""
    values = [value for record in records for value in (record.nominal, *(taken.value for taken in record.taken))]
    counts = Counter(value.unit for value in values)
    for value in values:
        text = value.cell.text.strip()
        if (
            value.figure.unit
            and counts[value.unit] == 1 < len(values)
            and text[-1:].isalpha()
            and text[-2:-1].isdigit()
        ):
            in_kind = any(other and other != value.unit and alike(other, value.unit) for other in counts)
            if not in_kind and (text[-1] in "lSs" or len(counts.keys() - {""}) > 1) and value in values[1:]:
                detail = _("Cell %(cell)s: “%(text)s” is not a number. Correct it, or empty the cell.")
                raise Unreadable(detail % {"cell": value.cell.address, "text": text}, value.cell.address)


def _keep_quantity(records: list[Record], chosen: str, account: Account) -> None:
    units = dict.fromkeys(taken.value.unit for record in records for taken in record.taken if not taken.series)
    if not any(alike(name, chosen) for name in units):
        detail = _("No reading can be given in %(unit)s.") % {"unit": chosen}
        raise Question(detail, None, "unit", (Choice(name, name) for name in units if name))
    for record in records:
        others = [taken for taken in record.taken if not taken.series and not alike(taken.value.unit or chosen, chosen)]
        is_emptied = len(others) == sum(not taken.series for taken in record.taken)
        for taken in record.taken[:] if is_emptied else others:
            record.drop(taken, _("not of the chosen unit's quantity"), account)
    records[:] = [record for record in records if record.taken]
    if left := [name for name in units if name and not alike(name, chosen)]:
        account.warnings.append(_("The readings in %(units)s were left out.") % {"units": ", ".join(left)})


def _convert(values: list[Value], target: str, warnings: list[str], converted: Callable[[str, str, str], str]) -> None:
    told = set()
    for value in values:
        if not value.unit or value.unit == target:
            continue
        names = {"cell": value.cell.address, "unit": value.unit, "target": target}
        if not alike(value.unit, target):
            detail = _("Cell %(cell)s is in %(unit)s, which cannot be converted to %(target)s. Correct its unit.")
            raise Unreadable(detail % names, value.cell.address)
        if value.unit not in told and value.cell.row != GIVEN and unmarked(value.unit) != unmarked(target):
            told.add(value.unit)
            warnings.append(_("From cell %(cell)s on, values in %(unit)s were converted to %(target)s.") % names)
        value.text, value.unit = converted(value.text, value.unit, target), target

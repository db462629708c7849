"""Whether the comma in 1,000 marks decimals or thousands."""

from collections.abc import Iterable

from metrology import Refusal
from metrology.decimal_text import decimal_text
from metrology.language import gettext as _
from sheets.problems import Choice, Question, Unreadable
from sheets.readings.fields import near
from sheets.readings.figures import Figure, other_mark
from sheets.readings.values import Record, Value

MARKS = {"point": ".", "comma": ","}


def settle_marks(records: list[Record], others: Iterable[Figure], separator: str | None, chosen: str | None) -> str:
    """Gives each value its text, and returns the file's decimal mark. `others` are the table's other numbers."""
    partners: dict[Value, list[Value]] = {}
    for record in records:
        row = [record.nominal, *(taken.value for taken in record.taken)]
        plain = [value for value in row if not value.figure.either_way][:3]
        for value in row:
            partners[value] = partners.get(value) or plain
    proven = {mark for value in partners if (mark := value.figure.mark)} or {f.mark for f in others if f.mark}
    hints = {value: _hint(value, plain, separator) for value, plain in partners.items() if value.figure.either_way}
    known = proven or {hint for hint in hints.values() if hint}
    used = set()
    for value in partners:
        mark = value.figure.mark
        if typed := value.figure.either_way:
            mark = MARKS[chosen] if chosen else _mark(value, typed, hints[value], known, separator)
        used.add(mark)
        try:
            value.text = decimal_text(value.figure.text(mark))
        except Refusal as refusal:
            raise Unreadable(f"{_('Cell')} {value.cell.address}: {refusal.detail}", value.cell.address) from None
    return chosen or ("comma" if "," in used and "." not in used else "point")


def _hint(value: Value, partners: list[Value], separator: str | None) -> str | None:
    """The mark that brings a value near the other numbers of its row."""
    typed = value.figure.either_way or "."
    for mark in (typed, other_mark(typed)):
        for partner in partners:
            same_unit = partner.unit == value.unit or not (partner.unit and value.unit)
            if same_unit and near(float(partner.figure.text()), float(value.figure.text(mark))):
                # Beside commas as separators, 1.002 is never a thousand.
                return None if mark == "," == separator and typed == "." else mark
    return None


def _mark(value: Value, typed: str, hint: str | None, known: set[str], separator: str | None) -> str:
    if known == {typed} or hint == typed:
        return typed
    if known == {other_mark(typed)} and not (typed == "." and separator == ","):
        return other_mark(typed)
    if hint:
        return hint
    # Semicolons separate where the comma is the decimal mark; elsewhere a point is one.
    if (not known and (typed == ",") == (separator == ";")) or (typed == "." and separator == ","):
        return typed
    names = {"cell": value.cell.address, "text": value.cell.text.strip()}
    names |= {"small": value.figure.text(typed), "large": value.figure.text(other_mark(typed))}
    detail = _("Cell %(cell)s: “%(text)s” can be read as %(small)s or as %(large)s. Say which is the decimal mark.")
    choices = (Choice(name, value.figure.text(mark)) for name, mark in MARKS.items())
    raise Question(detail % names, value.cell.address, "decimal", choices)

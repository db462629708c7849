"""What a balance or a meter prints, a value on each line. It is no table, so it is cut into one by its own rules."""

import re
from collections import Counter
from typing import NamedTuple

from sheets import limits
from sheets.formats.decoding import decode
from sheets.readings import vocabulary as said
from sheets.readings.codes import status_of
from sheets.readings.figures import Figure, typed_figure
from sheets.readings.headings import heading_of
from sheets.readings.symbols import alike, listed_symbol
from sheets.readings.vocabulary import Role
from sheets.table import Content, Draft, Table

SAMPLED_LINES = 400
_MEASURED = (Role.NOMINAL, Role.REFERENCE, Role.READING)

_LINE_END = re.compile(r"\r\n|\r|\n")
_TWO_NUMBERS = re.compile(r"[0-9][^0-9]*[ ,][-+]?[0-9]")
_WHEN = r"(?:[0-9]{1,4}[-./][0-9]{1,2}[-./][0-9]{2,4}T?|[0-9]{1,2}:[0-9]{2}[0-9:.]*Z?(?: [AP]M)?)"
_LINE = re.compile(
    rf"(?P<stamp>(?:(?:{_WHEN} ?)+ )?)(?P<number>(?:[0-9]+(?:[.,][0-9]*)?[:)]? (?=[^ ]*[0-9]|.* [-+]?[0-9]))?)"
    rf"(?P<later>(?:(?:{_WHEN} ?)+ )?)(?P<code>(?:[^\W\d_][^;]*?[ ,:=](?=[-+.0-9])|[^\W\d_]+(?=[-+]))??)"
    r"(?P<value>(?:[-+] ?)?[.,]?[0-9][^ ]*(?: [^0-9]*)?)"
)


class Printout(Table):
    """Its last column holds the values. It has no headings, and never runs across."""


class _Line(NamedTuple):
    text: str
    stamp: str = ""
    number: str = ""
    code: str = ""
    value: str = ""
    figure: Figure | None = None


def as_printout(table: Table, content: bytes) -> Table:
    """The text file's lines as time stamp, number, code and value; or `table`, if the file is no printout."""
    if not table.encoding or table.separator not in (None, " ", ","):
        return table
    texts = _LINE_END.split(decode(content, table.encoding)[0].rstrip("\x1a\x00 \t\r\n"), limits.MAX_ROWS)
    if not _is_printout([_line(text) for text in texts[:SAMPLED_LINES]]):
        return table
    lines = _without_details([_line(text) for text in texts])
    values = [line for line in lines if line.value]
    parts = [part for part in ("stamp", "number", "code", "value") if any(getattr(line, part) for line in values)]
    is_bare = all(typed_figure(line.text) for line in lines if line.value or re.search("[0-9]", line.text))
    draft = Draft(table.name, encoding=table.encoding, separator=None if is_bare else " ")
    if not is_bare and parts == ["value"]:
        parts.insert(0, "code")  # so that the lines around the values do not stand among them
    for row, line in enumerate(lines):
        cells = [getattr(line, part) for part in parts] if line.value and not is_bare else [line.text]
        for column, text in enumerate(cells):
            draft.put(row, column, Content(text))
    return Printout(**vars(draft.table()))


def _line(typed: str) -> _Line:
    text = " ".join(typed.split()).replace("−", "-")
    parts = _LINE.fullmatch(text) if len(text) < 100 and not re.fullmatch(rf"(?:\D*{_WHEN})+\D*", text) else None
    if not parts or said.role_of(parts["code"]) is Role.NOMINAL:
        return _Line(typed.strip())
    stamp, number = (parts["stamp"] + parts["later"]).strip(), parts["number"].rstrip(" :)")
    return _Line(typed.strip(), stamp, number, parts["code"].strip(" :="), parts["value"], typed_figure(parts["value"]))


def _is_printout(lines: list[_Line]) -> bool:
    """Values with units and codes outnumber the lines that look like a table's, and no headings stand above them."""
    marked = [index for index, line in enumerate(lines) if line.figure and listed_symbol(line.figure.unit)]
    marked = [index for index in marked if not _is_row(lines[index])]
    if len(marked) <= sum(map(_is_row, lines)) or 4 * len(marked) < sum(bool(line.figure) for line in lines):
        return False
    if not any(line.code or line.stamp or (line.figure and line.figure.codes) for line in lines[marked[0] :]):
        return False
    above = next((line.text for line in reversed(lines[: marked[0]]) if re.search(r"\w", line.text)), "")
    names = any(said.role_of(word) in _MEASURED or said.LIKELY_READING.only(word) for word in above.split())
    names = names or (len(above.split()) > 1 and said.WHEN.only(above.split()[0]))
    return not names or bool(re.search("[0-9]{2}|:", above) or typed_figure(above) or said.state_of(above))


def _is_row(line: _Line) -> bool:
    """Such as "10 mm 10.01 mm", "5 up 5.01 bar" or "Run 1,10.01 mm"."""
    if not line.figure:
        rest = re.sub(_WHEN, "", line.text)
        return bool(_TWO_NUMBERS.search(rest)) and not typed_figure(rest) and said.role_of(rest) is not Role.NOTE
    unknown = status_of(line.code).rest
    return bool(unknown and (line.number or re.search(r",|[0-9]\.[0-9]", line.code)))


def _without_details(lines: list[_Line]) -> list[_Line]:
    """Lines such as "Serial 4711" or "Temp. 20.1 °C" stay whole. A value of the readings' kind never does."""
    units = Counter(line.figure.unit for line in lines if line.figure and line.figure.unit)
    usual = units.most_common(1)[0][0]
    codes = Counter(line.code for line in lines if line.figure and line.figure.unit)
    stems = {code.rstrip(" 0123456789") for code in codes}
    first = next(line for line in lines if line.figure and line.figure.unit)

    def is_detail(line: _Line) -> bool:
        role = heading_of(line.code).role
        if not status_of(line.code).rest or role is Role.DERIVED:
            return False
        if not line.figure or not line.figure.unit:
            return line.code.rstrip(" 0123456789") not in stems
        is_load = line is first and role is Role.REFERENCE  # "Reference: 100 g"
        return codes[line.code] == 1 and (is_load or not alike(line.figure.unit, usual))

    return [_Line(line.text) if is_detail(line) else line for line in lines]

"""Columns set apart by spaces, as printers, terminals and balances write them."""

import re
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from metrology import Refusal
from metrology.units import unit
from sheets import limits

# What balances put before a weight: MT-SICS "S S", A&D "ST,", Sartorius and Kern "N" or "G".
BALANCE_STATUS = r"(?:S +[SD]|(?:ST|US),(?:(?:GS|NT),)?|SD?|N|G|Net|Gross)"
BALANCE_LINE = re.compile(
    rf"\s*(?:{BALANCE_STATUS} *)?(?:[-+] *)?[0-9]+(?:[.,][0-9]+)? +[A-Za-zµ%]{{1,3}}(?: [NG?])?\s*"
)

_NUMBER = re.compile(r"[-+−]?[.,]?[0-9][0-9.,]*([eE][-+]?[0-9]+)?")
_TOKEN = re.compile(rf'"[^"]*"|(?:(?<!\S){BALANCE_STATUS} *[-+] *|S +[SD] +-?|[-+−] (?=[0-9]))[0-9][0-9.,]*|\S+')
_PHRASE = re.compile(r'"[^"]*"|\S+(?: \S+)*')
# Names with a number in them, as in "Time  Temp (°C) S/N: 5510".
_HEADINGS = re.compile(r"(?!.*[0-9][.,][0-9])(?=.*\S  +\S) *(?![0-9+−-])(?!.*  (?![0-9]\. [^\W\d])[0-9+−-])\S.*")
_DATE = re.compile(r"[0-9]{1,4}[-./][0-9]{1,2}[-./][0-9]{2,4}")
_TIME = re.compile(r"[0-9]{1,2}:[0-9]{2}\S*")


class _Field(NamedTuple):
    start: int
    end: int
    text: str


def is_row(line: str) -> bool:
    """Whether the line looks like columns rather than prose or a name."""
    words = line.split()
    numbers = sum(bool(_NUMBER.match(word)) for word in words)
    return (numbers >= 2 and 2 * numbers >= len(words)) or bool(re.search(r"\S {2,}\S", line))


def split(lines: list[str]) -> list[list[str]]:
    rows, cells = [], 0
    for line in lines:
        limits.check(len(line), limits.MAX_CELL_LENGTH, limits.gettext_noop("characters in one line"))
        rows.append(_fields(line))
        cells += len(rows[-1])
        limits.check(cells, limits.MAX_CELLS, limits.gettext_noop("cells"))
    widths = Counter(len(row) for row in rows if _holds_numbers(row))
    width = max(widths, key=lambda count: (widths[count], count), default=0)
    rows = [row if _holds_numbers(row) else _names(line, row, width) for line, row in zip(lines, rows, strict=True)]
    spans = _spans(rows, max(widths, default=0))
    return [_placed(row, spans) for row in rows]


def _fields(line: str) -> list[_Field]:
    if BALANCE_LINE.fullmatch(line):
        return [_Field(0, len(line), line.strip())]
    fields: list[_Field] = []
    for token in _TOKEN.finditer(line):
        last = fields[-1] if fields else None
        if last and _belongs_to(token[0], last.text, token.start() - last.end):
            fields[-1] = _Field(last.start, token.end(), line[last.start : token.end()])
        else:
            fields.append(_Field(token.start(), token.end(), token[0]))
    if len(line) < 2000 and _holds_numbers(fields) and _HEADINGS.fullmatch(line):
        return _phrases(line)
    return fields


def _phrases(line: str) -> list[_Field]:
    return [_Field(found.start(), found.end(), found[0]) for found in _PHRASE.finditer(line)]


def _belongs_to(token: str, before: str, gap: int) -> bool:
    is_number = before[-1].isdigit() and not before[0].isalpha() and ":" not in before
    if is_number and token[0] not in "0123456789-+" and _is_unit(token):
        return True
    if before.startswith(("S ", "N ", "G ", "ST,")) and _is_unit(token) and not token.isdigit():
        return True
    numbered = before[0].isalpha() and before[-1].isalpha() and token.isdigit() and len(token) < 3
    if gap == 1 and numbered:
        return before.lower() not in ("up", "down", "rising", "falling")
    named = token[0] in "([/" or before.endswith("/")
    return gap == 1 and (named or bool(_DATE.fullmatch(before) and _TIME.fullmatch(token)))


@lru_cache(maxsize=1024)
def _is_unit(text: str) -> bool:
    try:
        return len(text) < 9 and bool(unit(text))
    except Refusal:
        return False


def _holds_numbers(row: list[_Field]) -> bool:
    return any(_NUMBER.match(field.text.strip('"')) or BALANCE_LINE.fullmatch(field.text) for field in row)


def _names(line: str, words: list[_Field], width: int) -> list[_Field]:
    """Column names may hold single spaces themselves: "Set point" is one."""
    phrases = _phrases(line)
    joined: list[_Field] = []
    for word in words:
        if joined and (word.text[0].islower() or (joined[-1].text, word.text) == ("Date", "Time")):
            joined[-1] = _Field(joined[-1].start, word.end, line[joined[-1].start : word.end])
        else:
            joined.append(word)
    uncommented = words[1:] if words and words[0].text == "#" else words
    fitting = (names for names in (phrases, words, uncommented, joined) if len(names) == width)
    return next(fitting, words if len(phrases) == 1 and len(joined) > width else phrases)


def _spans(rows: list[list[_Field]], width: int) -> list[tuple[int, int]]:
    """Where each column lies on the line, if the full rows are aligned."""
    full = [row for row in rows if len(row) == width and _holds_numbers(row)]
    spans = [(min(row[n].start for row in full), max(row[n].end for row in full)) for n in range(width)]
    return spans if all(spans[n][1] < spans[n + 1][0] for n in range(width - 1)) else []


def _placed(row: list[_Field], spans: list[tuple[int, int]]) -> list[str]:
    """A row with gaps keeps each field under its column."""
    texts = [field.text.strip('"') for field in row]
    if len(row) >= len(spans) or len(spans) > 100:
        return texts
    places = [[n for n, (start, end) in enumerate(spans) if field.start < end and start < field.end] for field in row]
    if any(len(place) != 1 for place in places) or len({place[0] for place in places}) < len(row):
        return texts
    by_column = {place[0]: text for place, text in zip(places, texts, strict=True)}
    return [by_column.get(n, "") for n in range(len(spans))]

"""A cell that holds a number, taken apart. Its decimal mark is settled later, with the whole table in view."""

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from metrology import Refusal
from metrology.units.angles import angle_text
from sheets.formats.spaced import BALANCE_STATUS
from sheets.readings.codes import current_of, is_code
from sheets.readings.symbols import could_be_symbol, listed_symbol
from sheets.readings.vocabulary import GAP, POINT, Role, direction_of, role_of, words
from sheets.table import Cell, Kind

_TYPOGRAPHY = {
    **{code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)},  # full-width forms
    **dict.fromkeys(map(ord, "−–—‐‑"), ord("-")),
    **dict.fromkeys(map(ord, "’ʼ"), ord("'")),
}
_FIGURE = re.compile(
    rf"(?P<status>{BALANCE_STATUS}(?=[ +-]) ?|(?:ST|US),(?:(?:GS|NT|TR),? ?)?)?(?P<sign>[-+]?) ?"
    r"(?P<digits>[1-9][0-9]{0,2}(?:[ '][0-9]{3})+(?![0-9])(?:[.,][0-9]+(?: [0-9]{1,3})*)?"
    r"|[0-9]+[.,](?:[0-9]{3} )+[0-9]{1,4}|[.,]?[0-9][0-9.,]*)"
    r"(?:\[(?P<auxiliary>[0-9])\])?(?P<exponent>[eE][-+]?[0-9]{1,3})?(?P<minus>-$)? ?(?P<rest>.*)"
)
_WELL_FORMED = re.compile(
    r"[0-9]*[.,]?[0-9]*|[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?|[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?"
)
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_WHEN = re.compile(r"[0-9]{1,4}([-/.])\w{1,3}\1[0-9]{2,4}([ T,].*)?|[0-9]{1,2}:[0-9]{2}.*")
_RUN = re.compile(r"(#\d+|\(\d\)|(?![IOilo])[A-Za-z][-_ ]?\d+|\d+(st|nd|rd|th|er|re|e|ª|º))([ (\[/,]+[^\d ,].*)?")
# With degrees, or with primes: 5' 3" may be feet and inches.
_SEXAGESIMAL = re.compile(r"^[-+]? ?[0-9]+ ?[°º′] ?[0-9]")
_NAME = re.compile(r"[^\W\d_]{2,}[ ,]*[(\[%°#]|(?:[^\d]*?[^\W\d_]){4}")


class Figure(NamedTuple):
    sign: str
    digits: str  # with points and commas as typed
    exponent: str = ""
    unit: str = ""
    direction: str | None = None
    codes: str = ""  # what a balance or a meter printed with it, such as "S D" or "DC"
    stored: bool = False  # a workbook's number, whose point is a decimal point
    grouped: bool = False  # by spaces or apostrophes, so that a point or comma is the decimal mark

    @property
    def either_way(self) -> str | None:
        """The point or comma that could mark decimals or thousands, as in 1,000."""
        if self.stored or self.grouped or self.exponent or not _EITHER_WAY.fullmatch(self.digits):
            return None
        return self.digits[-4]

    @property
    def mark(self) -> str | None:
        """The decimal mark that this figure alone proves."""
        marks = [character for character in self.digits if character in ".,"]
        if self.stored or self.either_way or not marks:
            return None
        return marks[-1] if marks.count(marks[-1]) == 1 else other_mark(marks[-1])

    def text(self, mark: str | None = None) -> str:
        """Decimal text with a point. `mark` matters only where the figure can be read either way."""
        mark = (mark or self.either_way) if self.either_way else self.mark or "."
        return self.sign + self.digits.replace(other_mark(mark or "."), "").replace(",", ".") + self.exponent


def other_mark(mark: str) -> str:
    return "," if mark == "." else "."


def tidy(text: str) -> str:
    """Without the characters that only look like others, or like nothing."""
    if not text.isascii():
        text = "".join(c for c in text.translate(_TYPOGRAPHY) if unicodedata.category(c) != "Cf")
        text = unicodedata.normalize("NFC", text)
    return " ".join(text.split())


def figure_of(cell: Cell) -> Figure | None:
    if cell.kind is Kind.NUMBER:
        unit = listed_symbol(cell.unit) or (cell.unit if could_be_symbol(cell.unit) else "")
        return Figure("-" * cell.text.startswith("-"), cell.text.lstrip("-"), unit=unit, stored=True)
    return typed_figure(cell.text) if cell.kind is Kind.TEXT and len(cell.text) < 100 else None


@lru_cache(maxsize=65536)
def typed_figure(typed: str) -> Figure | None:
    text = tidy(typed).removeprefix("'")
    if bracketed := re.fullmatch(r"\(([0-9][0-9.,' ]*[.,][0-9]+|[0-9]{2,})\)(.*)", text):
        text = f"-{bracketed[1]}{bracketed[2]}"  # as accounting formats write a negative number
    if _SEXAGESIMAL.search(text):
        return _angle(text)
    if not (parts := _FIGURE.fullmatch(text)):
        return _named_point(text)
    digits = re.sub("[ ']", "", parts["digits"])
    if not _WELL_FORMED.fullmatch(digits) or (parts["minus"] and parts["sign"]):
        return None
    if parts["status"] and parts["rest"].startswith(("(", "[")):
        return None  # the heading "N 1 [g]"
    rest, codes, direction = _after_the_number(parts["rest"])
    unit = listed_symbol(rest) or listed_symbol(rest.strip("()[]")) or ""
    if rest and not unit:
        set_apart = f" {rest}" in text or rest in "\"'" or rest in ("lbs", "HRC")
        if not (set_apart and could_be_symbol(rest) and role_of(rest) is Role.UNKNOWN) or digits.endswith("."):
            return None
        unit = rest
    sign = "-" if parts["sign"] == "-" or parts["minus"] else ""
    digits += parts["auxiliary"] or ""  # a verified balance prints its last digit in brackets
    grouped = bool(re.search("[ ']", parts["digits"]))
    codes = " ".join(filter(None, [(parts["status"] or "").strip(), codes, current_of(rest)]))
    return Figure(sign, digits, parts["exponent"] or "", unit, direction, codes, grouped=grouped)


def _after_the_number(text: str) -> tuple[str, str, str | None]:
    """The unit, the codes and the direction in such text as "g ? N", "DC mV" or "bar ↑"."""
    words, codes, direction = text.replace("↑", " ↑").replace("↓", " ↓").split(), [], None
    if words and words[0] in ("AC", "DC"):
        codes.append(words.pop(0))
    while words:
        is_gauge = words[-1] == "G" and listed_symbol(" ".join(words))  # "bar G" is no gross weight
        if is_code(words[-1]) and (len(words) > 1 or words == ["?"]) and not is_gauge:
            codes.append(words.pop())
        elif not direction and not listed_symbol(" ".join(words)) and (direction := direction_of(words[-1])):
            words.pop()
        else:
            break
    return " ".join(words), " ".join(codes), direction


def _angle(text: str) -> Figure | None:
    with suppress(Refusal):
        if degrees := angle_text(text, spaced=False):
            return Figure("-" * degrees.startswith("-"), degrees.lstrip("-"), unit="°", stored=True)
    return None


def _named_point(text: str) -> Figure | None:
    """A point written with a word, as in "Nominal 10 mm" or "Point 1 (10 mm)"."""
    parts = re.fullmatch(
        r"([^\W\d_][^(:=]*?) ?(?:[(:=] ?| )((?:[-+] ?)?[0-9][0-9.,]* ?[^\s\d()\[/][^\s\d()]*)\)?", text
    )
    if parts and (role_of(parts[1]) is Role.NOMINAL or POINT.only(parts[1])) and not re.search(r"\d \d", text):
        figure = typed_figure(parts[2])
        return figure if figure and listed_symbol(figure.unit) else None
    return None


def is_gap(text: str) -> bool:
    """What people write where they took no reading."""
    return not tidy(text).strip("-/._?* ") or (GAP.only(text) and not any(map(str.isdigit, text)) and text[0] != "#")


def is_time(text: str) -> bool:
    """A date, a time of day, or both."""
    return bool(_WHEN.fullmatch(text))


def is_mistyped(text: str) -> bool:
    """More digits than letters, and neither a date nor a column's name such as "R1", "1st" or "RH (%) #4711"."""
    text = tidy(text)
    digits, letters = sum(map(str.isdigit, text)), sum(map(str.isalpha, text))
    if is_time(text) or _RUN.fullmatch(text) or _NAME.match(text):
        return False
    return digits > 0 and (digits > letters or bool(re.fullmatch(r"[0-9oli]+", words(text).replace(" ", ""))))

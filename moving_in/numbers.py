"""A file's numbers as decimal text. The numbers that can be read one way only say which decimal mark it uses."""

import re
from collections.abc import Sequence

from django.utils.translation import gettext as _

from sheets import Cell, Choice, Kind, Question

MARKS = {"point": ".", "comma": ","}
_FIGURE = re.compile(r"[±]?\s*([+\-−–]?[0-9.,][0-9.,'’\s]*(?:[eE][+-]?[0-9]+)?)\s*([^0-9\s].*)?", re.DOTALL)
_TWO_WAYS = re.compile(r"[+\-−–]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"([+\-−–]?[1-9][0-9]{0,2}([.,'’])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)([.,])([0-9]*))?")
_END = r"[+\-−–]?(?:[0-9]+(?:[.,'’][0-9]+| [0-9]{3})*|[.,][0-9]+)"
_UNIT = r"[^0-9\s.…~\-−–—]"
_SPAN = re.compile(
    rf"\(?(?P<low>{_END}) ?(?P<low_unit>{_UNIT}[^0-9]*?)?? ?(?:\.{{2,3}}|to|bis|[à…~÷\-−–—]) ?"
    rf"(?P<high>{_END})\)? ?(?P<unit>{_UNIT}.*)?"
)
_BOTH_WAYS = re.compile(rf"(?:±|\+/?-) ?({_END} ?(?:{_UNIT}.*)?)")


def split_span(text: str) -> tuple[str, str] | None:
    """The two ends of "0-150 mm" or "±10 V", each with its unit."""
    if len(text) > 100:
        return None
    if both := _BOTH_WAYS.fullmatch(text):
        return f"-{both[1]}", both[1]
    if span := _SPAN.fullmatch(text):
        units = span["low_unit"] or span["unit"] or "", span["unit"] or span["low_unit"] or ""
        return f"{span['low']} {units[0]}".strip(), f"{span['high']} {units[1]}".strip()
    return None


def split_figure(text: str) -> tuple[str, str]:
    """The number, and the unit that is written after it."""
    found = _FIGURE.fullmatch(text[:100])
    return (found[1].strip(), found[2] or "") if found and len(text) <= 100 else (text, "")


class Numbers:
    def __init__(self, cells: Sequence[Cell], answer: str, separator: str | None) -> None:
        figures = [split_figure(cell.text.strip())[0] for cell in cells if cell.kind is Kind.TEXT]
        self.seen = {mark for figure in figures if (mark := _decimal_mark(figure))}
        self.answer = MARKS.get(answer)
        # Semicolons part the cells where the comma is the decimal mark, and there 1.000 is a thousand.
        self.usual = {"."} if separator != ";" else set()

    def plain(self, cell: Cell, figure: str) -> str:
        """Without marks between thousands, and with a point."""
        if cell.kind is not Kind.TEXT:
            return figure
        if two_ways := _TWO_WAYS.fullmatch(figure):
            mark = two_ways[1]
            if not self.answer and (self.seen or self.usual) != {mark}:
                raise _question(cell, figure, mark)
            return figure.replace(mark, "." if (self.answer or mark) == mark else "")
        if grouped := _GROUPED.fullmatch(figure):
            return grouped[1].replace(grouped[2], "") + (f".{grouped[4]}" if grouped[4] else "")
        return figure.replace(",", ".") if figure.count(",") == 1 and "." not in figure else figure


def _decimal_mark(figure: str) -> str | None:
    if _TWO_WAYS.fullmatch(figure):
        return None
    if grouped := _GROUPED.fullmatch(figure):
        return grouped[3]
    return next((mark for mark in ".," if re.search(rf"[{mark}][0-9]", figure)), None)


def _question(cell: Cell, figure: str, mark: str) -> Question:
    detail = _("Cell %(cell)s: “%(text)s” can be read two ways. Say which decimal mark the file uses.")
    labels = {"point": _("a point: %s"), "comma": _("a comma: %s")}
    choices = (
        Choice(name, labels[name] % figure.replace(mark, "." if sign == mark else "")) for name, sign in MARKS.items()
    )
    return Question(detail % {"cell": cell.address, "text": figure}, cell.address, "decimal_mark", choices)

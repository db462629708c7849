"""Figures as people type or paste them into a calculator. Each reader gives decimal text, or raises `Refusal`."""

import re
from decimal import Decimal

from django.utils.translation import gettext as _

from metrology import Refusal, rounding
from metrology.decimal_text import decimal_text
from metrology.schema import DECIMAL_PATTERN, MAX_NUMBER_LENGTH

MOST_ROWS = 500
_SURELY_A_DECIMAL_COMMA = re.compile(r"(?<![0-9])0,[0-9]|[0-9],([0-9]{1,2}|[0-9]{4,})(?![0-9])")


def number(text: str) -> str:
    return text if len(text) <= MAX_NUMBER_LENGTH and DECIMAL_PATTERN.fullmatch(text) else decimal_text(text)


def numbers(text: str) -> list[str]:
    return [number(word) for word in _words(text)]


def whole(text: str) -> int:
    if not re.fullmatch("[0-9]{1,20}", text):
        raise Refusal("", _("Write a whole number, like 1."))
    return int(text)


def probability(text: str) -> str:
    percent = Decimal(number(text.removesuffix("%").strip()))
    # 0.95 is far more often a slip for 95 % than a wish for 0.95 %.
    if not 1 <= percent < 100:
        raise Refusal("", _("Write a percentage from 1 to below 100, like 95."))
    return rounding.plain(percent.scaleb(-2))


def table(text: str) -> list[list[str]]:
    """A row a line, all of one length. A first line without a digit is taken for headings."""
    lines = [line.strip(" ") for line in text.splitlines() if line.strip()]
    lines = lines if any(map(str.isdigit, lines[0])) or len(lines) == 1 else lines[1:]
    if len(lines) > MOST_ROWS:
        raise Refusal("", _("This page takes at most %d rows.") % MOST_ROWS)
    cells = [re.split("[\t;]", line.rstrip("\t;")) if re.search("[\t;]", line) else _words(line) for line in lines]
    written = " ".join(cell for row in cells for cell in row)
    has_commas = "." not in written and _SURELY_A_DECIMAL_COMMA.search(written)
    rows: list[list[str]] = []
    for place, row in enumerate(cells, 1):
        try:
            rows.append([decimal_text(cell.replace(",", ".") if has_commas else cell) for cell in row])
        except Refusal as refusal:
            raise Refusal("", in_row(place, refusal.detail)) from None
        if len(row) != len(rows[0]):
            raise Refusal("", in_row(place, _("Every row needs as many numbers as the first, %d.") % len(rows[0])))
    return rows


def in_row(place: int, detail: str) -> str:
    return _("Row %(row)d: %(detail)s") % {"row": place, "detail": detail}


def _words(text: str) -> list[str]:
    """A comma parts numbers where a space follows it, or where they have decimal points."""
    words = [word.removesuffix(",") for word in re.split(r"[ \t\r\n;]+", text)]
    listed = [word.split(",") if all("." in part for part in word.split(",")) else [word] for word in words if word]
    return [each for parts in listed for each in parts]

"""Reading a column of dates. One date that can only be day first, or month first, settles the whole column."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta

from metrology.language import gettext as _
from sheets.problems import Choice, Question, Unreadable
from sheets.table import Cell

ORDERS = ("dmy", "mdy", "ymd")

# How a month's name begins in English, German, French, Spanish and Russian, without accents.
_MONTHS = (
    "jan ene янв", "feb fev фев", "mar mrz maer мар", "apr avr abr апр", "may mai маи мая", "jun juin июн",
    "jul juil июл", "aug aou ago авг", "sep set сен", "oct okt окт", "nov ноя", "dec dez dic дек",
)  # fmt: skip
_TIME = re.compile(r"(t|,? )\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|gmt|[+-]\d\d(:?\d\d)?)?$")
_FILLERS = frozenset(
    {"st", "nd", "rd", "th", "er", "de", "del", "of", "г", "года", "年", "月", "日"}
    | {day[:end] for day in ("monday", "tuesday", "wednesday", "thursday", "friday") for end in (3, None)}
    | {"sat", "saturday", "sun", "sunday"}
)
_SERIALS = range(20_000, 80_000)  # a spreadsheet's day numbers from 1954 to 2119
_FIRST_YEAR_OF_TWO_DIGITS = 1969  # POSIX


def parse_dates(cells: Sequence[Cell], order: str | None = None) -> list[date | Unreadable | None]:
    """For each cell its date, None if it is empty, or the reason why it is no date, so that all can be listed.

    Raises a Question for the option `date_order` where day and month could be either way round.
    """
    choices = {"dmy": _("day first"), "mdy": _("month first"), "ymd": _("year first")}
    if order is not None and order not in ORDERS:
        detail = _("“%(order)s” is not an order of day, month and year.") % {"order": order}
        raise Question(detail, None, "date_order", (Choice(*choice) for choice in choices.items()))
    meanings = [_meanings(cell.text) for cell in cells]
    possible = {order} if order else set(ORDERS)
    for meaning in meanings:
        if meaning and not order:
            possible &= set(meaning)
    if "ymd" in possible and len(possible) > 1:
        possible.remove("ymd")  # A year of two digits seldom comes first: only where nothing else fits.
    results: list[date | Unreadable | None] = []
    for cell, meaning in zip(cells, meanings, strict=True):
        fitting = {name: day for name, day in meaning.items() if name in (possible or ORDERS)}
        names = {"cell": cell.address, "text": cell.text[:40]}
        if len(set(fitting.values())) > 1:
            detail = _("Cell %(cell)s: “%(text)s” can be read as more than one date. Say which comes first.") % names
            options = (Choice(name, f"{choices[name]}: {day.isoformat()}") for name, day in fitting.items())
            raise Question(detail, cell.address, "date_order", options)
        if fitting or not cell.text.strip():
            results.append(next(iter(fitting.values()), None))
        else:
            detail = _("Cell %(cell)s: “%(text)s” is not a date. Write year, month and day, like 2025-03-31.") % names
            results.append(Unreadable(detail, cell.address))
    return results


def _meanings(typed: str) -> dict[str, date]:
    """The date under each order that gives one."""
    text = "".join(c for c in unicodedata.normalize("NFKD", typed[:80].casefold()) if not unicodedata.combining(c))
    text = _TIME.sub("", " ".join(text.split()))
    if re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", text) and int(text[:5]) in _SERIALS:
        return dict.fromkeys(ORDERS, date(1899, 12, 30) + timedelta(days=int(text[:5])))
    if re.fullmatch(r"(19|20)[0-9]{6}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = [part for part in re.findall(r"[0-9]+|[^\W0-9_]+", text) if part not in _FILLERS]
    if len(parts) != 3:
        return {}
    first, second, third = parts
    if len(first) == 4 and first.isdigit():
        arrangements = dict.fromkeys(ORDERS, (first, second, third))
    elif first.isalpha():
        arrangements = dict.fromkeys(ORDERS, (third, first, second))
    elif second.isalpha():
        arrangements = dict.fromkeys(ORDERS, (third, second, first))
    else:
        arrangements = {"dmy": (third, second, first), "mdy": (third, first, second), "ymd": (first, second, third)}
    found = {}
    for order, (year, month, day) in arrangements.items():
        with suppress(ValueError, OverflowError):
            found[order] = date(_year(year), _month(month), int(day))
    return found


def _year(text: str) -> int:
    if len(text) == 2:
        return _FIRST_YEAR_OF_TWO_DIGITS + (int(text) - _FIRST_YEAR_OF_TWO_DIGITS) % 100
    if len(text) != 4 or int(text) < 1900:
        raise ValueError(text)
    return int(text)


def _month(text: str) -> int:
    named = (number for number, starts in enumerate(_MONTHS, 1) if text.startswith(tuple(starts.split())))
    return next(named, 0) or int(text)

"""What a workbook shows for a stored value: the digits of its number format, and the letters of its font."""

import math
import re
import struct
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from sheets.table import Content, Kind

# ECMA-376 18.8.30. Only what bears on digits, and whether it is a date or a time, is kept.
BUILT_IN_FORMATS = {
    **dict.fromkeys((2, 4, 7, 8, 39, 40, 43, 44), "0.00"),
    **dict.fromkeys((14, 15, 16, 17, 22, *range(27, 32), 36, *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 34, 35, 45, 46, 47), "hh:mm:ss"),
    **{9: "0%", 10: "0.00%", 11: "0.00E+00", 48: "##0.0E+0"},
}
_LATIN, _GREEK = "abcdefghiklmnopqrstuwxyzDFGLPQSWY", "αβχδεφγηικλµνοπθρστυωξψζΔΦΓΛΠΘΣΩΨ"
_SYMBOL = str.maketrans(_LATIN, _GREEK)
# Text pasted from Word keeps Symbol's characters in the private-use area, whatever the font.
_PRIVATE = {0xF000 + code: chr(code).translate(_SYMBOL) for code in (*range(0x20, 0x7F), 0xB0, 0xB1)}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[\$([^\]-]*)[^\]]*\]|\[(?![hms]+\])[^\]]*\]', re.IGNORECASE)
_NOISE = re.compile(r"(0{6,}|9{6,})[0-9]{1,5}$")


class Format(NamedTuple):
    kind: Kind = Kind.NUMBER
    places: int = 0
    whole_digits: int = 1
    scientific: bool = False
    percent: bool = False
    unit: str = ""


def in_font(text: str, font: str) -> str:
    """In the Symbol font "m" shows as µ and "W" as Ω: read as typed, micrograms would be milligrams."""
    if font.strip("'\" ").lower() in ("symbol", "symbol mt", "symbolmt", "standard symbols ps"):
        text = text.translate(_SYMBOL)
    return text if text.isascii() else text.translate(_PRIVATE)


@lru_cache(maxsize=1024)
def number_format(code: str) -> Format:
    """An Excel format code. Its first section, for positive numbers, stands for all."""
    first = re.match(r'(?:"[^"]*"|\\.|[^;])*', code[:255])
    section = first[0] if first else ""
    bare = re.sub("general|standard", "#", _LITERAL.sub("", section), flags=re.IGNORECASE)
    if not re.search("[0#?@]", re.sub(r"s\.0+", "s", bare)) and re.search("[ymdhs]", bare, re.IGNORECASE):
        is_time = re.search("[hs]", bare, re.IGNORECASE) and not re.search("[yd]", bare, re.IGNORECASE)
        return Format(Kind.TIME if is_time else Kind.DATE)
    digits = re.search(r"([0#?,]*[0#?]|(?=\.))(?:\.([0#?]*))?(,*)(E[+-])?", bare, re.IGNORECASE)
    if not digits or "/" in bare:
        return Format()
    unit = "".join("".join(parts) for parts in _LITERAL.findall(section)).strip(" ()+-")
    percent = "%" in bare
    return Format(
        places=(digits[2] or "").count("0"),
        whole_digits=digits[1].count("0"),
        scientific=bool(digits[4]),
        percent=percent,
        # Commas after the digits show thousands, so the unit is not that of the stored number.
        unit="%" if percent else "" if digits[3] else unit,
    )


def shown(value: float, style: Format, *, calculated: bool = False, from_1904: bool = False) -> Content:
    """The digits displayed, and more where more are stored."""
    if not math.isfinite(value):
        return Content("#NUM!", Kind.ERROR)
    if style.kind is not Kind.NUMBER and 0 <= value < 2_900_000:
        return _moment(value, style.kind, from_1904)
    number = _typed(value, calculated).scaleb(2 if style.percent else 0).normalize()
    places = style.places - (number.adjusted() if style.scientific else 0)
    text = f"{abs(number):.{max(places, -int(number.as_tuple().exponent), 0)}f}"
    padding = "0" * (style.whole_digits - len(text.partition(".")[0]))
    return Content(("-" if number < 0 else "") + padding + text, Kind.NUMBER, style.unit)


def _typed(value: float, calculated: bool) -> Decimal:
    """The decimal behind a float. A spreadsheet keeps 15 digits, and what lies beyond is binary noise."""
    if value.is_integer() and abs(value) < 2**53:
        return Decimal(int(value))
    number = Decimal(f"{value:.15g}")
    digits = "".join(map(str, number.as_tuple().digits))
    if len(digits) < 13:
        return number
    short = f"{value:.7g}"
    if abs(value) < 1e38 and Decimal(f"{struct.unpack('f', struct.pack('f', float(short)))[0]:.15g}") == number:
        return Decimal(short)  # a logger's single-precision number
    if calculated and (noise := _NOISE.search(digits)):
        return Decimal(f"{value:.{noise.start() + 3}g}")  # 10.02 - 10 is stored as 0.0199999999999996
    return number


def _moment(days: float, kind: Kind, from_1904: bool) -> Content:
    seconds = round(days * 86400)
    if kind is Kind.TIME and days < 366:
        return Content(f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}", Kind.TIME)
    # Excel counts a 29 February 1900 that never was.
    start = "1904-01-01" if from_1904 else "1899-12-31" if days < 60 else "1899-12-30"
    return iso_moment((datetime.fromisoformat(start) + timedelta(seconds=seconds)).isoformat())


def iso_moment(text: str) -> Content:
    return Content(text[:19].replace("T", " ").removesuffix(" 00:00:00"), Kind.DATE)

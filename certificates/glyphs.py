"""Whether the fonts can print all that a certificate says. The renderer would only log it, and draw a box."""

import html
import io
import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import lru_cache

from django.utils.translation import gettext as _
from fontTools.ttLib import TTFont, TTLibError

from calibration.evaluation.setting import Json
from certificates import preferences
from certificates.document import certificate_html
from certificates.rendering import FONTS, RenderingFailed, stored_asset

# Those that every style of text falls back on.
_ALWAYS_THERE = ("font:STIXGeneral", "font:DejaVuSans")
_MOST_NAMED = 8


def why_unprintable(snapshot: Json) -> str:
    return why_fonts_fail(snapshot, snapshot["look"], lambda: certificate_html(snapshot, with_charts=False))


def why_not_printable(text: str) -> str:
    """For words that are being typed, with the fonts that the lab has now."""
    return why_fonts_fail({"": text}, preferences.look(), lambda: html.escape(text))


def why_fonts_fail(snapshot: Json, look: Json, pages: Callable[[], str]) -> str:
    """Empty if every character can be printed. The fonts of the machine do not count: another host may lack them."""
    try:
        known = [_characters(font) for font in (*_ALWAYS_THERE, *look["fonts"])]
    except (LookupError, OSError, TTLibError) as error:
        return str(RenderingFailed(error))
    missing = set("".join(_texts(snapshot))).difference("\n\r\t", *known)
    if not missing:
        return ""
    # A snapshot holds more than is printed.
    text = html.unescape(re.sub("<[^>]*>", " ", pages()))
    if not (places := sorted(text.index(character) for character in missing if character in text)):
        return ""
    around = re.sub("[ \n\r\t]+", " ", text[max(places[0] - 25, 0) : places[0] + 25]).strip()
    names = {
        "characters": ", ".join(_named(text[place]) for place in places[:_MOST_NAMED]),
        "around": "".join(character if character.isprintable() else "□" for character in around),
    }
    message = _(
        "No font can print %(characters)s, as in “…%(around)s…”. Change the text, or have an administrator add a font"
        " in the certificate settings."
    )
    return message % names


def _named(character: str) -> str:
    code = f"U+{ord(character):04X}"
    return code if unicodedata.category(character).startswith("C") else f"{character} ({code})"


def _texts(part: object) -> Iterator[str]:
    if isinstance(part, str):
        yield part
    elif isinstance(part, dict):
        yield from part
        yield from _texts([value for name, value in part.items() if name not in ("calculations", "calculation")])
    elif isinstance(part, list):
        for each in part:
            yield from _texts(each)


@lru_cache(maxsize=16)
def _characters(font: str) -> frozenset[str]:
    content = FONTS[font].read_bytes() if font in FONTS else stored_asset(font)
    return frozenset(chr(code) for code in TTFont(io.BytesIO(content), lazy=True).getBestCmap() if code >= 32)

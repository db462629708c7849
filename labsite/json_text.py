"""Reading JSON from outside without losing a digit or letting through what cannot be stored."""

import json
import re
from collections.abc import Callable
from decimal import Decimal
from gettext import gettext as _
from typing import Any

from metrology import Refusal

MAX_DEPTH = 40
_LONGEST_NUMBER = 80
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_SUSPECT_ESCAPE = re.compile(r"\\u(0000|[dD][89a-fA-F])")


def float_or_text(written: str) -> float | str:
    """A float where one holds all that was written; else the text, which calculations take as an exact decimal."""
    number = float(written)
    if repr(number) == written:
        return number
    comparable = len(written.lower().partition("e")[2]) <= 5
    return number if comparable and Decimal(repr(number)) == Decimal(written) else written


def read_json(content: bytes, fraction: Callable[[str], Any] = float_or_text) -> Any:
    """`fraction` receives each number that has a point or an exponent, as written."""
    try:
        text = content.decode("utf-8-sig")
        value = json.loads(
            text, parse_float=fraction, parse_int=_whole, parse_constant=_NotANumber, object_pairs_hook=_object
        )
    except UnicodeDecodeError:
        raise Refusal("request", _("this is not UTF-8 text; save or send it as UTF-8")) from None
    except json.JSONDecodeError as error:
        place = {"cause": error.msg.removesuffix(" at"), "line": error.lineno, "column": error.colno}
        raise Refusal("request", _("this is not JSON: %(cause)s at line %(line)d, column %(column)d") % place) from None
    except RecursionError:
        raise _too_deep() from None
    _check(value, (), _SUSPECT_ESCAPE.search(text) is not None)
    return value


class _NotANumber:
    """Stands where NaN or Infinity was written, until the field's name is known."""

    def __init__(self, word: str) -> None:
        self.word = word


def _whole(written: str) -> int | str:
    return int(written) if len(written) <= _LONGEST_NUMBER else written


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if _UNSTORABLE.search(name):
            raise Refusal("request", _("a field's name holds a NUL or half of a surrogate pair; remove it"))
        if name in fields:
            raise Refusal(name or "request", _("this field is given twice; keep one"))
        fields[name] = value
    return fields


def _check(value: Any, path: tuple[str | int, ...], check_text: bool) -> None:
    if isinstance(value, dict | list):
        if len(path) >= MAX_DEPTH:
            raise _too_deep()
        for key, part in value.items() if isinstance(value, dict) else enumerate(value):
            if type(part) is not float:
                _check(part, (*path, key), check_text)
    elif isinstance(value, _NotANumber):
        raise Refusal(_dotted(path), _("%s is not a number; give a finite one") % value.word)
    elif check_text and isinstance(value, str) and _UNSTORABLE.search(value):
        raise Refusal(_dotted(path), _("this text holds a NUL or half of a surrogate pair; remove it"))


def _dotted(path: tuple[str | int, ...]) -> str:
    return ".".join(map(str, path)) or "request"


def _too_deep() -> Refusal:
    return Refusal("request", _("lists and objects can be nested at most %d deep") % MAX_DEPTH)

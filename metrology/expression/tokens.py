"""The words of a model equation: numbers, names and signs."""

import re
from typing import Literal, NamedTuple

from metrology.expression.tree import FUNCTIONS
from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.schema import MAX_NUMBER_LENGTH

MAX_NAME_LENGTH = 64
PI_SPELLINGS = ("pi", "π")

_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+\-−]?([0-9]+))?")
_SIGNS = {sign: sign for sign in "+-*/(),"} | {"^": "**", "−": "-", "×": "*", "·": "*", "⋅": "*", "÷": "/"}


class Token(NamedTuple):
    kind: Literal["number", "name", "sign", "end"]
    text: str
    start: int
    end: int


def is_name(text: str) -> bool:
    """Whether an input may be called this: letters of any script, digits and _, and no function's name."""
    return (
        0 < len(text) <= MAX_NAME_LENGTH
        and text[0].isidentifier()
        and (text.isidentifier() if text.isascii() else all(map(_continues_name, text)))
        and text not in FUNCTIONS
        and text not in PI_SPELLINGS
    )


def _continues_name(character: str) -> bool:
    # Unicode lets a name hold the middle dot, which here multiplies, and not the subscript digits of x₁.
    return character not in _SIGNS and (("x" + character).isidentifier() or "₀" <= character <= "₉")


def tokens(text: str, field: str) -> list[Token]:
    found = []
    start = 0
    while start < len(text):
        character, end = text[start], start + 1
        if text.startswith("**", start):
            end += 1
            found.append(Token("sign", "**", start, end))
        elif character in _SIGNS:
            found.append(Token("sign", _SIGNS[character], start, end))
        elif number := _NUMBER.match(text, start):
            end = number.end()
            if end - start > MAX_NUMBER_LENGTH or len(number[1] or "") > 3:
                raise Refusal(field, _("the number at character %d has too many digits") % (start + 1))
            found.append(Token("number", number[0].replace("−", "-"), start, end))
        elif character.isidentifier():
            while end < len(text) and _continues_name(text[end]):
                end += 1
            if end - start > MAX_NAME_LENGTH:
                raise Refusal(field, _("a name may have at most %d characters") % MAX_NAME_LENGTH)
            found.append(Token("name", text[start:end], start, end))
        elif not character.isspace():
            detail = _("%(character)r at character %(at)d is not arithmetic; use numbers, names, + - * / ^ and ( )")
            raise Refusal(field, detail % {"character": character, "at": start + 1})
        start = end
    return [*found, Token("end", "", start, start)]

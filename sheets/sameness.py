"""When two spellings are the same name: case, spacing and accents do not count, in any form, import or search.

PostgreSQL has a copy of `key_of` (`audit.keys`), so a change here needs a migration that renews it and its indexes.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import TypeVar

Record = TypeVar("Record")

# Before decomposition, which would turn ´ into a space and an accent.
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("’‘‚‛ʼʻ`´′", "'") | dict.fromkeys("“”„‟«»″", '"') | dict.fromkeys("‐‑‒–—―−", "-")
)
# Latin letters that Unicode does not decompose, as they are typed on a keyboard that lacks them.
_PLAIN_LETTERS = str.maketrans(
    {"æ": "ae", "œ": "oe", "þ": "th", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "ŧ": "t", "ı": "i"}
)
# Marks are accents on Latin and Greek letters, and Russian writes ё and е alike. Elsewhere a mark makes another
# letter: й is not и, が is not か, and कि is not क.
ACCENTS = r"(?<=[a-z\u0250-\u02af\u03b1-\u03c9])[\u0300-\u036f]+|(?<=\u0435)\u0308+"
_LEADING_ZEROS = re.compile(r"(?<![0-9.,])0+(?=[0-9])")
ASCII_SPACES = " \t\n\r"
# Beyond ASCII: spaces of any width, controls, soft hyphens, marks of direction, and halves of characters.
_UNSEEN = {"Zs", "Zl", "Zp", "Cc", "Cf", "Cs"}


def key_of(*parts: str) -> str:
    """What is left of a name to compare and sort by. A name in parts, such as maker and model, counts as one text."""
    text = "".join(parts)
    if text.isascii():
        return text.encode().lower().translate(None, ASCII_SPACES.encode()).decode().replace("`", "'")
    return _without_accents("".join(map(_plain, unicodedata.normalize("NFC", text))))


def _without_accents(text: str) -> str:
    return unicodedata.normalize("NFC", re.sub(ACCENTS, "", unicodedata.normalize("NFD", text)))


@lru_cache(maxsize=4096)
def _plain(character: str) -> str:
    decomposed = unicodedata.normalize("NFKD", unicodedata.normalize("NFD", character).translate(_TYPOGRAPHY))
    folded = unicodedata.normalize("NFKD", decomposed.casefold()).translate(_TYPOGRAPHY).translate(_PLAIN_LETTERS)
    return _without_accents("".join(filter(_is_seen, folded)))


def _is_seen(character: str) -> bool:
    return character not in ASCII_SPACES if character.isascii() else unicodedata.category(character) not in _UNSEEN


def key_without_zeros(text: str) -> str:
    """0417 and 417 may be two instruments, or one whose zero a spreadsheet dropped. Equal keys here earn a warning."""
    return _LEADING_ZEROS.sub("", key_of(text))


def meant(typed: str, records: Iterable[Record], spelling: Callable[[Record], str] = str) -> list[Record]:
    """Those that are spelt exactly so, or else all that are the same. More than one is a question for a person."""
    same = [record for record in records if key_of(spelling(record)) == key_of(typed)]
    return [record for record in same if spelling(record) == typed] or same

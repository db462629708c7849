"""When two spellings are the same name: case, spacing and accents do not count, in any form, import or search.

Keys are stored in the database, so a change to `key_of` needs a migration that stores them again.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable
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
_ACCENTS = re.compile("(?<=[a-z\u0250-\u02af\u03b1-\u03c9])[\u0300-\u036f]+|(?<=\u0435)\u0308")
_LEADING_ZEROS = re.compile(r"(?<![0-9.,])0+(?=[0-9])")
_UNSEEN_ASCII = dict.fromkeys([*range(33), 127])
# Controls, soft hyphens and marks of direction, and halves of characters.
_UNSEEN = {"Cc", "Cf", "Cs"}


def key_of(*parts: str) -> str:
    """What is left of a name to compare and sort by. A name in parts, such as maker and model, counts as one text."""
    text = "".join(parts)
    if text.isascii():
        return text.lower().translate(_UNSEEN_ASCII).replace("`", "'")
    decomposed = unicodedata.normalize("NFKD", unicodedata.normalize("NFD", text).translate(_TYPOGRAPHY))
    folded = unicodedata.normalize("NFKD", decomposed.casefold()).translate(_TYPOGRAPHY).translate(_PLAIN_LETTERS)
    visible = "".join(each for each in folded if not each.isspace() and unicodedata.category(each) not in _UNSEEN)
    return unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFD", visible)))


def key_without_zeros(text: str) -> str:
    """0417 and 417 may be two instruments, or one whose zero a spreadsheet dropped. Equal keys here earn a warning."""
    return _LEADING_ZEROS.sub("", key_of(text))


def meant(typed: str, records: Iterable[Record], spelling: Callable[[Record], str] = str) -> list[Record]:
    """Those that are spelt exactly so, or else all that are the same. More than one is a question for a person."""
    same = [record for record in records if key_of(spelling(record)) == key_of(typed)]
    return [record for record in same if spelling(record) == typed] or same

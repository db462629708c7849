"""The codes that balances and meters print beside a number: net, gross, tare, unstable, AC, DC."""

import re
from functools import lru_cache
from typing import NamedTuple

NET, GROSS, TARE, OVERLOAD, _UNSTABLE, _PLAIN = "net", "gross", "tare", "overload", "unstable", "plain"
# Mettler Toledo's MT-SICS and Kern's KCP send "S S" or "S D", A&D "ST,GS" or "US,NT", and Sartorius "N1", "G#" or "T1".
_CODES = {
    NET: "N N1 N2 NT NET NETTO",
    GROSS: "G G# GS B B/G GROSS BRUTTO BRUT",
    TARE: "T T1 T2 TR TA PT TARE TARA",
    OVERLOAD: "OL",
    _UNSTABLE: "US SD D ? UNSTABLE",
    _PLAIN: "S SI ST WT STABLE AUTO MANUAL AC DC AC+DC",
}
_MEANINGS = {code: meaning for meaning, codes in _CODES.items() for code in codes.split()}
_METER_STATES = ("HOLD", "REL", "MIN", "MAX", "AVG", "RMS")
_CURRENT = re.compile(r"(?<![^\W\d_])(?:[mµμuk]?[VA])?(AC\+DC|AC|DC)[VAI]?(?![^\W\d_])", re.IGNORECASE)


class Status(NamedTuple):
    """`weight` is NET, GROSS, TARE, OVERLOAD or nothing. `rest` has the words that are no known code."""

    weight: str
    unstable: bool
    rest: str
    is_blank: bool


@lru_cache(maxsize=4096)
def status_of(text: str) -> Status:
    codes = re.findall(r"[^\s,:]+", text)
    meanings = [_MEANINGS.get(code.upper()) for code in codes]
    weight = next((each for each in (OVERLOAD, TARE, GROSS, NET) if each in meanings), "")
    rest = " ".join(code for code, meaning in zip(codes, meanings, strict=True) if not meaning)
    return Status(weight, _UNSTABLE in meanings, rest, not codes)


def is_code(word: str) -> bool:
    return (word.isupper() or word == "?") and (word in _MEANINGS or word in _METER_STATES)


@lru_cache(maxsize=4096)
def current_of(text: str) -> str:
    """AC or DC, from such text as "mV DC", "VAC" or "DCV"."""
    return found[1].upper() if (found := _CURRENT.search(text[:200])) else ""

"""A column's heading, taken apart into what it names and its unit."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from sheets.readings.figures import tidy
from sheets.readings.symbols import could_be_symbol, listed_symbol, recased_symbol
from sheets.readings.vocabulary import LIKELY_READING, Role, direction_of, role_of, state_of

_BRACKETED = re.compile(r"[(\[{]\s*(?:in |en )?([^()\[\]{}]*(?:\([^()]*\))?)\s*[)\]}]")
_BEFORE_UNIT = re.compile(r" in | en | в |[/,_ ]|(?=°)")
_NEVER_UNITS = frozenset({"min", "d", "h", "t", "rev", "turn", "day", "hour", "in", "ct", "of"})
_NO_POWER = "97"


@dataclass(frozen=True)
class Heading:
    text: str = ""
    name: str = ""
    unit: str = ""
    role: Role = Role.UNKNOWN
    direction: str | None = None
    state: str = ""


@lru_cache(maxsize=4096)
def heading_of(typed: str) -> Heading:
    text = tidy(typed[:200])
    name, unit = _name_and_unit(text)
    return Heading(text, name, unit, role_of(name), direction_of(name), state_of(name))


def numbered_headings(texts: Sequence[str]) -> dict[str, Heading]:
    """Those that differ only in a number. It counts runs, and is no part of a unit: "m2", "Run 1/g", "F-1"."""
    series: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for text in texts:
        for number in re.finditer("[0-9]+", text[:200]):
            series[text[: number.start()], text[number.end() :]][text] = number[0]
    found = {}
    for (before, after), members in series.items():
        for text, number in members.items() if len(members) > 1 else ():
            masked = heading_of(before + _NO_POWER + after)
            found[text] = replace(masked, text=tidy(text[:200]), name=masked.name.replace(_NO_POWER, number, 1))
    return found


def unit_alone(typed: str) -> str:
    """The unit, if the text is nothing else: "mm", "[mm]" or "in mm"."""
    text = re.sub(r"^(in|en) (?!H)|^/ ?", "", tidy(typed))
    inner = found[1] if (found := _BRACKETED.fullmatch(text)) else text
    return listed_symbol(inner) or (inner if found and _is_unlisted(inner) else "")


def _name_and_unit(text: str) -> tuple[str, str]:
    brackets = list(_BRACKETED.finditer(text))
    for found in reversed(brackets):
        caseless = (text.isupper() or text.islower()) and found[1].lower() in ("g", "v", "m", "n")
        if symbol := listed_symbol(found[1]) or (recased_symbol(found[1]) if caseless else None):
            return (text[: found.start()] + text[found.end() :]).strip(), symbol
    for gap in _BEFORE_UNIT.finditer(text):
        name, rest = text[: gap.start()].strip(" /,"), text[gap.end() :].strip(" :")
        # After a mere space, "min" and "t" are more likely words. "Nominal in" does mean inches.
        plain = gap[0] in " _" and rest.lower() in _NEVER_UNITS and not (rest == "in" and role_of(name) is Role.NOMINAL)
        if name and not plain and text.upper() != "S/N" and not rest.startswith("1 /"):
            # Headings in lower case, such as nominal_mv, have lost the case of their unit.
            recased = re.sub(r"^([mkuµ]?)([va])$", lambda m: m[1] + m[2].upper(), rest) if gap[0] == "_" else rest
            if symbol := listed_symbol({"c": "C", "degc": "C"}.get(recased, recased) if gap[0] == "_" else rest):
                return name, symbol
    if brackets and _is_unlisted(brackets[-1][1]):
        return text.replace(brackets[-1][0], "").strip(), brackets[-1][1]
    return text, ""


def _is_unlisted(text: str) -> bool:
    is_word = (
        role_of(text) is not Role.UNKNOWN or LIKELY_READING.within(text) or text.upper() in ("AC", "DC", "CW", "CCW")
    )
    return could_be_symbol(text) and not is_word and (text in ("lbs", "mil", "gal", "gpm") or not text[1:].islower())

"""A column's heading, taken apart into what it names and its unit."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from sheets.readings.codes import current_of
from sheets.readings.figures import tidy
from sheets.readings.symbols import could_be_symbol, listed_symbol, recased_symbol
from sheets.readings.vocabulary import LIKELY_READING, Role, direction_of, role_of, state_of

_BRACKETED = re.compile(r"[(\[{]\s*(?:in |en )?([^()\[\]{}]*(?:\([^()]*\))?)\s*[)\]}]")
_BEFORE_UNIT = re.compile(r" in | IN | en | в |[/,_ ]|(?=°)")
_NEVER_UNITS = frozenset({"min", "d", "h", "t", "rev", "turn", "day", "hour", "in", "ct", "of"})
_MEASURED = (Role.NOMINAL, Role.REFERENCE, Role.READING)
_COUNT = re.compile(r"[0-9]+|(?<![^\W_]|°)(?:[A-Z]|[IVX]+)(?![^\W_])")
_COUNTED = re.compile(r"1/|A /")
_DEVICE = re.compile(r"(?<=[^\s(]),? \(?(?:(?:LGR |Box )?(?:S/N|SN|ID|Serial(?: No\.?)?):? ?|#)[A-Z]*[0-9]{3}.*")
_NO_UNIT = "97"


@dataclass(frozen=True)
class Heading:
    text: str = ""
    name: str = ""
    unit: str = ""
    role: Role = Role.UNKNOWN
    direction: str | None = None
    state: str = ""
    device: str = ""  # a logger's serial number

    @property
    def current(self) -> str:
        return current_of(self.text)


@lru_cache(maxsize=4096)
def heading_of(typed: str) -> Heading:
    text = tidy(typed[:200])
    device = found[0] if (found := _DEVICE.search(text)) else ""
    name, unit = _name_and_unit(text.removesuffix(device))
    return Heading(text, name, unit, role_of(name), direction_of(name), state_of(name), device)


def numbered_headings(texts: Sequence[str]) -> dict[str, Heading]:
    """Those that differ only in what counts them, which is then no part of a unit: "m2", "Run 1/g", "Reading A"."""
    series: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for text in texts:
        for part in _COUNT.finditer(text[:200]):
            series[text[: part.start()], text[part.end() :]][part[0]] = text
    found = {}
    for (before, after), members in series.items():
        if sum(map(str.isdigit, members)) > 1 or {"A", "B"} <= members.keys() or {"I", "II"} <= members.keys():
            masked = heading_of(before + _NO_UNIT + after)
            if _DEVICE.search(next(iter(members.values()))[:200]):
                continue
            for count, text in members.items():
                name = masked.name.replace(_NO_UNIT, count, 1)
                found[text] = replace(masked, text=tidy(text[:200]), name=name)
    return found


def unit_alone(typed: str) -> str:
    """The unit, if the text is nothing else: "mm", "[mm]" or "in mm"."""
    text = re.sub(r"^(in|en) (?!H)|^/ ?", "", tidy(typed))
    inner = found[1] if (found := _BRACKETED.fullmatch(text)) else text
    return listed_symbol(inner) or (inner if found and _is_unlisted(inner) else "")


def _name_and_unit(text: str) -> tuple[str, str]:
    brackets = list(_BRACKETED.finditer(text))
    for found in reversed(brackets):
        if symbol := listed_symbol(found[1]) or _caseless_letter(found[1], text):
            return (text[: found.start()] + text[found.end() :]).strip(), symbol
    for gap in _BEFORE_UNIT.finditer(text):
        name, rest = text[: gap.start()].strip(" /,"), text[gap.end() :].strip(" :")
        # After a mere space, "min" and "t" are more likely words. "Nominal in" does mean inches.
        plain = gap[0] in " _" and rest.lower() in _NEVER_UNITS and not (rest == "in" and role_of(name) in _MEASURED)
        # In "Reading 1/g" and "Run A / N" the unit follows the solidus.
        counted = gap[0] in " _" and rest != "1/min" and _COUNTED.match(rest) and _names_a_run(name)
        if not name or plain or counted or text.upper() == "S/N":
            continue
        if symbol := _symbol_after(name, gap[0], rest, text):
            return name, symbol
    if brackets and _is_unlisted(brackets[-1][1]):
        return text.replace(brackets[-1][0], "").strip(), brackets[-1][1]
    return text, ""


def _symbol_after(name: str, gap: str, rest: str, heading: str) -> str | None:
    spelling = rest
    if gap == "_":
        # Headings in lower case, such as nominal_mv, have lost the case of their unit.
        spelling = "C" if rest in ("c", "degc") else re.sub(r"^([mkuµ]?)([va])$", lambda m: m[1] + m[2].upper(), rest)
    # After a mere space, or in run_n and p/n, a letter is more likely no unit.
    marked = len(name) > 1 and (heading.isupper() if gap == "_" else gap not in ("", " "))
    return listed_symbol(spelling) or (_caseless_letter(rest, heading) if marked else None)


def _caseless_letter(letter: str, heading: str) -> str | None:
    """A heading all in capitals, or without any, says nothing of its unit's case: READING / G is in grams."""
    caseless = (heading.isupper() or heading.islower()) and letter.lower() in ("g", "v", "m", "n")
    return recased_symbol(letter) if caseless else None


def _names_a_run(name: str) -> bool:
    return role_of(f"{name} 1") is Role.READING or LIKELY_READING.only(name)


def _is_unlisted(text: str) -> bool:
    is_word = (
        role_of(text) is not Role.UNKNOWN or LIKELY_READING.within(text) or text.upper() in ("AC", "DC", "CW", "CCW")
    )
    return could_be_symbol(text) and not is_word and (text in ("lbs", "mil", "gal", "gpm") or not text[1:].islower())

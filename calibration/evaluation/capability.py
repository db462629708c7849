"""The accredited capability at a value, from `ScopeLine.facts()`: in the result's unit, or None outside the scope."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from calibration.evaluation.choices import OUTSIDE, SCOPE, section_picks
from calibration.evaluation.setting import Json, Setting
from instruments.choosing import Chooser, Option, Undecided
from metrology.expression import evaluate
from metrology.units import convert


@dataclass(frozen=True)
class _Line:
    """A line whose span holds the value."""

    name: str
    function: str
    specificity: int
    floor: Decimal


def capability(setting: Setting, value: Decimal, label: str = "") -> Decimal | None:
    """Between the points, as on a curve: by the lines of the points with this label, and of several the largest."""
    basis = setting.basis
    if "choices" not in basis:
        return _by_words(setting, value, label)
    shared: dict[str, str] = {SCOPE: section_picks(basis, label).get(SCOPE, "")}
    picks = {point.get("choices", {}).get(SCOPE, "") for point in basis["points"] if point["label"] == label}
    floors = []
    for pick in picks or {""}:
        chooser = Chooser(setting.unit, basis["range"]["name"], label, {SCOPE: pick}, shared)
        try:
            floor = capability_at_point(setting, value, label, chooser, lambda floor: floor is None)
        except Undecided:
            return None
        if floor is None:
            return None
        floors.append(floor)
    return max(floors)


def capability_at_point(
    setting: Setting, value: Decimal, label: str, chooser: Chooser | None, effect: Callable[[Decimal | None], object]
) -> Decimal | None:
    """Raises `Undecided` where several lines may apply, and their floors differ in their `effect` on the result."""
    if chooser is None:
        return _by_words(setting, value, label)
    lines = [line for line in _lines(setting, value) if not chooser.rules_out(line.function or line.name)]
    if not lines:
        return None
    floors: dict[str, Decimal | None] = {line.name: line.floor for line in reversed(lines)} | {OUTSIDE: None}
    finalists = _finalists(lines, chooser)
    taken = chooser.choose(
        SCOPE,
        [*(Option(line.name) for line in lines), Option(OUTSIDE)],
        known={*map(_name, setting.basis["scope"]), OUTSIDE},
        finalists=sorted(finalists, key=lambda name: -(floors[name] or 0)),
        figure=lambda name: effect(floors[name]),
    )
    return floors[taken]


def _finalists(lines: list[_Line], chooser: Chooser) -> list[str]:
    """The most specific lines that may apply, and of those that differ only in their spans the best.

    A line's function is a condition on the point's names. Names cannot show that a point lies outside a band, such
    as "AC voltage, 45 Hz to 10 kHz", so a line for a band is not ruled out by them.
    """
    names = _words(f"{chooser.function} {chooser.label}")
    held = [line for line in lines if _words(line.function) <= names and chooser.words(line.function) <= chooser.wanted]
    bands = [line for line in lines if _is_a_band_of(line.function, chooser)]
    unsure = [] if any(line in held for line in bands) else bands
    if not held:
        return [*dict.fromkeys(line.name for line in unsure), OUTSIDE]
    most = max(line.specificity for line in held)
    left = [line for line in lines if line.specificity >= most and line in held + unsure]
    identified = {option.name for option in chooser.identified([Option(line.function or line.name) for line in left])}
    best: dict[frozenset[str], str] = {}
    for line in [line for line in left if (line.function or line.name) in identified] or left:
        best.setdefault(chooser.words(line.name), line.name)
    # The point may lie outside every band, unless its own names state the band.
    is_unsure = all(_is_a_band_of(name, chooser) and not words <= chooser.wanted for words, name in best.items())
    return [*best.values(), *([OUTSIDE] if is_unsure else [])]


def _is_a_band_of(function: str, chooser: Chooser) -> bool:
    """Whether it is the point's function, with two figures of another quantity."""
    words = chooser.words(function)
    figures = {word for word in words if word[0].isdigit()}
    is_band = len(figures) > 1 or any(re.search(r"\dto\d", figure) for figure in figures)
    return is_band and words - figures - {"to", "from"} <= chooser.wanted


def _lines(setting: Setting, value: Decimal) -> list[_Line]:
    """The most specific first, and of equals the best."""
    found = []
    for line in setting.basis["scope"]:
        x = convert(value, setting.unit, line["unit"])
        if Decimal(line["low"]) <= x <= Decimal(line["high"]):
            figure = abs(evaluate(line["capability"], {"x": x}, "scope"))
            floor = convert(figure, line["capability_unit"] or line["unit"], setting.result_unit, difference=True)
            found.append(_Line(_name(line), line["function"], bool(line["procedure"]) + bool(line["function"]), floor))
    return sorted(found, key=lambda line: (-line.specificity, line.floor))


def _name(line: Json) -> str:
    """With its function, since two lines may share a name."""
    name, function = line["name"], line["function"]
    return str(name) if function.casefold() in name.casefold() else f"{name} ({function})"


def _by_words(setting: Setting, value: Decimal, label: str) -> Decimal | None:
    """For a basis of release 0.1.0."""
    names = _words(f"{setting.basis['range']['name']} {label}")
    return next((line.floor for line in _lines(setting, value) if _words(line.function) <= names), None)


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text.casefold()))

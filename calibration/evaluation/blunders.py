"""Readings that look like a slip. They are flagged for a person to judge, and count all the same."""

import math
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from statistics import median

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from calibration.evaluation.setting import Json, Setting
from metrology.expression import names, parse
from metrology.units import convert, convertible

# An outlier lies this many standard deviations from the other readings of its point.
_FAR = 6
# A slipped decimal mark leaves a reading within this share of a power of ten times the expected value.
_NEAR_A_POWER = 0.1
# Every entry has all points looked at again, and changes one of them.
_REMEMBERED = 2048

# Each reading that counts, after its place among the repeats.
_Series = tuple[tuple[int, str], ...]


def suspect_readings(setting: Setting, points: list[Json]) -> dict[int, dict[str, str]]:
    """By point, and there by `column.repeat`: why the reading looks wrong."""
    found: dict[int, dict[str, str]] = {}
    definition, resolution = setting.definition, setting.basis["range"]["resolution"]
    shown = names(parse(definition.indication))
    for column in definition.columns:
        unit = setting.equations.units[column.name]
        follows_nominal = definition.kind == "indicating" and not column.difference and convertible(unit, setting.unit)
        places, interval = None, 0.0
        if resolution and column.name in shown and follows_nominal:
            step = convert(Decimal(resolution), setting.unit, unit, difference=True)
            places, interval = _places(format(step, "f")), float(step)
        series = [_counted(point, column.name) for point in points]
        spreads = [_scatter(texts) for texts in series if len(texts) > 1]
        usual = median(spreads) if len(spreads) > 2 else 0
        for point, texts in zip(points, series, strict=True):
            nominal = float(convert(Decimal(point["nominal"]), setting.unit, unit)) if follows_nominal else 0
            cells = enumerate(point["readings"][column.name], 1)
            converted = frozenset(repeat for repeat, cell in cells if cell.get("original"))
            # The last digits of a converted reading are the conversion's, and say nothing of the instrument's step.
            least = max(usual, interval or _least_gap(texts)) if converted else usual
            for repeat, reason in _reasons(texts, nominal, places, least, converted):
                found.setdefault(point["id"], {})[f"{column.name}.{repeat}"] = _(reason) % dict(texts)[repeat]
    return found


@lru_cache(maxsize=_REMEMBERED)
def _reasons(
    texts: _Series, nominal: float, places: int | None, usual: float, converted: frozenset[int]
) -> tuple[tuple[int, str], ...]:
    reasons = {}
    offsets = _offsets(texts)
    step = 10.0 ** -max((_places(text) for _repeat, text in texts), default=0)
    middle = median(offsets) if offsets else 0
    furthest = max(range(len(offsets)), key=lambda index: abs(offsets[index] - middle), default=None)
    for index, (repeat, text) in enumerate(texts):
        if _has_slipped(float(text), nominal):
            reasons[repeat] = gettext_noop("The decimal mark seems to have slipped in %s.")
        elif index == furthest and len(offsets) > 2 and _stands_out(offsets, index, max(step, usual)):
            reasons[repeat] = gettext_noop("%s lies far from the other readings at this point.")
        elif places is not None and repeat not in converted and _places(text) > places:
            reasons[repeat] = gettext_noop("%s has more digits than the instrument's resolution.")
    return tuple(reasons.items())


def _counted(point: Json, column: str) -> _Series:
    cells = enumerate(point["readings"][column], 1)
    return tuple((repeat, cell["text"]) for repeat, cell in cells if cell["text"] and not cell["excluded"])


@lru_cache(maxsize=_REMEMBERED)
def _scatter(texts: _Series) -> float:
    return _spread(_offsets(texts))


def _offsets(texts: _Series) -> list[float]:
    """From the first reading, so that floats keep the digits in which the readings differ."""
    values = [Decimal(text) for _repeat, text in texts]
    return [float(value - values[0]) for value in values]


def _least_gap(texts: _Series) -> float:
    return min((b - a for a, b in pairwise(sorted(set(_offsets(texts))))), default=0)


def _places(text: str) -> int:
    return len(text.partition(".")[2].rstrip("0"))


def _spread(values: list[float]) -> float:
    mean = sum(values) / len(values)
    return math.sqrt(sum((value - mean) ** 2 for value in values) / (len(values) - 1))


def _stands_out(values: list[float], index: int, least_spread: float) -> bool:
    others = values[:index] + values[index + 1 :]
    distance = abs(values[index] - sum(others) / len(others))
    return distance > _FAR * max(_spread(others), least_spread) * math.sqrt(1 + 1 / len(others))


def _has_slipped(value: float, nominal: float) -> bool:
    if value * nominal <= 0:
        return False
    power = round(math.log10(value / nominal))
    return power != 0 and abs(value / nominal / 10.0**power - 1) < _NEAR_A_POWER

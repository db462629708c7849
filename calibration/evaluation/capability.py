"""The accredited capability at a value, from `ScopeLine.facts()`."""

import re
from decimal import Decimal

from calibration.evaluation.setting import Setting
from metrology.expression import evaluate
from metrology.units import convert


def capability(setting: Setting, value: Decimal, label: str = "") -> Decimal | None:
    """In the result's unit, or None outside the scope. The most specific line counts, and of equals the best."""
    function = _words(f"{setting.basis['range']['name']} {label}")
    found = []
    for line in setting.basis["scope"]:
        x = convert(value, setting.unit, line["unit"])
        if _words(line["function"]) <= function and Decimal(line["low"]) <= x <= Decimal(line["high"]):
            figure = abs(evaluate(line["capability"], {"x": x}, "scope"))
            floor = convert(figure, line["capability_unit"] or line["unit"], setting.result_unit, difference=True)
            found.append((-bool(line["procedure"]) - bool(line["function"]), floor))
    return min(found)[1] if found else None


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text.casefold()))

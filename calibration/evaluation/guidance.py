"""What the instrument's user needs: whether to correct, and how sure a reading is with and without correcting."""

import math
from decimal import Decimal

from django.utils.translation import gettext as _

from calibration.evaluation.setting import Json, Setting, calculation, problem
from metrology import compute
from metrology.rounding import significant
from metrology.usage import K

STATEMENTS = ("rms", "worst_point", "linear_sum", "regression", "slope", "envelope")
_FIGURES = ("U", "constant", "relative", "U_min", "U_max")


def guidance(setting: Setting, points: list[Json]) -> Json:
    """All figures hold for a single reading in use, at k = 2."""
    options = setting.basis["guidance"]
    uses = [calculation("usage", usage_request(setting, point)) for point in points]
    repeatability = max(use["request"]["repeatability_sd"] for use in uses)
    indications = [Decimal(point["exact"]["indication"]) for point in points]
    request = {
        "points": [
            {"x": point["exact"]["indication"], "deviation": use["request"]["deviation"], "u": _as_reported(point)}
            for point, use in zip(points, uses, strict=True)
        ],
        "repeatability_sd": repeatability,
        **{name: options[name] for name in ("x_min", "x_max") if options[name]},
    }
    whole = calculation("range", request)
    answer = whole["answer"]
    statements = {name: _statement(answer[name]) for name in STATEMENTS if answer[name]}
    chosen = options["statement"] or answer["recommended"]
    problems = []
    if chosen and not statements.get(chosen, {}).get("covers"):
        detail = _("This statement does not cover the deviations found, so it cannot be certified. Choose another.")
        problems.append(problem("statement", detail))
    ends = [points[indications.index(end(indications))] for end in (min, max)]
    low, high = (end["indication"] or end["nominal"] for end in ends)
    return {
        "points": [
            {
                "id": point["id"],
                "repeatability": significant(use["request"]["repeatability_sd"], 2) if _is_repeated(point) else None,
                "U_corrected": _reported(setting, use["answer"]["U_corrected"], point),
                "U_uncorrected": _reported(setting, use["answer"]["U_quadrature"], point),
                "U_linear": _reported(setting, use["answer"]["U_linear"], point),
            }
            for point, use in zip(points, uses, strict=True)
        ],
        "lacks_repeatability": not all(map(_is_repeated, points)),
        "advice": answer["correction_advice"],
        "statements": statements,
        "recommended": answer["recommended"],
        "chosen": None if problems else chosen,
        "low": options["x_min"] or low,
        "high": options["x_max"] or high,
        "extrapolated": bool(answer["warnings"]),
        "calculations": [*uses, whole],
        "problems": problems,
    }


def usage_request(setting: Setting, point: Json) -> Json:
    """Split the point's u into the scatter of its readings and the rest, by a second budget with the scatter alone.

    A reading in use is never surer than its calibration. Where the point's k is well above 2, the rest is raised until
    one corrected reading has the point's own U, so that the figures without correction build on that U too.
    """
    request = point["calculations"][0]["request"]
    rows = point["calculations"][0]["answer"]["inputs"]
    scatter_alone = {
        "model": request["model"],
        "inputs": [
            each if "readings" in each else {"name": each["name"], "value": each["value"], "u": 0}
            for each in request["inputs"]
        ],
        "paired": request.get("paired"),
        "coverage": {"k": 2},
    }
    u_scatter = compute("budget", scatter_alone)["u"]
    n = min((row["n"] for row in rows.values() if "n" in row), default=1)
    variance = point["exact"]["u"] ** 2
    # Release 0.1.0 raised only the printed figures, and its work must give the same figures for good.
    if setting.basis.get("software") != "0.1.0":
        variance = max(variance, (float(point["exact"]["U"]) / K) ** 2 - n * u_scatter**2)
    return {
        "u_reference": math.sqrt(max(variance - u_scatter**2, 0)),
        "deviation": format(Decimal(point["exact"]["deviation"]), ".60g"),
        "repeatability_sd": u_scatter * math.sqrt(n),
        "n": n,
    }


def _as_reported(point: Json) -> float:
    """With few readings k is well above 2, and statements at k = 2 must not claim more than the point itself does."""
    return max(float(point["exact"]["u"]), float(point["exact"]["U"]) / 2)


def _is_repeated(point: Json) -> bool:
    return any("readings" in each for each in point["calculations"][0]["request"]["inputs"])


def _reported(setting: Setting, U: float, point: Json) -> str:
    """Never below the point's U as that is printed."""
    return str(setting.rounding(0, U, Decimal(point["U"]))["answer"]["U"])


def _statement(figures: Json) -> Json:
    """Rounded up, whatever the lab's habit: a statement that covers must still cover as it is printed."""
    printed = {name: significant(figures[name], 2, up=True) for name in _FIGURES if name in figures}
    return printed | {"covers": figures["covers"]}

"""E_n at each point of an ordinary comparison."""

from decimal import Decimal, localcontext

from calibration.evaluation.setting import Json
from comparisons.evaluation.figures import normalised_error_text, verdict, with_uncertainty
from comparisons.models import Comparison
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.comparison import normalised_error, satisfactory


def evaluate(comparison: Comparison, obstacles: dict[str, str], *, round_up: bool) -> Json:
    unfinished = {path.split(".")[1] for path in obstacles if path.startswith("points.")}
    points = [
        point if str(row) in unfinished else point | _compared(point, round_up)
        for row, point in enumerate(comparison.points)
    ]
    complete = bool(points) and not unfinished
    return {
        "points": points,
        "verdict": verdict(all(point["verdict"] == verdict(True) for point in points)) if complete else None,
        "warnings": [],
    }


def _compared(point: Json, round_up: bool) -> Json:
    value, U, reference, U_reference = (Decimal(point[name]) for name in ("value", "U", "reference", "U_reference"))
    En = normalised_error(value, U, reference, U_reference)
    with localcontext(DECIMAL_ARITHMETIC):
        difference, U_difference = value - reference, (U**2 + U_reference**2).sqrt()
    rounded = with_uncertainty(difference, U_difference, round_up=round_up)
    return {
        "difference": rounded["value"],
        "U_difference": rounded["U"],
        "En": normalised_error_text(En),
        "verdict": verdict(satisfactory(En)),
    }

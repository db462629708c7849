"""How a comparison's figures are rounded."""

from decimal import Decimal

from calibration.evaluation.setting import Json
from metrology import compute
from metrology.comparison import satisfactory
from metrology.rounding import to_place

_EN_PLACES = range(2, 11)


def with_uncertainty(value: float | Decimal, U: float | Decimal, *, round_up: bool) -> Json:
    """`value`, `U` and the `exponent` of their last place."""
    return compute("rounding", {"value": value, "U": U, "mode": "up" if round_up else "nearest"})


def normalised_error_text(En: float) -> str:
    """Two decimals, and more where a satisfactory 0.996 would otherwise read 1.00."""
    texts = [to_place(En, -places) for places in _EN_PLACES]
    return next((text for text in texts if (abs(Decimal(text)) < 1) == satisfactory(En)), texts[0])


def verdict(holds: bool) -> str:
    return "satisfactory" if holds else "unsatisfactory"

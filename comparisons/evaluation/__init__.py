"""From what was entered to the result that pages, API and report all show. Every figure in it is already rounded."""

from calibration.evaluation.setting import Json
from comparisons.evaluation import interlaboratory, link_up
from comparisons.evaluation.gaps import gaps
from comparisons.models import Comparison


def evaluate(comparison: Comparison, *, round_up: bool) -> Json:
    """As much as a draft allows. `obstacles` says what is still needed, and until then there is no `verdict`."""
    obstacles = gaps(comparison)
    if comparison.is_link_up:
        result = link_up.evaluate(comparison, obstacles, round_up=round_up)
    else:
        result = interlaboratory.evaluate(comparison, obstacles, round_up=round_up)
    return result | {"obstacles": [{"field": field, "detail": detail} for field, detail in obstacles.items()]}

"""How large a request may be. Each limit is checked before the work that it bounds begins."""

from metrology.language import gettext as _
from metrology.refusal import Refusal

INPUTS = 200
POINTS = 100_000
READINGS = 1_000_000
TRIALS = 20_000_000
BINS = 1_000
DERIVATIVE_STEPS = 200_000

# Products of the above, which bound memory and time where several are large at once.
INPUTS_BY_POINTS = 1_000_000
CORRELATIONS_BY_POINTS = 10_000_000
STEPS_BY_POINTS = 20_000_000
DECIMAL_STEPS_BY_POINTS = 3_000_000
STEPS_BY_TRIALS = 20_000_000_000


def limit_points(points: int, cost_of_a_point: int, limit: int) -> None:
    if points * cost_of_a_point > limit:
        detail = _("this budget can take %(most)d points at once, not %(points)d; send them in several requests")
        raise Refusal("inputs", detail % {"most": limit // cost_of_a_point, "points": points})

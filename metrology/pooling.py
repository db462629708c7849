"""The pooled standard deviation of several series of readings (GUM 4.2.4, H.3.6)."""

from collections.abc import Iterable, Sequence
from decimal import Context, Decimal, localcontext
from statistics import variance

from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.language import gettext as _
from metrology.refusal import Refusal

DIGITS = 20


def pooled_deviation(series: Iterable[Sequence[Decimal]]) -> tuple[Decimal, int]:
    """s_p = √(Σ ν_i·s_i² / Σ ν_i), to 20 digits, and its degrees of freedom Σ ν_i, with ν_i = n_i − 1."""
    repeated = [readings for readings in series if len(readings) > 1]
    dof = sum(len(readings) - 1 for readings in repeated)
    if not dof:
        raise Refusal("series", _("a pooled deviation needs at least one series of two or more readings"))
    if not all(reading.is_finite() for readings in repeated for reading in readings):
        raise Refusal("series", _("every reading must be a finite number"))
    with localcontext(DECIMAL_ARITHMETIC):
        pooled = sum(((len(readings) - 1) * variance(readings) for readings in repeated), Decimal(0)) / dof
    return pooled.sqrt(Context(prec=DIGITS)), dof

"""Correlated inputs: stated coefficients (GUM 5.2.2) and readings taken together (GUM 5.2.3)."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from metrology.budget import limits
from metrology.budget.figures import Array, at_point
from metrology.budget.inputs import Inputs
from metrology.budget.request import Request
from metrology.language import gettext as _
from metrology.refusal import Refusal

# A singular matrix, such as one with r = 1, has eigenvalues a little either side of zero once its entries are rounded.
_EIGENVALUE_NOISE = 1e-10
_CANCELLATION_NOISE = 2e-15


@dataclass(frozen=True)
class Pairing:
    """Inputs read together. `residuals` has a row for each, point after point, scaled to length 1 at each point."""

    rows: list[int]
    residuals: Array
    counts: NDArray[np.intp]

    def sum_by_point(self, products: Array) -> Array:
        return np.add.reduceat(products, np.cumsum(self.counts) - self.counts, axis=-1)

    def residuals_at(self, point: int) -> Array:
        start = self.counts[:point].sum()
        return self.residuals[:, start : start + self.counts[point]]


@dataclass(frozen=True)
class Correlations:
    """`stated` is the matrix of the stated coefficients alone; `matrix` is the whole, for all points or for each."""

    pairs: tuple[tuple[int, int], ...]
    stated: Array
    pairings: list[Pairing]
    matrix: Array

    def at(self, point: int) -> Array:
        matrix: Array = self.matrix[point if self.pairings else 0]
        return matrix

    def times(self, terms: Array) -> Array:
        """Σ_j r_ij·term_j for each input i. What cancels to within float noise is zero."""
        own = np.ones((len(terms), 1))
        for pairing in self.pairings:
            own[pairing.rows] = 0
        sums = _cleared(
            own * terms + np.einsum("ij,jp->ip", self.stated, terms),
            own * np.abs(terms) + np.einsum("ij,jp->ip", np.abs(self.stated), np.abs(terms)),
        )
        for pairing in self.pairings:
            # Reading by reading, since a large common scatter would cancel in the coefficients.
            parts = np.repeat(terms[pairing.rows], pairing.counts, axis=1) * pairing.residuals
            combined = _cleared(parts.sum(axis=0), np.abs(parts).sum(axis=0))
            sums[pairing.rows] += pairing.sum_by_point(pairing.residuals * combined)
        return sums


def _cleared(sums: Array, magnitudes: Array) -> Array:
    return np.where(np.abs(sums) <= _CANCELLATION_NOISE * magnitudes, 0.0, sums)


def read_correlations(request: Request, inputs: Inputs) -> Correlations | None:
    if not request.correlations and not request.paired:
        return None
    size = len(inputs.quantities)
    limits.limit_points(inputs.points, size * size, limits.CORRELATIONS_BY_POINTS)
    pairings = _pairings(request.paired or [], inputs)
    together = {pair for pairing in pairings for pair in combinations(pairing.rows, 2)}
    coefficients = _coefficients(request, inputs, together)
    if not pairings and not coefficients:
        return None

    stated = np.zeros((size, size))
    for (i, j), r in coefficients.items():
        stated[i, j] = stated[j, i] = r
    matrix = np.repeat([stated + np.eye(size)], inputs.points if pairings else 1, axis=0)
    for pairing in pairings:
        for (i, first), (j, second) in combinations(zip(pairing.rows, pairing.residuals, strict=True), 2):
            matrix[:, i, j] = matrix[:, j, i] = pairing.sum_by_point(first * second)
    if coefficients:
        _check_possible(matrix, inputs)
    return Correlations(tuple(sorted(together | set(coefficients))), stated, pairings, matrix)


def _row(name: str, inputs: Inputs, field: str) -> int:
    if name not in inputs.rows:
        raise Refusal(field, _("there is no input called %r") % name[:80])
    return inputs.rows[name]


def _coefficients(request: Request, inputs: Inputs, together: set[tuple[int, int]]) -> dict[tuple[int, int], float]:
    coefficients: dict[tuple[int, int], float] = {}
    for index, correlation in enumerate(request.correlations or []):
        field = f"correlations.{index}"
        i, j = sorted((_row(correlation.a, inputs, f"{field}.a"), _row(correlation.b, inputs, f"{field}.b")))
        both = {"a": correlation.a, "b": correlation.b}
        if i == j:
            raise Refusal(f"{field}.b", _("a correlation is between two different inputs"))
        if (i, j) in together:
            raise Refusal(field, _("%(a)s and %(b)s are paired, so their readings give r; remove this entry") % both)
        if coefficients.setdefault((i, j), correlation.r) != correlation.r:
            raise Refusal(field, _("%(a)s and %(b)s are given two different correlations; keep one") % both)
    return {pair: r for pair, r in coefficients.items() if r}


def _pairings(paired: list[list[str]], inputs: Inputs) -> list[Pairing]:
    pairings = []
    taken: set[str] = set()
    readings = 0
    for index, names in enumerate(paired):
        counts = None
        for place, name in enumerate(names):
            field = f"paired.{index}.{place}"
            quantity = inputs.quantities[_row(name, inputs, field)]
            if name in taken:
                raise Refusal(field, _("%s is paired twice; put all that was read together in one list") % name)
            taken.add(name)
            if not quantity.samples or quantity.distribution != "t":
                raise Refusal(field, _("%s can be paired only if it has readings, and no pooled_sd") % name)
            own = np.resize([len(sample.residuals) for sample in quantity.samples], inputs.points)
            if counts is not None and (own != counts).any():
                detail = _("%(a)s and %(b)s are paired, so they need equally many readings")
                where = at_point(int((own != counts).argmax()), inputs.points)
                raise Refusal(field, detail % {"a": names[0], "b": name} + where)
            counts = own
            readings += own.sum()
            if readings > limits.READINGS:
                raise Refusal(field, _("at most %d paired readings, counted at every point") % limits.READINGS)
        assert counts is not None
        rows = sorted(inputs.rows[name] for name in names)
        pairings.append(Pairing(rows, np.array([_unit_residuals(inputs, row) for row in rows]), counts))
    return pairings


def _unit_residuals(inputs: Inputs, row: int) -> list[float]:
    samples = inputs.quantities[row].samples
    scaled = []
    for sample in samples:
        length = sample.sd * (len(sample.residuals) - 1) ** 0.5 or 1.0
        scaled += [residual / length for residual in sample.residuals]
    return scaled * (inputs.points // len(samples))


def _check_possible(matrix: Array, inputs: Inputs) -> None:
    """Refuse a matrix that is not positive semi-definite, naming no more inputs than it takes to make it so."""
    impossible = np.linalg.eigvalsh(matrix)[:, 0] < -_EIGENVALUE_NOISE
    if not impossible.any():
        return
    point = int(impossible.argmax())
    rows = list(range(matrix.shape[1]))
    for row in reversed(rows.copy()):
        others = [other for other in rows if other != row]
        if np.linalg.eigvalsh(matrix[point][np.ix_(others, others)])[0] < -_EIGENVALUE_NOISE:
            rows = others
    detail = _("no quantities can correlate as %s are said to; check these coefficients and their signs")
    names = ", ".join(inputs.quantities[row].name for row in rows)
    raise Refusal("correlations", detail % names + at_point(point, len(matrix)))

"""Random departures of the inputs from their estimates (JCGM 101 6.4)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy.special import ndtr, stdtrit

from metrology.budget.correlation import Correlations
from metrology.budget.figures import Array, at
from metrology.budget.inputs import DIVISORS, trapezoid_divisor
from metrology.budget.propagation import Budget
from metrology.budget.request import Distribution

_EIGENVALUE_NOISE = 1e-14


@dataclass(frozen=True)
class Shape:
    """One input's distribution at one point. `width` is u for normal and t, else the half-width."""

    name: str
    distribution: Distribution
    width: float
    dof: float
    beta: float
    pairing: int | None

    def draw(self, random: Generator, size: int) -> Array:
        match self.distribution:
            case "normal":
                draws = random.standard_normal(size)
            case "t":
                draws = random.standard_t(self.dof, size)
            case "rectangular":
                draws = random.random(size)  # in place, this is faster than `uniform`
                draws -= 0.5
                draws *= 2
            case "arcsine":
                draws = np.sin(random.uniform(-math.pi / 2, math.pi / 2, size))
            case "triangular" | "trapezoidal":
                wide, narrow = (1 + self.beta) / 2, (1 - self.beta) / 2
                draws = random.uniform(-wide, wide, size) + random.uniform(-narrow, narrow, size)
        draws *= self.width
        return draws

    def from_normal(self, z: Array) -> Array:
        """The departure at the same quantile as a standard normal z, reckoned from the nearer tail."""
        if self.distribution == "normal":
            return self.width * z
        tail = ndtr(-np.abs(z))
        if self.distribution == "t":
            reach = stdtrit(self.dof, tail)
        elif self.distribution == "rectangular":
            reach = 1 - 2 * tail
        elif self.distribution == "arcsine":
            reach = np.cos(math.pi * tail)
        else:
            on_the_slope = 2 * tail < (1 - self.beta) / (1 + self.beta)
            reach = np.where(on_the_slope, 1 - np.sqrt(2 * tail * (1 - self.beta**2)), (0.5 - tail) * (1 + self.beta))
        departures: Array = self.width * np.copysign(reach, z)
        return departures


@dataclass(frozen=True)
class Draws:
    """The inputs that vary at one point. `root` times its transpose is the correlation matrix of `joint`."""

    alone: list[Shape]
    joint: list[Shape]
    root: Array

    @property
    def have_variance(self) -> bool:
        return not any(shape.distribution == "t" and shape.dof <= 2 for shape in self.alone + self.joint)

    def draw(self, random: Generator, size: int) -> dict[str, Array]:
        departures = {shape.name: shape.draw(random, size) for shape in self.alone}
        if self.joint:
            # Not by BLAS, whose sums may depend on its number of threads.
            normals = np.einsum("ij,jk->ik", self.root, random.standard_normal((self.root.shape[1], size)))
            spreads: dict[int, Array] = {}
            for shape, z in zip(self.joint, normals, strict=True):
                if shape.pairing is not None and shape.distribution == "t":
                    # Readings taken together share one estimate of their scatter (JCGM 102 5.3.2.4).
                    if shape.pairing not in spreads:
                        spreads[shape.pairing] = np.sqrt(shape.dof / random.chisquare(shape.dof, size))
                    departures[shape.name] = shape.width * z * spreads[shape.pairing]
                else:
                    departures[shape.name] = shape.from_normal(z)
        return departures


def draws_at(budget: Budget, point: int, *, t_as_normal: bool) -> Draws:
    """Inputs are drawn in the order of their names, so the order in the request changes nothing."""
    inputs, correlations = budget.inputs, budget.correlations
    pairings = correlations.pairings if correlations else []
    pairing_of = {row: place for place, pairing in enumerate(pairings) for row in pairing.rows}
    shapes = {}
    for name in sorted(budget.estimate.formula.inputs):
        row = inputs.rows[name]
        quantity = inputs.quantities[row]
        distribution, dof, beta = quantity.distribution, at(quantity.dof, point), at(quantity.beta, point)
        if distribution == "t" and (t_as_normal or math.isinf(dof)):
            distribution = "normal"
        divisor = float(trapezoid_divisor(beta)) if distribution == "trapezoidal" else DIVISORS.get(distribution, 1.0)
        if u := at(quantity.u, point):
            shapes[row] = Shape(name, distribution, u * divisor, dof, beta, pairing_of.get(row))

    pairs = correlations.pairs if correlations else ()
    linked = {row for pair in pairs if pair[0] in shapes and pair[1] in shapes for row in pair}
    joint = [row for row in shapes if row in linked]
    root = _root(correlations, joint, point) if correlations and joint else np.empty((0, 0))
    return Draws([shape for row, shape in shapes.items() if row not in linked], [shapes[row] for row in joint], root)


def _root(correlations: Correlations, rows: list[int], point: int) -> Array:
    """The symmetric square root, which exists for r = ±1 too."""
    if correlations.stated[np.ix_(rows, rows)].any():
        eigenvalues, vectors = np.linalg.eigh(correlations.at(point)[np.ix_(rows, rows)])
        lengths = np.sqrt(np.where(eigenvalues > _EIGENVALUE_NOISE, eigenvalues, 0.0))
        return np.asarray((vectors * lengths) @ vectors.T)
    root = np.zeros((len(rows), len(rows)))
    for pairing in correlations.pairings:
        # From the readings themselves, since r may differ from 1 by less than a float can show.
        places = [rows.index(row) for row in pairing.rows if row in rows]
        if places:
            residuals = pairing.residuals_at(point)[[row in rows for row in pairing.rows]]
            vectors, lengths, _across = np.linalg.svd(residuals, full_matrices=False)
            root[np.ix_(places, places)] = (vectors * np.where(lengths > _EIGENVALUE_NOISE, lengths, 0.0)) @ vectors.T
    return root

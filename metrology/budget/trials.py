"""Runs the trials of a simulation in blocks that fit the cache, on all cores."""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from numpy.random import SFC64, Generator, SeedSequence

from metrology.budget.departures import departure
from metrology.budget.draws import Draws
from metrology.budget.figures import Array
from metrology.expression.steps import Formula, Undefined

# Each block has its own random stream, so no answer depends on which thread took it. Another size changes answers.
BLOCK = 32_768
_MOST_THREADS = 8


class Trials(NamedTuple):
    """The model's departures from its estimate. `fault` is why some trials are missing, if any are."""

    departures: Array
    mean: float
    sd: float
    fault: Undefined | None


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_trials(
    flat: Formula, values: list[float], draws: Draws, seed: int, unit: float, space: Array, may_lose: int
) -> Trials:
    """Fill `space` with departures in the given unit. Raises `Undefined` if over `may_lose` trials have no value."""
    blocks = math.ceil(len(space) / BLOCK)
    totals, squares, lost = np.zeros((3, blocks))
    faults: dict[int, Undefined] = {}
    waiting = iter(range(blocks))

    def fill(index: int, *, strict: bool) -> Array:
        block = space[index * BLOCK : (index + 1) * BLOCK]
        random = Generator(SFC64(SeedSequence(seed, spawn_key=(index,))))
        moved = departure(flat, values, draws.draw(random, len(block)), strict=strict)
        return np.multiply(0.0 if moved is None else moved, 1 / unit, out=block)

    @np.errstate(all="ignore")
    def work() -> None:
        while lost.sum() <= may_lose and (index := next(waiting, None)) is not None:
            try:
                block = fill(index, strict=True)
            except Undefined as undefined:
                faults[index] = undefined
                block = fill(index, strict=False)
                kept = np.isfinite(block)
                lost[index] = math.inf if undefined.overflow else len(block) - kept.sum()
                block = block[kept]
            totals[index], squares[index] = block.sum(), np.einsum("i,i", block, block)
            if not math.isfinite(squares[index] if draws.have_variance else totals[index]):
                faults.setdefault(index, Undefined(flat, len(values) - 1, overflow=True))
                lost[index] = math.inf

    helpers = min(cores(), _MOST_THREADS, blocks) - 1
    with ThreadPoolExecutor(max(helpers, 1)) as pool:
        started = [pool.submit(work) for _helper in range(helpers)]
        work()
        for helper in started:
            helper.result()

    fault = faults[min(faults)] if lost.any() else None
    if fault and lost.sum() > may_lose:
        raise fault
    departures = space[np.isfinite(space)] if fault else space
    # Departures centre near zero, so the sum of squares does not cancel against the mean.
    mean = float(totals.sum()) / len(departures)
    variance = max(float(squares.sum()) - len(departures) * mean * mean, 0.0) / (len(departures) - 1)
    return Trials(departures, mean, math.sqrt(variance), fault)

"""Times rivals in turn and keeps each one's best, so that other load on the machine favours none of them."""

import math
from collections.abc import Callable
from time import perf_counter


def best_times(rivals: dict[str, Callable[[], object]], rounds: int, calls: int = 1) -> dict[str, float]:
    """Seconds a call. The first round is not counted: it pays for imports and compilation."""
    best = dict.fromkeys(rivals, math.inf)
    for counted in range(rounds + 1):
        for name, run in rivals.items():
            start = perf_counter()
            for _ in range(calls):
                run()
            if counted:
                best[name] = min(best[name], (perf_counter() - start) / calls)
    return best


def report(title: str, times: dict[str, float]) -> None:
    """Each time, and its ratio to the first."""
    print(title)
    ours = next(iter(times.values()))
    for name, seconds in times.items():
        print(f"  {name:<32}{seconds * 1e3:10.3f} ms{seconds / ours:9.2f} ×")

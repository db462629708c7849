"""Where the time of GUM H.1 goes: python -m benchmarks.stages"""

from typing import Any

from benchmarks.examples import end_gauge
from benchmarks.stopwatch import best_times
from metrology import compute
from metrology.budget import Request
from metrology.budget.estimate import estimate
from metrology.budget.inputs import read_inputs


def profile(title: str, sent: dict[str, Any], calls: int) -> None:
    inputs = read_inputs(Request.model_validate(sent).inputs)
    runs = {
        "reading the request": lambda: read_inputs(Request.model_validate(sent).inputs),
        "the estimate": lambda: estimate(sent["model"], inputs),
        "all": lambda: compute("budget", sent),
    }
    times = best_times(dict(runs), rounds=40, calls=calls)
    total = times.pop("all")
    times["uncertainties and the answer"] = total - sum(times.values())
    print(title)
    for stage, seconds in times.items():
        print(f"  {stage:<32}{seconds / total:5.0%}")


if __name__ == "__main__":
    profile("1,000 points", end_gauge(1000), 5)
    profile("1,000 points, decimal text", end_gauge(1000, text=True), 1)
    profile("One point", end_gauge(1), 20)

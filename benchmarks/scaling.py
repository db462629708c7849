"""What ten times the points or trials costs, and the memory of 10⁷ trials: python -m benchmarks.scaling"""

import resource
import sys
from functools import partial

import metrology
from benchmarks.examples import end_gauge, mass_calibration
from benchmarks.stopwatch import best_times, report

budget = partial(metrology.compute, "budget")

if __name__ == "__main__":
    budget(mass_calibration(10**7))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(f"Peak memory of the whole process after 10,000,000 trials: {peak / 1e6:.0f} MB")
    for what, request, sizes in (("trials", mass_calibration, (10**5, 10**6)), ("points", end_gauge, (10**3, 10**4))):
        for size in sizes:
            rivals = {f"{count:,} {what}": partial(budget, request(count)) for count in (size, 10 * size)}
            report(f"Ten times the {what}", best_times(dict(rivals), rounds=15))

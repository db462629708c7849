"""The demonstration lab. It is built through the services, so every figure in it is computed."""

from labsite.demo import chain, comparisons, electrical, length, mass, pressure, replacements, temperature
from labsite.demo.bench import Bench


def fill() -> None:
    """For an empty lab. The certificates' PDFs are left to the worker."""
    bench = Bench.set_up()
    for field in (mass, temperature, electrical, pressure, length, replacements, chain):
        field.fill(bench)
    comparisons.fill(bench.technician, bench.qa)

"""Runs published examples through `metrology.compute`, so that a lab can validate its installation."""

from metrology.validation.checking import Figure, Outcome, check, validate
from metrology.validation.example import Example
from metrology.validation.examples import EXAMPLES

__all__ = ["EXAMPLES", "Example", "Figure", "Outcome", "check", "validate"]

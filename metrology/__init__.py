"""All the mathematics of a calibration lab. No Django, no I/O, no clock."""

from metrology.kinds import KINDS, compute
from metrology.refusal import Refusal

__all__ = ["KINDS", "Refusal", "compute"]

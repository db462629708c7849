"""A maximum permissible error as data sheets write it. The same notation serves for a standard's drift."""

from metrology.mpe.limits import Mpe
from metrology.mpe.notation import read_mpe

__all__ = ["Mpe", "read_mpe"]

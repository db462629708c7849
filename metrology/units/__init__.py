"""A closed list of units with exact factors, and the check of a model's dimensions."""

from metrology.units.conversion import convert, convertible
from metrology.units.measure import Unit
from metrology.units.model import UnbalancedTemperatures, in_units
from metrology.units.quantities import quantity_name
from metrology.units.spelling import UNITS, dial_unit, difference_unit, unit, unit_beside

__all__ = [
    "UNITS",
    "UnbalancedTemperatures",
    "Unit",
    "convert",
    "convertible",
    "dial_unit",
    "difference_unit",
    "in_units",
    "quantity_name",
    "unit",
    "unit_beside",
]

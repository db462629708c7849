"""Understanding a file of calibration readings, laid out as its author liked."""

from sheets.readings.options import Options
from sheets.readings.result import Column, Point, Understood
from sheets.readings.understanding import mapping_of, understand
from sheets.readings.vocabulary import Role

__all__ = ["Column", "Options", "Point", "Role", "Understood", "mapping_of", "understand"]

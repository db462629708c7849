from calibration.models.files import ReadingsFile
from calibration.models.procedure import Procedure
from calibration.models.scope import ScopeLine
from calibration.models.session import Point, Reading, Retraction, Section, SectionStandard, Session

__all__ = [
    "Point",
    "Procedure",
    "Reading",
    "ReadingsFile",
    "Retraction",
    "ScopeLine",
    "Section",
    "SectionStandard",
    "Session",
]

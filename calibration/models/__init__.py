from calibration.models.files import ReadingsFile
from calibration.models.mapping_profile import MappingProfile
from calibration.models.procedure import Procedure
from calibration.models.scope import ScopeLine
from calibration.models.session import Point, Reading, Retraction, Section, SectionStandard, Session

__all__ = [
    "MappingProfile",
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

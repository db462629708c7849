from calibration.models.procedure import Procedure
from calibration.models.scope import ScopeLine
from calibration.models.session import Point, Reading, Section, SectionStandard, Session

__all__ = ["Point", "Procedure", "Reading", "ScopeLine", "Section", "SectionStandard", "Session"]

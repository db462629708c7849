from calibration.models.procedure import Procedure
from calibration.models.scope import ScopeLine
from calibration.models.session import Point, Reading, Retraction, Section, SectionStandard, Session

__all__ = ["Point", "Procedure", "Reading", "Retraction", "ScopeLine", "Section", "SectionStandard", "Session"]

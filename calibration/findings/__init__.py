"""What stands in the way of a session, and what its reviewer should look at."""

from calibration.findings.doubts import doubts
from calibration.findings.finding import CODES, Finding
from calibration.findings.obstacles import obstacles, unfinished_work
from calibration.findings.standards import missed_incidents
from calibration.models import Session

__all__ = ["Finding", "findings", "obstacles"]


def findings(session: Session) -> list[Finding]:
    """Those that block come first, and within each group the worst."""
    found = [*obstacles(session), *missed_incidents(session), *unfinished_work(session), *doubts(session)]
    return sorted(found, key=lambda finding: (not finding.blocks, CODES.index(finding.code)))

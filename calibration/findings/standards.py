"""Work that its standards' records put in doubt waits for an incident, and for the decision on it."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from calibration.findings.finding import Finding
from calibration.models import Session
from instruments.models.incident import with_minus_signs
from instruments.overlooked import overlooked_doubts


def missed_incidents(session: Session) -> Iterator[Finding]:
    text = _(
        "The records of %(name)s put the work since %(since)s in doubt, and no incident is open for that. %(detail)s"
        " A QA manager takes it up under Incidents, with “Look for missed work”."
    )
    for records, doubt in overlooked_doubts(session.pk, session.performed_on) if session.is_open else ():
        names = {"name": records.standard, "since": doubt.since, "detail": with_minus_signs(doubt.detail)}
        yield Finding(code="missed_incident", text=text % names, blocks=True)

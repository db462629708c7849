"""Numbers that were given out where this lab has no record of them: after its backup, or by the system before it."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import ADMINISTRATORS, require
from accounts.models import Lab, User
from accounts.selectors import the_lab
from audit.services import record_event
from calibration.services.entries import needed_reason
from certificates import numbering
from certificates.preferences import the_settings
from comparisons.services.workflow import SERIES


def coming_numbers() -> list[str]:
    """Those of the next certificate and of the next comparison report."""
    return [numbering.coming_number(*series) for series in _series()]


@transaction.atomic
def skip_numbers(*, actor: User | None, last_issued: str, reason: str) -> list[str]:
    """Go on after `last_issued`, and return the coming numbers. Without an actor, it came from the command line."""
    if actor is not None:
        require(actor, ADMINISTRATORS)
    reason = needed_reason(reason)
    for lab, pattern in _series():
        if (count := numbering.count_of(last_issued.strip(), lab, pattern)) is not None:
            before = numbering.coming_number(lab, pattern)
            numbering.move_past(lab, pattern, count)
            if (after := numbering.coming_number(lab, pattern)) == before:
                message = _("The next number is %s already. Numbers never go back.")
                raise ValidationError({"last_issued": message % before})
            changes = {"next number": [before, after]}
            record_event(actor=actor, action="numbers skipped", about=the_lab(), changes=changes, reason=reason)
            return coming_numbers()
    message = _("Write the number in full, like %s. One of a past series never comes again, and needs no skipping.")
    raise ValidationError({"last_issued": message % _(" or ").join(coming_numbers())})


def _series() -> list[tuple[Lab, str]]:
    lab = the_lab()
    reports = Lab(certificate_prefix=f"{lab.certificate_prefix}-{SERIES}", time_zone=lab.time_zone)
    return [(lab, the_settings().number_pattern), (reports, numbering.USUAL_PATTERN)]

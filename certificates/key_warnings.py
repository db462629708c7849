"""Warning administrators and QA managers that the signing key will expire, in time to get another."""

from dataclasses import dataclass
from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import ADMINISTRATORS, REVIEWERS
from accounts.mail import public_url, send_later
from accounts.models import Lab, User
from certificates import keys
from certificates.preferences import the_settings

WARNED = (*ADMINISTRATORS, *REVIEWERS)
# The first begins the warning. A mail goes out at each, and once more when the key has expired.
DAYS_BEFORE = (60, 30, 7)


@dataclass(frozen=True)
class KeyWarning:
    code: str
    title: str
    detail: str
    # Changes whenever another mail is due.
    stage: str


def key_warning() -> KeyWarning | None:
    """It makes no key: a lab that has none yet gets one when it first signs."""
    chosen = the_settings().signing_key
    if not (chosen or keys.has_key(keys.FIRST)):
        return None
    try:
        key = keys.stored_key(chosen or keys.FIRST)
    except (keys.UnusableKey, OSError, ValueError) as error:
        return KeyWarning("key_missing", _("The signing key cannot be read"), str(error), f"{chosen} missing")
    try:
        key.require_current()
    except keys.UnusableKey as error:
        return KeyWarning("key_expired", _("The signing key has expired"), str(error), f"{key.fingerprint} expired")
    passed = [days for days in DAYS_BEFORE if key.expires_at - timezone.now() <= timedelta(days=days)]
    if not passed:
        return None
    title = _("The signing key expires on %s") % key.expires_at.date().isoformat()
    advice = _("Nothing can be approved after that, until an administrator gives another in the certificate settings.")
    return KeyWarning("key_expiring", title, f"{title}. {advice}", f"{key.fingerprint} {min(passed)}")


def send_key_warnings() -> None:
    """For the schedule. Each reader gets one mail at each stage, however often this runs."""
    if not (warning := key_warning()):
        return
    subject, body = f"{Lab.objects.get()}: {warning.title}", f"{warning.detail}\n\n{public_url('/')}"
    for user in User.objects.filter(customer=None):
        if user.has(*WARNED):
            send_later(to=[user.email], subject=subject, body=body, key=f"signing key {warning.stage} user {user.pk}")

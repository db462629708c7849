"""Starting to replace a certificate. The amendment is a session, and goes through review like any other."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import BENCH, require
from accounts.errors import Conflict
from accounts.models import User
from accounts.versions import require_version
from audit.services import record_event
from calibration.models import Session
from calibration.services.amending import copy_for_amendment
from calibration.services.entries import needed_reason
from calibration.services.gate import editing
from calibration.services.results import results_afterwards
from calibration.services.sessions import change_session
from certificates.glyphs import why_not_printable
from certificates.models import Certificate
from certificates.record import readable


@results_afterwards()
@transaction.atomic
def start_amendment(
    *, actor: User, certificate: Certificate, reason: str, keep_results: bool = False, version: int | None = None
) -> Session:
    """The certificate stays in force until the amendment is approved. `reason` is printed on the new one.

    With `keep_results`, every figure stays as it was issued, whatever has happened to standards, MPEs and procedures
    since: that is for an address or a serial number. Otherwise the results follow the records as they are now.
    """
    require(actor, BENCH)
    reason = needed_reason(reason)
    certificate = in_force(certificate, version)
    readable(certificate.snapshot)
    if why_not := why_not_amendable(certificate):
        raise Conflict(why_not)
    session = copy_for_amendment(actor=actor, session=certificate.session, reason=reason, keep_results=keep_results)
    changes = {"session": [None, session.number]}
    record_event(actor=actor, action="amendment started", about=certificate, changes=changes, reason=reason)
    return session


@results_afterwards()
def change_amendment(
    *, actor: User, session: Session, amendment_reason: str, version: int | None = None, **values: Any
) -> Session:
    """Its reason, while it is a draft; the trail keeps the old words. Any `values` are as for `change_session`."""
    words = needed_reason(amendment_reason, "amendment_reason")
    if why_not := why_not_printable(words):
        raise ValidationError({"amendment_reason": why_not})
    with editing(actor, session, version) as session:
        if values.keys() - {"reason"}:
            change_session(actor=actor, session=session, **values)
        if not session.amends_id:
            raise ValidationError({"amendment_reason": _("Session %s is no amendment.") % session.number})
        if words != session.amendment_reason:
            changes = {"amendment_reason": [session.amendment_reason, words]}
            session.amendment_reason = words
            session.save(update_fields=["amendment_reason"])
            record_event(actor=actor, action="changed", about=session, changes=changes)
    return session


def open_amendment(certificate: Certificate) -> Session | None:
    states = (Session.State.DRAFT, Session.State.SUBMITTED)
    return Session.objects.filter(amends_id=certificate.session_id, state__in=states).first()


def in_force(certificate: Certificate, version: int | None = None) -> Certificate:
    """The certificate, locked for the caller's transaction. With a `version`, only if it is still at that one."""
    certificate = Certificate.objects.select_for_update().get(pk=certificate.pk)
    if why_not := why_not_in_force(certificate):
        raise Conflict(why_not)
    require_version(certificate, version)
    return certificate


def why_not_in_force(certificate: Certificate) -> str:
    if certificate.status == Certificate.Status.ISSUED:
        return ""
    names = {"number": certificate.number, "status": certificate.get_status_display().lower()}
    return _("This cannot be done, because %(number)s is %(status)s.") % names


def why_not_amendable(certificate: Certificate) -> str:
    """Empty if an amendment can be started."""
    if why_not := why_not_in_force(certificate):
        return why_not
    if begun := open_amendment(certificate):
        message = _("%(certificate)s is already being amended in session %(session)s. Finish or cancel that first.")
        return message % {"certificate": certificate, "session": begun.number}
    return ""

"""Holding a session for one transaction, in the state and at the version that the caller expects."""

from django.utils.translation import gettext as _

from accounts.errors import Conflict, Stale
from calibration.models import Session


def locked(session: Session, *states: Session.State) -> Session:
    sessions = Session.objects.select_for_update(of=["self"]).select_related("instrument__type", "instrument__owner")
    session = sessions.get(pk=session.pk)
    if states and session.state not in states:
        names = {"number": session.number, "state": session.get_state_display().lower()}
        if session.state == Session.State.SUBMITTED:
            raise Conflict(_("Session %(number)s is in review. It must be returned first.") % names)
        raise Conflict(_("This cannot be done, because the state of session %(number)s is “%(state)s”.") % names)
    return session


def check_version(session: Session, version: int | None) -> None:
    if version is not None and version != session.version:
        raise Stale(_("Session %s has changed since you saw it. Look at it again.") % session.number)

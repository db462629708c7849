"""Checking a password. Every check counts towards the lock-out, and every failure is in the trail."""

from django.contrib.auth import authenticate
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.utils.translation import gettext as _

from accounts import lockout
from accounts.models import User
from accounts.selectors import user_signing_in
from audit import visits
from audit.services import VISITOR, Actor, record_event
from sheets.sameness import key_of


def identify(*, username: str, password: str, known_browser: str = "") -> User:
    """The user who signs in. A username that does not exist is answered, and locked, like one that does."""
    user = user_signing_in(username)
    # So that all spellings share one count.
    counted_as = user.username if user else key_of(username)
    limits = lockout.at_sign_in(counted_as, visits.address(), known_browser)
    lockout.refuse_if_full(lockout.when_signed_in(counted_as), field=NON_FIELD_ERRORS)

    def is_right() -> bool:
        return authenticate(username=user.username if user else "", password=password) is not None

    if lockout.attempt(limits, is_right, field=NON_FIELD_ERRORS) and user:
        # Afresh, since the check may have stored a stronger hash of the password.
        return User.objects.get(pk=user.pk)
    record_failure(VISITOR, "sign-in failed", user)
    raise ValidationError(
        _("The username or the password is wrong. An administrator of the lab can set a new password.")
    )


def confirm_password(*, actor: User, password: str, field: str = "password", wrong: str = "") -> None:
    """For a user who is signed in, such as at approval. It may be called inside a transaction that then rolls back."""
    limits = [lockout.when_signed_in(actor.username)]
    if not lockout.attempt(limits, lambda: actor.check_password(password), field=field):
        record_failure(actor, "wrong password", actor)
        raise ValidationError({field: wrong or _("This is not your current password.")})


def record_failure(actor: Actor, action: str, user: User | None) -> None:
    # An unknown username is left out: it is often a password in the wrong field.
    summary = str(user or _("An unknown username"))
    changes = {"from": [None, visits.address()]} if visits.address() else {}
    reason = _("Now locked out for a while.") if user and user.username in lockout.Locked() else ""
    visits.whatever_happens(
        lambda: record_event(actor=actor, action=action, about=user, summary=summary, changes=changes, reason=reason)
    )

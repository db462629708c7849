"""A second step at sign-in: the six digits of an authenticator app (RFC 6238)."""

import base64
import secrets

from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _

from accounts import lockout
from accounts.access import ADMINISTRATORS, STAFF, require
from accounts.errors import Conflict
from accounts.models import Lab, User
from accounts.passwords import confirm_password, record_failure
from audit.services import record_event

STEP_SECONDS = 30


def new_key() -> str:
    return base64.b32encode(secrets.token_bytes(20)).decode()


def app_link(key: str, user: User, lab: Lab) -> str:
    return _generator(key).get_provisioning_uri(user.username, lab.name[:40].replace(":", " "))


def is_required(user: User, lab: Lab) -> bool:
    return lab.totp_required == Lab.Totp.EVERYONE or (lab.totp_required == Lab.Totp.STAFF and user.has(*STAFF))


@transaction.atomic
def switch_on(*, actor: User, key: str, code: str, password: str) -> User:
    """The code proves that the app has the key, and the password that this is not someone at an unattended desk."""
    confirm_password(actor=actor, password=password)
    if (step := _step_of(key, code)) is None:
        raise ValidationError({"code": _("This code is wrong. Type the newest one, and check the phone's clock.")})
    if not User.objects.filter(pk=actor.pk, totp_key="").update(totp_key=key, totp_step=step):
        raise Conflict(_("Two-step sign-in is on already. Switch it off first."))
    record_event(actor=actor, action="two-step sign-in switched on", about=actor)
    return User.objects.get(pk=actor.pk)


@transaction.atomic
def switch_off(*, actor: User, password: str) -> None:
    """Where the lab requires it, the user is then asked for a new app, which is how to move to another phone."""
    confirm_password(actor=actor, password=password)
    if User.objects.filter(pk=actor.pk).exclude(totp_key="").update(totp_key="", totp_step=0):
        record_event(actor=actor, action="two-step sign-in switched off", about=actor)


@transaction.atomic
def reset(*, actor: User | None, user: User) -> None:
    """For a lost phone. It signs the user out everywhere. Without an actor, it was asked for on the command line."""
    if actor is not None:
        require(actor, ADMINISTRATORS)
    enrolled = User.objects.filter(pk=user.pk).exclude(totp_key="")
    if enrolled.update(totp_key="", totp_step=0, sign_in_epoch=F("sign_in_epoch") + 1):
        record_event(actor=actor, action="two-step sign-in reset", about=user)
    lockout.forget_codes(user.username)


def confirm_code(*, actor: User, code: str) -> None:
    def is_right() -> bool:
        step = _step_of(actor.totp_key, code)
        # A code works once (RFC 6238, 5.2).
        return step is not None and bool(User.objects.filter(pk=actor.pk, totp_step__lt=step).update(totp_step=step))

    if not lockout.attempt([lockout.for_codes(actor.username)], is_right, field="code"):
        record_failure(actor, "wrong code", actor)
        raise ValidationError({"code": _("This code is wrong, or has been used. Wait for the next one.")})


def _step_of(key: str, code: str) -> int | None:
    """The phone's clock may be one step ahead or behind."""
    now, typed = int(timezone.now().timestamp()) // STEP_SECONDS, "".join(code.split())
    codes = {step: _generator(key).generate(step * STEP_SECONDS) for step in (now + 1, now, now - 1)}
    return next((step for step, right in codes.items() if constant_time_compare(right, typed)), None)


def _generator(key: str) -> TOTP:
    return TOTP(base64.b32decode(key), 6, SHA1(), STEP_SECONDS)

"""API tokens. Each has 256 random bits, so a plain hash keeps it safe, and it outlives a change of the secret key."""

import hashlib
import secrets
from datetime import timedelta

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import ADMINISTRATORS, require
from accounts.models import Token, User
from audit.services import record_event

MOST_DAYS = 365


def tokens(actor: User) -> QuerySet[Token]:
    return Token.objects.filter(user=actor, expires_at__gt=timezone.now())


def valid_token(secret: str) -> Token | None:
    valid = Token.objects.filter(digest=_digest(secret), expires_at__gt=timezone.now(), user__is_active=True)
    return valid.select_related("user").first()


@transaction.atomic
def new_token(*, actor: User | None, user: User, name: str = "", days: int = MOST_DAYS) -> tuple[Token, str]:
    """The row, and the secret, which is not kept. Without an actor, it was asked for on the server's command line."""
    if actor is not None and actor != user:
        raise PermissionDenied(_("Tokens are personal: users make their own."))
    if not 1 <= days <= MOST_DAYS:
        raise ValidationError({"days": _("Give a number of days from 1 to %d.") % MOST_DAYS})
    secret, ends = secrets.token_hex(32), timezone.now() + timedelta(days=days)
    token = Token(user=user, name=name, begins_with=secret[:8], digest=_digest(secret), expires_at=ends)
    token.full_clean()
    token.save()
    changes = {"token": [None, str(token)], "expires": [None, ends.date()]}
    record_event(actor=actor, action="token issued", about=user, changes=changes)
    return token, secret


@transaction.atomic
def revoke_token(*, actor: User, token: Token) -> None:
    _revoke(actor, token.user, Token.objects.filter(pk=token.pk))


@transaction.atomic
def revoke_tokens(*, actor: User, user: User | None = None) -> None:
    """All of one's own; or, for an administrator, all of another user's."""
    _revoke(actor, user or actor, Token.objects.filter(user=user or actor))


def _revoke(actor: User, user: User, chosen: QuerySet[Token]) -> None:
    if user != actor:
        require(actor, ADMINISTRATORS)
    if names := [str(token) for token in chosen]:
        chosen.delete()
        record_event(actor=actor, action="tokens revoked", about=user, changes={"tokens": [names, None]})


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()

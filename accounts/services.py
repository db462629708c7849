from datetime import timedelta
from typing import Any

from django.contrib.auth.hashers import make_password
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from knox.models import AuthToken

from accounts.access import ADMINISTRATORS, STAFF, require
from accounts.models import Customer, Lab, Role, User
from audit.services import record_event, save_recorded

TOKEN_LIFETIME = timedelta(days=365)


def setup_key() -> str:
    """The secret part of the link that sets up an empty lab. It opens nothing once the lab exists."""
    return salted_hmac("etalon.setup", "lab", algorithm="sha256").hexdigest()[:32]


@transaction.atomic
def set_up_lab(*, lab: dict[str, Any], username: str, name: str, password: str, roles: list[str]) -> User:
    """Create the lab and its first user, who is always an administrator."""
    if Lab.objects.exists():
        raise PermissionDenied(_("This lab has been set up already."))
    roles = list(dict.fromkeys([Role.ADMINISTRATOR.value, *roles]))
    user = _save_user(None, None, password, {"username": username, "name": name, "roles": roles})
    save_recorded(actor=user, record=Lab(id=1), values=lab)
    return user


@transaction.atomic
def save_lab(*, actor: User, **values: Any) -> Lab:
    require(actor, ADMINISTRATORS)
    return save_recorded(actor=actor, record=Lab.objects.get(), values=values)


@transaction.atomic
def save_customer(*, actor: User, customer: Customer | None = None, **values: Any) -> Customer:
    require(actor, STAFF)
    return save_recorded(actor=actor, record=customer or Customer(), values=values)


@transaction.atomic
def save_user(*, actor: User, user: User | None = None, password: str = "", **values: Any) -> User:
    require(actor, ADMINISTRATORS)
    saved = _save_user(actor, user, password, values)
    if saved == actor and not saved.has(Role.ADMINISTRATOR):
        raise ValidationError({"roles": _("You cannot lock yourself out. Ask another administrator to do this.")})
    return saved


@transaction.atomic
def change_password(*, actor: User, current: str, password: str) -> User:
    if not actor.check_password(current):
        raise ValidationError({"current": _("This is not your current password.")})
    return _save_user(actor, actor, password, {})


@transaction.atomic
def issue_token(*, actor: User | None, user: User) -> str:
    """A new API token. Only its hash is kept. Without an actor, it was asked for on the server's command line."""
    if actor is not None and actor != user:
        raise PermissionDenied(_("Tokens are personal: users make their own."))
    _row, token = AuthToken.objects.create(user=user, expiry=TOKEN_LIFETIME)
    record_event(actor=actor, action="token issued", about=user)
    return str(token)


@transaction.atomic
def revoke_tokens(*, actor: User) -> None:
    AuthToken.objects.filter(user=actor).delete()
    record_event(actor=actor, action="tokens revoked", about=actor)


def _save_user(actor: User | None, user: User | None, password: str, values: dict[str, Any]) -> User:
    if user is None and not password:
        raise ValidationError({"password": _("Give the new user a password.")})
    if password:
        try:
            validate_password(password, User(username=values.get("username") or (user.username if user else "")))
        except ValidationError as error:
            raise ValidationError({"password": error.messages}) from None
        values = {**values, "password": make_password(password)}
    saved = save_recorded(actor=actor, record=user or User(), values=values)
    if user and password:
        record_event(actor=actor, action="password changed", about=saved)
    return saved

from typing import Any

from django.contrib.auth.hashers import make_password
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import F
from django.utils.crypto import get_random_string, salted_hmac
from django.utils.translation import gettext as _

from accounts import lockout
from accounts.access import ADMINISTRATORS, STAFF, require
from accounts.models import Customer, Lab, Role, User
from accounts.passwords import confirm_password
from accounts.tokens import new_token, revoke_tokens
from accounts.twins import check_name
from audit.checking import Report, check, noted_head
from audit.sealing import seal
from audit.services import record_event, save_recorded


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
def save_customer(
    *, actor: User, customer: Customer | None = None, refuse_twins: bool = False, **values: Any
) -> Customer:
    require(actor, STAFF)
    check_name(customer or Customer(), values, refuse_twins=refuse_twins)
    return save_recorded(actor=actor, record=customer or Customer(), values=values)


@transaction.atomic
def save_user(
    *, actor: User, user: User | None = None, password: str = "", refuse_twins: bool = False, **values: Any
) -> User:
    require(actor, ADMINISTRATORS)
    check_name(user or User(), values, refuse_twins=refuse_twins)
    saved = _save_user(actor, user, password, values)
    if saved == actor and not saved.has(Role.ADMINISTRATOR):
        raise ValidationError({"roles": _("You cannot lock yourself out. Ask another administrator to do this.")})
    if not saved.is_active:
        # For good: letting the user in again must not revive an old token or sign-in.
        revoke_tokens(actor=actor, user=saved)
        User.objects.filter(pk=saved.pk).update(sign_in_epoch=F("sign_in_epoch") + 1)
    if user and password:
        unlock_user(actor=actor, user=saved)
    return saved


@transaction.atomic
def change_password(*, actor: User, current: str, password: str) -> User:
    confirm_password(actor=actor, password=current, field="current")
    return _save_user(actor, actor, password, {})


def issue_token(*, actor: User | None, user: User) -> str:
    return new_token(actor=actor, user=user)[1]


@transaction.atomic
def unlock_user(*, actor: User | None, user: User) -> None:
    """Forget their wrong attempts. Without an actor, it was asked for on the server's command line."""
    if actor is not None:
        require(actor, ADMINISTRATORS)
    if user.username in lockout.Locked():
        record_event(actor=actor, action="unlocked", about=user)
    lockout.unlock(user.username)


@transaction.atomic
def recover_access(*, user: User) -> str:
    """A new password, for whoever has the server's command line."""
    password = "-".join(get_random_string(5, "abcdefghijkmnpqrstuvwxyz23456789") for _group in range(4))
    unlock_user(actor=None, user=_save_user(None, user, password, {}))
    return password


def check_trail(*, actor: User, head: str = "") -> Report:
    """What `etalon audit` does. A trail that is sound is sealed, so that its head covers all that was checked."""
    require(actor, STAFF)
    report = check([noted_head(head)] if head else [])
    if not report.faults:
        seal()
    return report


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

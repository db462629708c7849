"""Approving is a signature, so a browser's sign-in is not enough: the password is asked for again."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.models import User
from accounts.passwords import confirm_password


def confirm_signature(actor: User, password: str) -> None:
    """A wrong one counts towards the lock-out. A forgotten field does not."""
    if not password:
        raise ValidationError({"password": _("Enter your password: approving is your signature.")})
    confirm_password(actor=actor, password=password, wrong=_("This is not your password. Nothing was approved."))

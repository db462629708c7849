"""Approving is a signature, so a browser's sign-in is not enough: the password is asked for again."""

from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_variables

from accounts import passwords
from accounts.models import User


@sensitive_variables()
def confirm_password(request: HttpRequest, password: str) -> None:
    """A wrong one counts towards the lock-out."""
    if not password:
        raise ValidationError({"password": _("Enter your password: approving is your signature.")})
    assert isinstance(request.user, User)
    wrong = _("This is not your password. Nothing was approved.")
    passwords.confirm_password(actor=request.user, password=password, wrong=wrong)

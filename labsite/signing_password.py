"""Approving is a signature, so a browser's sign-in is not enough: the password is asked for again."""

from django.contrib.auth import authenticate
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_variables


@sensitive_variables()
def confirm_password(request: HttpRequest, password: str) -> None:
    """Through `authenticate`, so that a wrong one counts as a failed sign-in. Call it outside any transaction."""
    if not password:
        raise ValidationError({"password": _("Enter your password: approving is your signature.")})
    if authenticate(request, username=request.user.get_username(), password=password) != request.user:
        raise ValidationError({"password": _("This is not your password. Nothing was approved.")})

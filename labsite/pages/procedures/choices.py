"""Choosing a procedure, by its code, on another record's form."""

from typing import TYPE_CHECKING

from django import forms
from django.utils.translation import gettext as _

from accounts.models import User
from calibration.models import Procedure
from calibration.selectors.procedures import procedures

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


def procedure_codes(actor: User) -> dict[str, bool]:
    """Every code, and whether it has an approved version."""
    versions = list(procedures(actor).values_list("code", "state"))
    return {code: (code, Procedure.State.APPROVED) in versions for code, _state in versions}


def offer_codes(form: forms.Form, codes: dict[str, bool], none: "StrOrPromise") -> None:
    """The record's own choice stays on offer after that procedure has been retired."""

    def exists(code: str) -> None:
        if code not in codes:
            raise forms.ValidationError(_("There is no such procedure. Choose one from the list."))

    offered = dict.fromkeys([*filter(codes.get, codes), form["procedure"].value()])
    field = form.fields["procedure"]
    field.widget = forms.Select(choices=[("", none), *((code, code) for code in offered if code)])
    field.validators = [exists]

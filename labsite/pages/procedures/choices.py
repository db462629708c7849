"""Choosing a procedure, by its code, on another record's form."""

from typing import TYPE_CHECKING

from django import forms
from django.utils.translation import gettext as _

from accounts.models import User
from calibration.models import Procedure
from calibration.selectors.procedures import procedures

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


def procedure_codes(actor: User) -> dict[str, str]:
    """Every code, with the title of its approved version if it has one."""
    versions = list(procedures(actor).values_list("code", "state", "title"))
    titles = {code: title for code, state, title in versions if state == Procedure.State.APPROVED}
    return {code: titles.get(code, "") for code, _state, _title in versions}


def offer_codes(form: forms.Form, codes: dict[str, str], none: "StrOrPromise") -> None:
    """The record's own choice stays on offer after that procedure has been retired."""

    def exists(code: str) -> None:
        if code not in codes:
            raise forms.ValidationError(_("There is no such procedure. Choose one from the list."))

    offered = dict.fromkeys([*filter(codes.get, codes), form["procedure"].value()])
    field = form.fields["procedure"]
    labels = {code: f"{code} · {codes[code]}" if codes.get(code) else code for code in offered if code}
    field.widget = forms.Select(choices=[("", none), *labels.items()])
    field.validators = [exists]

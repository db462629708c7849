"""Choosing a procedure on another record's form."""

from typing import TYPE_CHECKING

from django import forms

from accounts.models import User
from calibration.selectors.procedures import approved_procedures

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


def approved_codes(actor: User) -> list[str]:
    return list(approved_procedures(actor).values_list("code", flat=True))


def offer_codes(form: forms.Form, codes: list[str], none: "StrOrPromise") -> None:
    """The record's own choice stays on offer after that procedure has been retired."""
    offered = dict.fromkeys([*codes, form["procedure"].value()])
    form.fields["procedure"].widget = forms.Select(choices=[("", none), *((code, code) for code in offered if code)])

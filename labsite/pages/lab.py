"""The lab's profile and policies."""

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from accounts.access import ADMINISTRATORS
from accounts.models import Lab
from accounts.selectors import the_lab
from accounts.services import save_lab
from labsite.pages.forms import Form, done, errors_at, posted
from labsite.pages.guards import Request, allowed


class LabForm(Form):
    model = Lab
    names = tuple(field.name for field in Lab._meta.fields if field.editable and field.name not in ("id", "is_demo"))


@allowed(ADMINISTRATORS)
def profile(request: Request) -> HttpResponse:
    form = LabForm(posted(request), record=the_lab())
    if form.is_valid():
        with errors_at(form):
            save_lab(actor=request.user, **form.cleaned_data)
            return done(request, _("Saved. Certificates that were issued before stay as they are."), "lab")
    return render(request, "accounts/lab.html", {"form": form, "title": _("Profile and policies")})

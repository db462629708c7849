"""What is done with several certificates at once: those that are ticked, or else all that a search finds."""

from io import BytesIO

from django import forms
from django.db.models import QuerySet
from django.http import FileResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import EVERYONE, STAFF
from certificates import exports, preferences, selectors
from certificates.labels import SHEETS, labels_pdf
from certificates.models import Certificate
from labsite.pages.certificates.certificate import CERTIFICATES
from labsite.pages.forms import Form, errors_as_messages, errors_at
from labsite.pages.guards import Request, allowed
from labsite.pages.listing import filtered


class LabelsForm(Form):
    sheet = forms.ChoiceField(
        label=_("Print them"),
        choices=[("yes", _("On sheets")), ("no", _("One by one, for a label printer (62 × 29 mm)"))],
        widget=forms.RadioSelect({"class": "stacked"}),
        initial="yes",
    )
    skip = forms.IntegerField(
        label=_("Labels already used"), initial=0, required=False, help_text=_("At the start of the first sheet.")
    )


@allowed(EVERYONE)
def archive(request: Request) -> HttpResponseBase:
    with errors_as_messages(request):
        file = exports.archive(actor=request.user, certificates=_chosen(request))
        return FileResponse(file, as_attachment=True, filename="certificates.zip")
    query = request.GET.copy()
    query.pop("id", None)
    return redirect(reverse("certificates", query=query))


@allowed(STAFF)
def labels(request: Request) -> HttpResponseBase:
    choice, chosen = request.GET.get("sheet", "no"), _chosen(request)
    form = LabelsForm(None if choice == "ask" else {"sheet": choice, "skip": request.GET.get("skip")})
    if form.is_valid():
        with errors_at(form):
            skip = form.cleaned_data["skip"] or 0 if choice == "yes" else 0
            content = labels_pdf(actor=request.user, certificates=chosen, sheet=choice == "yes", skip=skip)
            return FileResponse(BytesIO(content), filename="labels.pdf")
    context = {
        "title": _("Labels"),
        "form": form,
        "count": chosen.filter(status=Certificate.Status.ISSUED).count(),
        "kept": [(name, each) for name, values in request.GET.lists() if name not in form.fields for each in values],
        "stock": SHEETS[preferences.the_settings().paper],
    }
    return render(request, "certificates/labels.html", context)


def _chosen(request: Request) -> QuerySet[Certificate]:
    visible = selectors.certificates(request.user)
    if ticked := request.GET.getlist("id"):
        return visible.filter(pk__in=[id for id in ticked if id.isascii() and id.isdigit() and len(id) < 19])
    return filtered(request, CERTIFICATES, visible)[0]

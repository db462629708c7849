"""The calculator on a certificate's page."""

from typing import Any

from django import forms
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import EVERYONE
from certificates import correction, selectors
from certificates.models import Certificate
from certificates.record import is_known
from certificates.sections import titles
from labsite.pages.forms import Form, errors_at
from labsite.pages.guards import Request, allowed
from metrology.units import unit

_FIGURE = {"class": "numeric", "autocomplete": "off"}


class IndicationForm(Form):
    series = forms.ChoiceField(label=_("Range"))
    indication = forms.CharField(label=_("It shows"), widget=forms.TextInput(_FIGURE))
    repeats = forms.IntegerField(label=_("As the mean of how many readings"), initial=1)
    direction = forms.ChoiceField(
        label=_("Reached"),
        required=False,
        choices=[("", _("Not known")), ("rising", _("Rising")), ("falling", _("Falling"))],
    )
    u_use = forms.CharField(
        label=_("Added by your conditions"),
        required=False,
        widget=forms.TextInput(_FIGURE),
        help_text=_("A standard uncertainty, in the same unit."),
    )

    def __init__(self, data: QueryDict | None, sections: dict[int, Any], titles: list[str]) -> None:
        super().__init__(data)
        choices = [
            (f"{index}:{label}", ", ".join(filter(None, [titles[index], label])) + f" ({symbol})")
            for index, section in sections.items()
            for label in correction.labels(section) or [""]
            for symbol in [unit(section["result"]["unit"]).printed]
        ]
        series = self.fields["series"]
        assert isinstance(series, forms.ChoiceField)
        series.choices = choices
        if not any(correction.has_directions(each) and not each["fit"] for each in sections.values()):
            del self.fields["direction"]


def context_for(request: Request, certificate: Certificate) -> dict[str, Any]:
    """Nothing for a certificate that has no indications, or that is no longer in force."""
    sections = correction.usable_sections(certificate.snapshot)
    if not sections or certificate.status != Certificate.Status.ISSUED:
        return {}
    form = IndicationForm(
        request.GET if "indication" in request.GET else None, sections, titles(certificate.snapshot["sections"])
    )
    if form.is_valid():
        with errors_at(form, {"section": "series", "label": "series"}):
            asked = dict(form.cleaned_data)
            index, _colon, label = asked.pop("series").partition(":")
            answer = correction.correct(certificate, section=int(index), label=label, **asked)
            return {"correction_form": form, "corrected": answer}
    return {"correction_form": form}


@allowed(EVERYONE)
def calculate(request: Request, pk: int) -> HttpResponse:
    certificate = get_object_or_404(selectors.certificates(request.user), pk=pk)
    if not request.htmx or not is_known(certificate.snapshot):
        return redirect(f"{reverse('certificate', args=[pk])}?{request.GET.urlencode()}#correction")
    return render(request, "certificates/_correction.html", {"record": certificate} | context_for(request, certificate))

"""The forms on an incident's page. Each posts its name as `step`."""

from collections.abc import Sequence

from django import forms
from django.contrib import messages
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from accounts.mail import can_send
from accounts.models import Customer
from instruments.models import Incident
from instruments.services import incidents
from labsite.pages.forms import Form, errors_as_messages, errors_at, seen_version
from labsite.pages.guards import Request
from traceability import closing, notifying, services
from traceability.telling import customers_of

_MOST_NAMED = 10


class DecisionForm(Form):
    decision = forms.ChoiceField(label=_("Decision"), choices=Incident.Decision.choices, widget=forms.RadioSelect)
    grounds = forms.CharField(
        label=_("Grounds"), widget=forms.Textarea, help_text=_("How much it matters, and what else will be done.")
    )
    lift_quarantine = forms.BooleanField(label=_("The standard may be used again"), required=False)


class NoticeForm(Form):
    message = forms.CharField(label=_("Your own words"), widget=forms.Textarea, required=False, max_length=4000)


class TellingForm(Form):
    customer = forms.ModelChoiceField(Customer.objects.none(), label=_("Customer"))
    day = forms.DateField(label=_("Told on"), required=False, help_text=_("Empty means today."))
    text = forms.CharField(label=_("Who was told what, and how"), widget=forms.Textarea)


class ClosingForm(Form):
    note = forms.CharField(label=_("What was done in the end"), widget=forms.Textarea)


class ReopeningForm(Form):
    reason = forms.CharField(label=_("Why it is reopened"))


_FORMS = {
    "decide": DecisionForm,
    "notify": NoticeForm,
    "tell": TellingForm,
    "close": ClosingForm,
    "reopen": ReopeningForm,
}


def forms_of(request: Request, incident: Incident, step: str | None) -> dict[str, Form]:
    made = {name: form(request.POST if name == step else None) for name, form in _FORMS.items()}
    customers = made["tell"].fields["customer"]
    assert isinstance(customers, forms.ModelChoiceField)
    customers.queryset = customers_of(incident)
    return made


def take_step(request: Request, incident: Incident, step: str, form: Form | None) -> bool:
    """False where the form must be shown again."""
    if form is None:
        with errors_as_messages(request):
            _press(request, incident, step)
        return True
    if form.is_valid():
        with errors_at(form):
            _send(request, incident, step, form)
    return not form.errors


def _press(request: Request, incident: Incident, step: str) -> None:
    actor, version = request.user, seen_version(request)
    if step == "amend":
        count = len(services.start_amendments(actor=actor, incident=incident, version=version))
        text = ngettext("%d amendment is waiting on the bench.", "%d amendments are waiting on the bench.", count)
        messages.success(request, text % count)
    elif step == "lift":
        incidents.end_quarantine(actor=actor, incident=incident, version=version)
    elif step == "retry":
        incidents.assess_again(actor=actor, incident=incident)


def _send(request: Request, incident: Incident, step: str, form: Form) -> None:
    sent = {"actor": request.user, "incident": incident, "version": seen_version(request), **form.cleaned_data}
    if step == "notify":
        _report_on_mail(request, *notifying.notify_customers(**sent))
        return
    service, message = {
        "decide": (incidents.decide_incident, gettext("The decision is recorded.")),
        "tell": (notifying.record_telling, gettext("It is recorded that the customer was told.")),
        "close": (closing.close_incident, gettext("The incident is closed.")),
        "reopen": (closing.reopen_incident, gettext("The incident is open again.")),
    }[step]
    service(**sent)  # type: ignore[operator]
    messages.success(request, message)


def _report_on_mail(request: Request, written: Sequence[Customer], unreachable: Sequence[Customer]) -> None:
    if written:
        kept = gettext("No mail server is set, so the messages to %s are stored but not sent.")
        text = gettext("Messages to %s are on their way.") if can_send() else kept
        messages.add_message(request, messages.SUCCESS if can_send() else messages.WARNING, text % _names(written))
    if unreachable:
        text = gettext("There is no e-mail address for %s. Add one, or tell them by other means.")
        messages.warning(request, text % _names(unreachable))


def _names(customers: Sequence[Customer]) -> str:
    return ", ".join(map(str, customers[:_MOST_NAMED])) + (", …" if len(customers) > _MOST_NAMED else "")

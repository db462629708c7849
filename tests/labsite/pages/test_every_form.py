"""Every form acts once, names the version that it decides on, and shows its errors. A new form is found by itself."""

import inspect
import re
from pathlib import Path

import pytest
from django import forms
from django.conf import settings
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
from django.template import engines
from django.test import Client
from django.urls import include, path, resolve, reverse

from accounts import tokens
from accounts.invitations import invite
from accounts.models import Customer, User
from accounts.services import save_customer, save_user
from accounts.versions import require_version
from attachments.services import attach
from audit.selectors import version_of
from audit.services import record_event
from calibration.models import Procedure, Section, Session
from calibration.services.files import keep_file
from calibration.services.procedures import new_version
from calibration.services.profiles import save_profile
from calibration.services.results import SIMULATION_TASK
from certificates.models import Certificate
from comparisons.models import Comparison
from comparisons.services.editing import save_comparison
from instruments.models import Instrument, Standard
from instruments.services import save_instrument, save_standard, save_standard_certificate, save_type
from jobs.models import Job
from labsite import demo
from labsite.pages.forms import Form, errors_at, posted, seen_version
from moving_in import services as imports
from sheets.readings import mapping_of
from tests.conftest import PASSWORD
from tests.labsite.pages.form_walk import READINGS, Walk
from tests.labsite.pages.records import VALUE
from tests.labsite.test_every_route import routes
from webhooks.services import save_webhook

POSTED_FORM = re.compile(r"<form\b[^>]*method=.?post.*?</form>", re.DOTALL | re.IGNORECASE)
DECISIONS = 'Submit|Approve|Release|Import"|Decide|Record the decision|Withdraw|Return|Retire|Discard|Lift|Close|Amend'
DECIDING_BUTTON = re.compile(r'<button[^>]*>(?:\{%[^%]*%\})*?\{% translate "(' + DECISIONS + ")")
# Routes that take a POST, and why the walk sends them no form.
NOT_WALKED = {
    **dict.fromkeys(
        ["account/active/", "procedures/trial/", "standards/certificates/values/", "v/*/"], "changes nothing"
    ),
    **dict.fromkeys(["setup/*/", "password/*/*/", "sign-in/code/"], "comes before the lab's pages"),
    **dict.fromkeys(
        ["sessions/sections/*/cells/", "sessions/sections/*/entries/", "sessions/*/retry/"], "is sent by a script"
    ),
    **dict.fromkeys(
        [
            *("certificates/*/as-standard/", "comparisons/*/standards/*/", "mail/*/", "standards/*/missed-incidents/"),
            *("sessions/*/amendment-reason/", "sessions/sections/*/choices/", "sessions/sections/*/restore/"),
            "look-back/",
        ],
        "needs a state that this lab lacks, so only its template is checked",
    ),
}


def faults_of_template(text):
    for form in POSTED_FORM.findall(text):
        guard = re.search(r"\{% guard\b.*?%\}", form)
        if not guard:
            yield "has no {% guard %}"
        elif (button := DECIDING_BUTTON.search(form)) and "version=" not in guard[0]:
            yield f"“{button[1]}” has no version"


def test_every_form_in_every_template_has_its_guard():
    templates = {file: file.read_text() for file in Path(settings.TEMPLATES[0]["DIRS"][0]).rglob("*.html")}
    found = sum(len(POSTED_FORM.findall(text)) for text in templates.values())
    assert found == sum(text.count("{% guard") for text in templates.values()) > 50
    assert [f"{file}: {fault}" for file, text in templates.items() for fault in faults_of_template(text)] == []


@pytest.fixture
def everything(db, settings, run_jobs):
    """The demo with the few states that it lacks, and a user with all roles who did none of its work."""
    settings.ETALON_REQUESTS_A_MINUTE = settings.ETALON_COMPUTE_SECONDS = dict.fromkeys(
        ("staff", "customer", "visitor"), 0
    )
    demo.fill()
    admin, qa, technician = (User.objects.get(username=name) for name in ("admin", "qa", "technician"))
    roles = ["administrator", "technician", "qa"]
    user = save_user(actor=admin, username="everything", name="Everything", password=PASSWORD, roles=roles)
    tokens.new_token(actor=user, user=user)
    invite(actor=admin, customer=Customer.objects.first(), name="Contact", email="contact@example.org")
    save_webhook(actor=admin, name="ERP", url="http://127.0.0.1/never-called")
    job = imports.upload(actor=qa, kind="customers", name="list.csv", content=b"Name,Town\nNew Customer,Here\n")
    imports.work(job.pk, lambda _percent: None)
    instrument = Instrument.objects.exclude(owner=None).first()
    attach(actor=qa, to=instrument, name="photo.txt", content=b"text")
    section = Section.objects.filter(session__state="draft").first()
    submitted = Session.objects.filter(state="submitted").first()
    link_up = save_comparison(actor=qa, kind=Comparison.Kind.FORCE_MACHINE, title="Draft")
    standard = Standard.objects.first()
    dates = {
        "calibrated_on": section.session.performed_on,
        "valid_until": section.session.performed_on.replace(year=2999, day=1),
    }
    # The checks that approval waits for are done, and all other work has failed, so that it can be tried again.
    Job.objects.exclude(task=SIMULATION_TASK, record_id=submitted.pk).update(state=Job.State.FAILED)
    run_jobs()
    made = {
        "point": section.points.first(),
        "review": submitted,
        "session-recall": submitted,
        "comparison": link_up,
        "procedure": new_version(actor=qa, procedure=Procedure.objects.get(code="direct", state="approved")),
        "instrument": instrument,
        "mapping-profile": save_profile(
            actor=qa, name="Logger", kind="readings", mapping=mapping_of(READINGS, "a.csv"), answers={}
        ),
        "readings-file": keep_file(actor=technician, section=section, name="readings.csv", content=READINGS),
        "standard-certificate": save_standard_certificate(
            actor=qa, standard=standard, number="N-2", issuer="Institute", issuer_kind="other", values=[VALUE], **dates
        ),
    }
    # Twins that nothing refers to, which can be merged and removed.
    for name in ("twin", "TWIN"):
        made |= {
            "customer-remove": save_customer(actor=qa, name=name),
            "instrument-type-remove": save_type(actor=qa, maker="Maker", model=name, description="Unused"),
            "instrument-remove": save_instrument(actor=qa, type=instrument.type, serial_number=name),
            "standard-remove": save_standard(actor=qa, name=name, maker="Maker", model="Weight", serial_number=name),
            "user-remove": save_user(actor=admin, username=name, name=name, password=PASSWORD, roles=["qa"]),
        }
    return user, [reverse(name, args=[record.pk]) for name, record in made.items()]


def takes_a_post(route):
    view = inspect.unwrap(resolve("/" + route.replace("*", "1")).func)
    return not route.startswith("api/") and re.search(r"POST\b|posted\(", inspect.getsource(view))


def test_every_form_acts_once_decides_on_what_it_showed_and_shows_its_errors(everything):
    user, addresses = everything
    walk, staff, customer = Walk(), Client(), Client()
    staff.force_login(user)
    customer.force_login(User.objects.get(username="customer"))
    walk.through(staff, "/", *addresses)
    walk.through(customer, "/")
    walk.through(Client(), "/sign-in/", f"/v/{Certificate.objects.first().token}/")
    advice = "Mend these forms. An action that decides nothing is listed in NOT_DECISIONS."
    assert not walk.faults, "\n".join([advice, *sorted(walk.faults)])
    missed = set(filter(takes_a_post, routes())) - walk.sent_to
    assert missed == NOT_WALKED.keys(), "Give `everything` a record that shows the form, or list it in NOT_WALKED."
    # The walk did get as far as the decisions.
    reached = set().union(*walk.actions.values())
    assert {"submitted", "approved", "issued", "released", "withdrawn", "decided", "import started"} <= reached


class NameForm(Form):
    name = forms.CharField()


class UnwatchedForm(forms.Form):
    name = forms.CharField()


def new_page(request, fault):
    """A form that approves a customer, written by someone who forgot one thing."""
    customer = Customer.objects.get()
    form = (UnwatchedForm if fault == "unwatched" else NameForm)(posted(request))
    if form.is_valid():
        with errors_at(form), transaction.atomic():
            require_version(customer, None if fault == "unchecked" else seen_version(request))
            record_event(actor=request.user, action="approved", about=customer)
            return redirect(request.path)
    if form.errors and fault == "redirected":
        return redirect(request.path)
    guard = {"unguarded": "{% csrf_token %}", "unversioned": "{% guard %}"}.get(fault, "{% guard version=version %}")
    # It never shows the errors of its field.
    text = f"""{{% load i18n parts %}}{{% include "parts/messages.html" %}}<form method="post">{guard}
        {{% form_errors form %}}<input name="name" value="A"><button>{{% translate "Approve" %}}</button></form>"""
    context = {"form": form, "version": version_of(customer)}
    response = HttpResponse(engines["django"].from_string(text).render(context, request))
    response.template = text
    return response


urlpatterns = [path("new/<slug:fault>/", new_page), path("", include("labsite.urls"))]
NO_KEY, NO_VERSION = "has no key, or acts again when it is sent twice", "decides (approved) without a version"
HIDDEN = "an error of name has nowhere to show"


@pytest.mark.urls(__name__)
@pytest.mark.parametrize(
    ("fault", "in_its_template", "on_the_walk"),
    [
        ("none", [], set()),
        ("unguarded", ["has no {% guard %}"], {NO_KEY, NO_VERSION}),
        ("unversioned", ["“Approve” has no version"], {NO_VERSION}),
        ("unchecked", [], {"does not refuse a stale version with a message"}),
        ("unwatched", [], {HIDDEN}),
        (
            "redirected",
            [],
            {
                HIDDEN,
                "an error of the whole form has nowhere to show",
                "does not refuse a stale version with a message",
            },
        ),
    ],
)
@pytest.mark.usefixtures("customer")
def test_a_new_form_with_a_fault_is_found(client, qa, fault, in_its_template, on_the_walk):
    client.force_login(qa)
    walk = Walk()
    walk.through(client, f"/new/{fault}/")
    assert list(faults_of_template(client.get(f"/new/{fault}/").template)) == in_its_template
    assert walk.faults == {f"new/*/: {each}" for each in on_the_walk}

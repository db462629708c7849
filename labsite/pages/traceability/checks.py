"""Intermediate checks of a standard."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.access import BENCH, MANAGERS, STAFF, require
from accounts.selectors import the_lab
from instruments import selectors
from instruments.control import next_due, signals
from instruments.models import Check, CheckPlan, Standard
from instruments.services.checks import record_check, save_check_plan
from labsite.pages.forms import Form, done, errors_at, posted, seen_version, with_version
from labsite.pages.guards import Request, allowed
from traceability.charts import control_chart

MOST_SHOWN = 200


class PlanForm(Form):
    model = CheckPlan
    names = ("name", "unit", "target", "limit", "every_days", "vouches")


class CheckForm(Form):
    model = Check
    names = ("value", "performed_on", "note")


@allowed(STAFF)
def detail(request: Request, pk: int) -> HttpResponse:
    plan, version = with_version(selectors.check_plans(request.user), pk)
    today = the_lab().today()
    form = CheckForm(posted(request), initial={"performed_on": today})
    if form.is_bound:
        require(request.user, BENCH)
    if form.is_valid():
        with errors_at(form):
            if record_check(actor=request.user, plan=plan, version=seen_version(request), **form.cleaned_data).passed:
                return done(request, gettext("The check has passed."), "check-plan", pk)
            messages.error(request, gettext("The check has failed, so %s is in quarantine.") % plan.standard)
            return redirect("check-plan", pk)
    checks = list(selectors.checks(request.user).filter(plan=plan).reverse()[:MOST_SHOWN])[::-1]
    context = {
        "title": plan,
        "plan": plan,
        "version": version,
        "form": form,
        "rows": [(check, *signal) for check, signal in zip(checks, signals(checks), strict=True)][::-1],
        "chart": checks and control_chart(plan, checks),
        "due_on": next_due(plan, checks[-1].performed_on if checks else None, today),
    }
    return render(request, "traceability/check_plan.html", context)


@allowed(MANAGERS)
def add(request: Request, standard_pk: int) -> HttpResponse:
    return _enter(request, get_object_or_404(selectors.standards(request.user), pk=standard_pk), None)


@allowed(MANAGERS)
def edit(request: Request, pk: int) -> HttpResponse:
    plan = get_object_or_404(selectors.check_plans(request.user), pk=pk)
    return _enter(request, plan.standard, plan)


def _enter(request: Request, standard: Standard, plan: CheckPlan | None) -> HttpResponse:
    form = PlanForm(posted(request), record=plan)
    if form.is_valid():
        with errors_at(form):
            saved = save_check_plan(actor=request.user, plan=plan, standard=standard, **form.cleaned_data)
            return done(request, gettext("%s is saved.") % saved, "check-plan", saved.pk)
    context = {"form": form, "title": plan or _("New intermediate check"), "lead": standard}
    back = reverse("standard", args=[standard.pk])
    return render(request, "traceability/check_plan_form.html", context | {"back": back})

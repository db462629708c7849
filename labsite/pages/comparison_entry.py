"""Entering a comparison: its description, its points or its machine, and each transfer standard."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import BENCH
from accounts.selectors import the_lab
from calibration.evaluation.setting import Json
from comparisons import selectors
from comparisons.entries import MAX_POINTS
from comparisons.models import Comparison
from comparisons.services.editing import save_comparison
from labsite.pages.comparison_forms import DescriptionForm, LinkUpForm, PointForm, StepGrid, TransferStandardForm
from labsite.pages.forms import done, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.rows import Rows


@allowed(BENCH)
def new(request: Request, kind: str) -> HttpResponse:
    if kind not in Comparison.Kind.values:
        raise Http404
    return _describe(request, Comparison.Kind(kind), None, {"performed_on": the_lab().today(), "force_unit": "kN"})


@allowed(BENCH)
def edit(request: Request, pk: int) -> HttpResponse:
    comparison = get_object_or_404(selectors.comparisons(request.user), pk=pk)
    initial = {name: getattr(comparison, name) for name in LinkUpForm.names}
    return _closed(request, comparison) or _describe(request, Comparison.Kind(comparison.kind), comparison, initial)


@allowed(BENCH)
def transfer_standard(request: Request, pk: int, index: int | None = None) -> HttpResponse:
    link_ups = selectors.comparisons(request.user).filter(kind=Comparison.Kind.FORCE_MACHINE)
    comparison = get_object_or_404(link_ups, pk=pk)
    standards = list(comparison.transfer_standards)
    stored = standards[index] if index is not None and index < len(standards) else {}
    if request.method != "POST" and index is not None and not stored:
        raise Http404
    form = TransferStandardForm(request, comparison, initial={**stored, "stored_as": stored.get("name")})
    grid = StepGrid(posted(request), stored.get("steps", []))
    is_resized = "resize" in request.POST
    if is_resized:
        form.fields["name"].required = False
    elif form.is_valid() and grid.is_valid():
        values = dict(form.cleaned_data)
        names, stored_as = [standard["name"] for standard in standards], values.pop("stored_as")
        place = names.index(stored_as) if stored_as in names else len(names)
        reason, is_removed = values.pop("reason", ""), "remove" in request.POST
        standards[place : place + 1] = [] if is_removed else [values | {"steps": grid.steps()}]
        with form.errors_shown(grid, under=f"transfer_standards.{place}."):
            save_comparison(
                actor=request.user,
                comparison=comparison,
                version=form.seen,
                transfer_standards=standards,
                reason=reason,
            )
            message = _("%s is removed. The history keeps its readings.") if is_removed else _("%s is saved.")
            return done(request, message % values["name"], "comparison", pk)
    context = {"comparison": comparison, "form": form, "rows": grid, "is_resized": is_resized}
    context |= {"title": form["stored_as"].value() or _("New transfer standard")}
    return _closed(request, comparison) or render(request, "comparisons/transfer_standard.html", context)


def _describe(request: Request, kind: Comparison.Kind, comparison: Comparison | None, initial: Json) -> HttpResponse:
    is_link_up = kind == Comparison.Kind.FORCE_MACHINE
    form = (LinkUpForm if is_link_up else DescriptionForm)(request, comparison, initial=initial)
    rows = Rows(
        PointForm, posted(request), "points", stored=comparison.points if comparison else (), least=5, most=MAX_POINTS
    )
    if form.is_valid() and rows.is_valid():
        with form.errors_shown(rows):
            saved = save_comparison(
                actor=request.user,
                comparison=comparison,
                version=form.seen,
                kind=kind.value,
                points=rows.cleaned_data,
                **form.values(),
            )
            following = "comparison-standard-new" if is_link_up and not comparison else "comparison"
            return done(request, _("%s is saved.") % saved, following, saved.pk)
    back = reverse("comparison", args=[comparison.pk]) if comparison else reverse("comparisons")
    context = {"comparison": comparison, "form": form, "rows": rows, "title": comparison or kind.label, "back": back}
    return render(request, f"comparisons/{'link_up' if is_link_up else 'interlaboratory'}_form.html", context)


def _closed(request: Request, comparison: Comparison) -> HttpResponse | None:
    """Only a draft opens for editing. A form that was open already gets the service's refusal, with its text kept."""
    if comparison.state == Comparison.State.DRAFT or request.method == "POST":
        return None
    messages.warning(request, _("Only a draft can be changed."))
    return redirect("comparison", comparison.pk)

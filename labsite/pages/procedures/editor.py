"""Writing a draft."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import REVIEWERS
from accounts.rules import Rule
from calibration.models import Procedure
from calibration.procedures.definition import Definition
from calibration.procedures.files import read_definition
from calibration.selectors.procedures import procedures
from calibration.services.procedures import save_draft
from labsite.pages.forms import done, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.procedures.definition_form import Editor
from labsite.pages.procedures.trial import trial

# What a budget does not depend on, so that it shows before these are filled in.
_STAND_INS = {"code": "trial", "title": "Trial", "decision.rule": Rule.SIMPLE.value}


@allowed(REVIEWERS)
def new(request: Request, pk: int | None = None) -> HttpResponse:
    """An empty procedure, or a copy of the one with this id."""
    if pk is None:
        return _edit(request, None, None)
    original = get_object_or_404(procedures(request.user), pk=pk)
    return _edit(request, original.parsed.model_copy(update={"code": f"{original.code}-copy"}), None)


@allowed(REVIEWERS)
def edit(request: Request, pk: int) -> HttpResponse:
    draft = procedures(request.user).filter(pk=pk).first()
    if request.method == "POST":
        # If the draft was approved or discarded meanwhile, what was typed becomes a new one.
        return _edit(request, None, draft if draft and draft.state == Procedure.State.DRAFT else None, former=draft)
    if draft is None:
        raise Http404
    if draft.state != Procedure.State.DRAFT:
        messages.warning(request, _("Only a draft can be edited. Start a new version."))
        return redirect("procedure", pk)
    return _edit(request, draft.parsed, draft)


@require_POST
@allowed(REVIEWERS)
def try_out(request: Request) -> HttpResponse:
    typed = request.POST.copy()
    for name, stand_in in _STAND_INS.items():
        typed[name] = typed.get(name) or stand_in
    editor = Editor(typed)
    context: dict[str, Any] = {}
    if editor.is_valid():
        with editor.errors_shown():
            context = trial(read_definition(editor.definition()), typed)
    if not context and typed.get("model"):
        context = {"faults": editor.faults()}
    return render(request, "procedures/_trial_update.html", {"trial": context})


def _edit(
    request: Request, start: Definition | None, draft: Procedure | None, former: Procedure | None = None
) -> HttpResponse:
    editor = Editor(posted(request), start, draft)
    if editor.is_valid():
        with editor.errors_shown():
            definition = editor.definition()
            code = definition["code"]
            # The service would make this the next version of another procedure, and approving it would retire that.
            if not (former and former.code == code) and procedures(request.user).filter(code=code).exists():
                raise ValidationError(
                    {"code": _("A procedure has this code. Choose another, or start a new version of that one.")}
                )
            saved = save_draft(actor=request.user, definition=definition, procedure=draft)
            return done(
                request,
                _("The draft %s is saved. Sessions can use it once it is approved.") % saved,
                "procedure",
                saved.pk,
            )
    context = {
        "editor": editor,
        "form": editor.form,
        "faults": editor.faults(),
        "title": _("Edit %s") % draft if draft else _("New procedure"),
        "back": reverse("procedure", args=[draft.pk]) if draft else reverse("procedures"),
    }
    return render(request, "procedures/editor.html", context)

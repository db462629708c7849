from typing import Any

from django import forms
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, STAFF
from attachments import selectors, services
from attachments.models import Attachment
from calibration.selectors.sessions import sessions
from instruments.selectors import instruments
from labsite.api.views import download as as_download
from labsite.pages.forms import Form, done, errors_as_messages, errors_at, posted
from labsite.pages.guards import Request, allowed

MOST_AT_ONCE = 10


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class _Files(forms.FileField):
    widget = _SeveralFiles

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        if len(data or ()) > MOST_AT_ONCE:
            raise forms.ValidationError(_("Attach at most %d files at a time.") % MOST_AT_ONCE)
        return [super(_Files, self).clean(file) for file in data or [None]]


class AttachmentForm(Form):
    file = _Files(label=_("Files"), help_text=_("Photos, scans or any other file, of up to 20 MB each."))
    caption = forms.CharField(label=_("Caption"), required=False)
    for_customer = forms.BooleanField(
        label=_("The customer may download it"), required=False, help_text=_("Otherwise only the lab’s staff see it.")
    )


@allowed(STAFF)
def add(request: Request, pk: int, page: str) -> HttpResponse:
    visible = sessions(request.user) if page == "session" else instruments(request.user)
    record: Any = get_object_or_404(visible, pk=pk)
    form = AttachmentForm(posted(request), request.FILES)
    if form.is_valid():
        with errors_at(form), transaction.atomic():
            files = form.cleaned_data.pop("file")
            for file in files:
                content = file.read(services.MAX_BYTES + 1)
                services.attach(actor=request.user, to=record, name=file.name, content=content, **form.cleaned_data)
            return done(request, _("Attached: %s.") % ", ".join(file.name for file in files), page, pk)
    context = {"title": _("Attach files"), "lead": record, "button": _("Attach"), "back": reverse(page, args=[pk])}
    return render(request, "form.html", {"form": form, **context})


@allowed(EVERYONE)
def download(request: Request, pk: int) -> HttpResponse:
    attachment = get_object_or_404(selectors.attachments(request.user), pk=pk)
    document = services.download(actor=request.user, attachment=attachment)
    return as_download(document.name, document.media_type, document.content)


@require_POST
@allowed(STAFF)
def share(request: Request, pk: int) -> HttpResponse:
    attachment = get_object_or_404(selectors.attachments(request.user), pk=pk)
    with errors_as_messages(request):
        shared = request.POST.get("for_customer") == "yes"
        services.change_attachment(actor=request.user, attachment=attachment, for_customer=shared)
    return _back(attachment)


@require_POST
@allowed(STAFF)
def remove(request: Request, pk: int) -> HttpResponse:
    attachment = get_object_or_404(selectors.attachments(request.user), pk=pk)
    services.remove_attachment(actor=request.user, attachment=attachment)
    return _back(attachment)


def _back(attachment: Attachment) -> HttpResponse:
    page, pk = ("session", attachment.session_id) if attachment.session_id else ("instrument", attachment.instrument_id)
    return redirect(reverse(page, args=[pk]) + "#attachments")

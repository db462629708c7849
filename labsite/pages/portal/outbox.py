"""The e-mail that Etalon has written, for an administrator."""

import re

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from accounts import mail
from accounts.access import ADMINISTRATORS
from jobs.selectors import latest_job
from labsite.pages.forms import done, errors_as_messages
from labsite.pages.guards import Request, allowed
from labsite.pages.listing import page_of


@allowed(ADMINISTRATORS)
def index(request: Request) -> HttpResponse:
    page = page_of(request, mail.messages(request.user), "subject", "to")
    return render(request, "portal/outbox.html", {"title": _("E-mail"), "page": page, "can_send": mail.can_send()})


@never_cache
@allowed(ADMINISTRATORS)
def detail(request: Request, pk: int) -> HttpResponse:
    message = get_object_or_404(mail.messages(request.user), pk=pk)
    if request.method == "POST":
        with errors_as_messages(request):
            mail.send_again(actor=request.user, message=message)
            return done(request, _("It is queued."), "message", pk)
    context = {
        "title": message.subject,
        "letter": message,
        "links": re.findall(r"^https?://\S+$", message.body, re.MULTILINE),
        "job": latest_job(mail.SEND_TASK, pk),
        "can_send": mail.can_send(),
    }
    return render(request, "portal/message.html", context)

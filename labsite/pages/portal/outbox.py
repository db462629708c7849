"""The e-mail that Etalon has written, for an administrator."""

import re

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache

from accounts import mail
from accounts.access import ADMINISTRATORS
from jobs.selectors import latest_job
from labsite.pages.forms import done, errors_as_messages
from labsite.pages.guards import Request, allowed
from labsite.pages.listing import Listing, show_list

MESSAGES = Listing(
    "e-mail",
    searched=("subject", "to"),
    sorts={"subject": ("subject",), "written": ()},
    order="-written",
    exported={
        gettext_lazy("Written"): "written_at",
        gettext_lazy("To"): "to",
        gettext_lazy("Subject"): "subject",
        gettext_lazy("Sent"): "sent_at",
        gettext_lazy("State"): lambda message: str(message.state.label),
    },
)


@allowed(ADMINISTRATORS)
def index(request: Request) -> HttpResponseBase:
    context = {"title": _("E-mail"), "can_send": mail.can_send()}
    return show_list(request, MESSAGES, mail.messages(request.user), "portal/outbox.html", context)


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

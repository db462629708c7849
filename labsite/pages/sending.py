"""A form that is sent twice acts once.

`{% guard %}` gives each form a key. Every change writes an audit event in its transaction, and the key is stored beside
that event. So the key stands or falls with the change, even in a crash, and no transaction has to span the view.
"""

import hashlib
import json
import logging
import secrets
import time
from datetime import timedelta
from http import HTTPStatus

from django.contrib import messages
from django.db import DatabaseError, IntegrityError, transaction
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _
from django_htmx.http import HttpResponseClientRedirect

from accounts.errors import Conflict
from audit import visits
from labsite.models import SentForm
from labsite.uploads import name_and_digest
from labsite.visits import Handler

logger = logging.getLogger(__name__)

KEY_FIELD = "form_key"
# For a form that stays on its page: static/forms.js puts this header's key in place of the used one.
NEXT_KEY_HEADER = "Next-Form-Key"
KEPT_FOR = timedelta(days=30)
# How long a repeat waits to learn where the first sending leads, which may still be computing.
PATIENCE = timedelta(seconds=15)
_SENDING = "etalon.sending"

DONE_ALREADY = _("This was done already. The form arrived twice, and counted once.")
UNFINISHED = _("The first sending has not reported its end, so check that all of it was carried out.")
SENT_WITH_OTHER_ENTRIES = _(
    "Nothing was saved this time: you sent this form before with other entries, and that was carried out. To carry out"
    " this one as well, send it again."
)


def new_key() -> str:
    return secrets.token_urlsafe(18)


class Sending:
    """One request that brings a form's key."""

    def __init__(self, request: HttpRequest) -> None:
        self.request = request
        self.id = new_key()
        self.fingerprint = _fingerprint(request)
        self.key = hashlib.sha256(f"{request.user.pk}:{request.POST[KEY_FIELD]}".encode()).hexdigest()
        self.stored = SentForm.objects.filter(key=self.key)

    def use_key(self) -> None:
        """Within the change's transaction. Of two sendings that race, the second waits here and is then refused."""
        if self.stored.filter(sending=self.id).exists():
            return
        try:
            with transaction.atomic():
                SentForm.objects.create(key=self.key, sending=self.id, fingerprint=self.fingerprint)
        except IntegrityError:
            raise Conflict(SENT_WITH_OTHER_ENTRIES) from None

    def repeated(self) -> HttpResponseBase | None:
        """The first sending's outcome, if this is a repeat of it."""
        firsts = self.stored.filter(fingerprint=self.fingerprint).exclude(sending=self.id)
        while (first := firsts.first()) and not first.leads_to and timezone.now() < first.sent_at + PATIENCE:
            time.sleep(0.1)
        if not first:
            return None
        # Reading messages removes them. These are this sending's refusal, or the first one's, which follow.
        list(messages.get_messages(self.request))
        for level, text in [*first.messages, (messages.INFO, DONE_ALREADY)]:
            messages.add_message(self.request, level, text)
        if not first.leads_to:
            messages.warning(self.request, UNFINISHED)
        return _go_to(self.request, first.leads_to or origin(self.request))

    def keep_outcome(self, response: HttpResponseBase) -> None:
        """Only the address and the messages. A page is not kept, since it may show a secret."""
        if (
            response.status_code >= HTTPStatus.INTERNAL_SERVER_ERROR
            or not (ours := self.stored.filter(sending=self.id)).exists()
        ):
            return
        response[NEXT_KEY_HEADER] = new_key()
        address = response.get("Location") or response.get("HX-Redirect")
        said = [(each.level, str(each)) for each in messages.get_messages(self.request)] if address else []
        for level, text in said:
            messages.add_message(self.request, level, text)
        with transaction.atomic():
            ours.update(leads_to=address or origin(self.request), messages=said)
            SentForm.objects.filter(sent_at__lt=timezone.now() - KEPT_FOR).delete()


class SentOnce:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        if not (sending := request.META.pop(_SENDING, None)):
            return response
        try:
            sending.keep_outcome(response)
            # A repeat that overlapped the first sending was refused, for its key or because the work was done.
            return sending.repeated() or response
        except DatabaseError as error:
            # The view's answer says whether the change was saved, and an error here must not contradict it.
            logger.warning("The outcome of a form was not kept: %s", error)
            return response

    def process_view(self, request: HttpRequest, *_view: object) -> HttpResponseBase | None:
        if request.method != "POST" or request.path_info.startswith("/api/") or not request.POST.get(KEY_FIELD):
            return None
        sending = Sending(request)
        if outcome := sending.repeated():
            return outcome
        request.META[_SENDING] = sending
        visits.with_each_change(sending.use_key)
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponseBase | None:
        """A refusal that the view did not expect is shown on the page that the form came from."""
        if request.method != "POST" or not isinstance(error, Conflict):
            return None
        messages.error(request, str(error))
        return _go_to(request, origin(request))


def origin(request: HttpRequest) -> str:
    address = request.headers.get("Referer", "")
    return address if url_has_allowed_host_and_scheme(address, request.get_host()) else "/"


def _go_to(request: HttpRequest, address: str) -> HttpResponseBase:
    return HttpResponseClientRedirect(address) if "HX-Request" in request.headers else redirect(address)


def _fingerprint(request: HttpRequest) -> str:
    """Keyed, since the form may hold a password."""
    typed = {name: values for name, values in request.POST.lists() if name != "csrfmiddlewaretoken"}
    files = {name: [name_and_digest(file) for file in request.FILES.getlist(name)] for name in request.FILES}
    text = json.dumps([request.get_full_path(), "HX-Request" in request.headers, typed, files], sort_keys=True)
    return salted_hmac("etalon.sending", text, algorithm="sha256").hexdigest()

"""`Idempotency-Key`: a POST that is sent twice acts once."""

import hashlib
import json
import re
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import HttpResponse, QueryDict
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from labsite.api.problems import Problem
from labsite.models import StoredReply

HEADER = "Idempotency-Key"
KEPT_FOR = timedelta(hours=24)
MAX_KEY_LENGTH = 200
# The names of the routes that take a POST and change no record.
_ONLY_CALCULATING = re.compile(r"compute-.*|.*-(trial|preview|preview-file|correct|read)")


def once(request: Request, act: Callable[[], Response], *, secret: bool = False) -> HttpResponse:
    """The key is stored in the transaction of the change, so both stand or fall together, even in a crash.

    Of two that race, the second waits for the first's transaction and then finds its reply. A refused request changes
    nothing and leaves its key free.
    """
    key = request.headers[HEADER].strip()
    if not (0 < len(key) <= MAX_KEY_LENGTH and key.isascii() and key.isprintable()):
        raise Problem(400, _("Use 1 to %d ASCII characters, such as a UUID.") % MAX_KEY_LENGTH, HEADER)
    fingerprint = _fingerprint(request)
    # Before the transaction: a long simulation or a large file must not hold SQLite's write lock.
    calculated = act() if _only_calculates(request) else None
    StoredReply.objects.filter(stored_at__lt=timezone.now() - KEPT_FOR).delete()
    with transaction.atomic():
        reply, first = StoredReply.objects.get_or_create(
            user_id=request.user.pk or 0, key=key, defaults={"fingerprint": fingerprint}
        )
        if first:
            response = act() if calculated is None else calculated
            reply.status = response.status_code
            reply.headers = {name: response[name] for name in ("ETag", "Location") if name in response}
            reply.body = None if secret else JSONRenderer().render(response.data)
            reply.save()
            return response
    if reply.fingerprint != fingerprint:
        raise Problem(422, _("This key was used for a different request. Use a new key for each."), HEADER)
    if reply.body is None:
        raise Problem(409, _("This was done, but its answer was a secret and was not kept. Use a new key."), HEADER)
    headers = {**reply.headers, "Idempotent-Replayed": "true"}
    return HttpResponse(bytes(reply.body), status=reply.status, content_type="application/json", headers=headers)


def _only_calculates(request: Request) -> bool:
    return bool(request.resolver_match and _ONLY_CALCULATING.fullmatch(request.resolver_match.url_name or ""))


def _fingerprint(request: Request) -> str:
    """Of the parsed body, since a client draws a new multipart boundary each time. Keyed, as it may hold a password."""
    body = dict(request.data.lists()) if isinstance(request.data, QueryDict) else request.data
    text = json.dumps([request.get_full_path(), body], sort_keys=True, default=_file_digest)
    return salted_hmac("etalon.idempotency", text, algorithm="sha256").hexdigest()


def _file_digest(file: "UploadedFile[Any]") -> list[str | None]:
    digest = hashlib.sha256(file.read()).hexdigest()
    file.seek(0)
    return [file.name, digest]

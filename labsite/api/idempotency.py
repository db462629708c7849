"""`Idempotency-Key`: a POST that is sent twice acts once.

The key is stored in the transaction of the change, so both stand or fall together, even in a crash. Of two that race,
the second is rolled back when it meets the first's key. A refused request changes nothing and leaves its key free.
"""

import hashlib
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from itertools import count
from typing import TypeVar

from django.db import IntegrityError, connection, models, transaction
from django.http import HttpResponse, QueryDict
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.services.results import results_afterwards
from labsite.api.problems import Problem
from labsite.models import StoredReply
from labsite.uploads import name_and_digest

HEADER = "Idempotency-Key"
KEPT_FOR = timedelta(hours=24)
MAX_KEY_LENGTH = 200

Record = TypeVar("Record", bound=models.Model)


class Key:
    """The key of one request."""

    def __init__(self, request: Request) -> None:
        self.user_id, self.text = request.user.pk or 0, request.headers[HEADER].strip()
        if not (0 < len(self.text) <= MAX_KEY_LENGTH and self.text.isascii() and self.text.isprintable()):
            raise Problem(400, _("Use 1 to %d ASCII characters, such as a UUID.") % MAX_KEY_LENGTH, HEADER)
        self.fingerprint = _fingerprint(request)

    def stored(self, name: str) -> StoredReply | None:
        kept = StoredReply.objects.filter(stored_at__gte=timezone.now() - KEPT_FOR)
        reply = kept.filter(user_id=self.user_id, key=name).first()
        if reply and reply.fingerprint != self.fingerprint:
            raise Problem(422, _("This key was used for a different request. Use a new key for each."), HEADER)
        return reply

    def store(self, name: str, reply: StoredReply) -> None:
        """Raises IntegrityError if another request has stored it meanwhile."""
        StoredReply.objects.filter(stored_at__lt=timezone.now() - KEPT_FOR).delete()
        reply.user_id, reply.key, reply.fingerprint = self.user_id, name, self.fingerprint
        reply.save()


def once(request: Request, act: Callable[[], Response], *, secret: bool = False) -> HttpResponse:
    """One transaction holds the change and its reply."""
    key = Key(request)
    if not (reply := key.stored(key.text)):
        try:
            with _transaction_from_the_first_write():
                response = act()
                key.store(key.text, _reply(response, secret=secret))
            return response
        except Exception:
            if not (reply := key.stored(key.text)):
                raise
    return _replayed(reply)


class Steps:
    """For a request whose reply shows results, which are computed only after its change has committed.

    Each step stores the key with the id of its record. If the reply is lost in a crash, the repeated request skips the
    steps that were done, and answers from their records.
    """

    def __init__(self) -> None:
        self._key: Key | None = None
        self._numbers = count(1)

    def once(self, request: Request, act: Callable[[], Response]) -> HttpResponse:
        self._key = key = Key(request)
        if reply := key.stored(key.text):
            return _replayed(reply)
        response = act()
        try:
            with transaction.atomic():
                key.store(key.text, _reply(response))
        except IntegrityError:
            return _replayed(reply) if (reply := key.stored(key.text)) else response
        return response

    def take(self, model: type[Record], change: Callable[[], Record]) -> Record:
        if not (key := self._key):
            return change()
        # No client's key has a line end.
        name = f"{hashlib.sha256(key.text.encode()).hexdigest()}\n{next(self._numbers)}"
        if not (done := key.stored(name)):
            with results_afterwards() as awaiting_results:
                try:
                    with _transaction_from_the_first_write():
                        record = change()
                        key.store(name, StoredReply(headers={"id": record.pk}))
                    return record
                except Exception:
                    if not (done := key.stored(name)):
                        raise
                    awaiting_results.clear()
        return model._default_manager.get(pk=done.headers["id"])


@contextmanager
def _transaction_from_the_first_write() -> Iterator[None]:
    """SQLite's BEGIN takes the lab's one write lock. It is held back while the request is only checked and computed.

    A service's own transaction starts with a savepoint here, so all that it reads is read under the lock.
    """
    begin, has_written = "", False

    def postponing(execute: Callable[..., object], sql: str, params: object, many: bool, context: object) -> object:
        nonlocal begin, has_written
        if not has_written and sql.startswith("BEGIN"):
            begin = sql
            return None
        if not (has_written or sql.lstrip("( \n").startswith(("SELECT", "WITH"))):
            if begin:
                execute(begin, None, False, context)
            has_written = True
        return execute(sql, params, many, context)

    with connection.execute_wrapper(postponing), transaction.atomic():
        yield


def _reply(response: Response, *, secret: bool = False) -> StoredReply:
    return StoredReply(
        status=response.status_code,
        headers={name: response[name] for name in ("ETag", "Location") if name in response},
        body=None if secret else JSONRenderer().render(response.data),
    )


def _replayed(reply: StoredReply) -> HttpResponse:
    if reply.body is None:
        raise Problem(409, _("This was done, but its answer was a secret and was not kept. Use a new key."), HEADER)
    headers = {**reply.headers, "Idempotent-Replayed": "true"}
    return HttpResponse(bytes(reply.body), status=reply.status, content_type="application/json", headers=headers)


def _fingerprint(request: Request) -> str:
    """Of the parsed body, since a client draws a new multipart boundary each time. Keyed, as it may hold a password."""
    body = dict(request.data.lists()) if isinstance(request.data, QueryDict) else request.data
    text = json.dumps([request.get_full_path(), body], sort_keys=True, default=name_and_digest)
    return salted_hmac("etalon.idempotency", text, algorithm="sha256").hexdigest()

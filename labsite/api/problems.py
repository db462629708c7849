"""Every error as RFC 9457 problem details, with the fields at fault as dotted paths such as `ranges.1.unit`."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from http import HTTPStatus
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core import exceptions as django_errors
from django.http import Http404, HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions as rest_errors

from accounts.errors import Conflict, Stale
from labsite.monitoring.outages import Condition, outage_behind
from labsite.throttling import TooMany
from metrology import Refusal

logger = logging.getLogger(__name__)

MEDIA_TYPE = "application/problem+json"
MOST_ERRORS = 200
_NO_FIELD = (django_errors.NON_FIELD_ERRORS, "non_field_errors")

Fault = tuple[str | None, str]


class Problem(Exception):
    """A fault in how a request was made, as opposed to what it asks for."""

    def __init__(self, status: int, detail: str, field: str | None = None) -> None:
        super().__init__(detail)
        self.status = status
        self.fault = (field, detail)


class Explained(Exception):
    """A refusal whose answer has further members."""

    def __init__(self, refusal: django_errors.ValidationError, members: Mapping[str, object]) -> None:
        super().__init__(refusal)
        self.refusal = refusal
        self.members = members


@contextmanager
def renamed(names: Mapping[str, str]) -> Iterator[None]:
    """Where a service calls a field, or the start of its path, by another name than the request did."""

    def rename(path: str) -> str:
        parts = path.split(".")
        starts = (".".join(parts[:length]) for length in range(len(parts), 0, -1))
        start = next((start for start in starts if start in names), None)
        return path if start is None else names[start] + path.removeprefix(start)

    try:
        yield
    except django_errors.ValidationError as error:
        if not hasattr(error, "error_dict"):
            raise
        raise django_errors.ValidationError({rename(path): why for path, why in error.error_dict.items()}) from None


def problem_for(error: Exception) -> JsonResponse:
    match error:
        case Problem():
            return _problem(error.status, [error.fault])
        case Explained():
            return _problem(422, list(_service_faults(error.refusal)), members=error.members)
        case TooMany():
            return _problem(429, [(None, str(error))], {"Retry-After": str(error.seconds)})
        case Refusal():
            return _problem(422, [(error.field, error.detail)])
        case django_errors.ValidationError():
            return _problem(422, list(_service_faults(error)))
        case rest_errors.ValidationError():
            return _problem(422, list(_faults(error.detail)))
        case Stale():
            return _problem(412, [("If-Match", str(error))])
        case Conflict():
            return _problem(409, [(None, str(error))])
        case django_errors.PermissionDenied():
            return _problem(403, [(None, str(error) or _("You may not do this."))])
        case Http404():
            return _problem(404, [(None, _("There is no such record."))])
        case rest_errors.NotAuthenticated() | rest_errors.AuthenticationFailed():
            advice = _("Send “Authorization: Bearer TOKEN”. `etalon token USERNAME` makes a token.")
            return _problem(401, [("Authorization", f"{error.detail} {advice}")], {"WWW-Authenticate": "Bearer"})
        case rest_errors.APIException():
            return _problem(error.status_code, [(None, str(error.detail))])
        case django_errors.SuspiciousOperation():
            return _problem(400, [(None, _("The request is malformed, or has too many or too large parts."))])
    logger.error("A REST request failed", exc_info=error)
    if outage := outage_behind(error):
        return outage_problem(outage)
    return _problem(500, [(None, _("Etalon failed. The server's log has the cause."))])


def outage_problem(outage: Condition) -> JsonResponse:
    return _problem(503, [(None, outage.detail)], {"Retry-After": "5", "Etalon-Condition": outage.code})


@login_not_required
@csrf_exempt
def no_such_route(request: HttpRequest) -> JsonResponse:
    slash = "" if request.path.endswith("/") else " " + _("Every route ends with a slash.")
    return _problem(404, [(None, _("There is no such route. /api/docs/ lists them all.") + slash)])


def _service_faults(error: django_errors.ValidationError) -> Iterator[Fault]:
    """An error in a table carries its `row`, counted from 1, and its `column`."""
    fields = error.error_dict if hasattr(error, "error_dict") else {django_errors.NON_FIELD_ERRORS: error.error_list}
    for name, errors in fields.items():
        for single in errors:
            cell = single.params if isinstance(single.params, Mapping) else {}
            if {"row", "column", "detail"} <= cell.keys():
                yield f"{name}.{cell['row'] - 1}.{cell['column']}", cell["detail"]
            else:
                yield from _faults({name: single.messages})


def _faults(detail: Any, path: tuple[str, ...] = ()) -> Iterator[Fault]:
    if isinstance(detail, Mapping):
        for name, part in detail.items():
            yield from _faults(part, path if name in _NO_FIELD else (*path, str(name)))
    elif isinstance(detail, list):
        for index, part in enumerate(detail):
            yield from _faults(part, path if isinstance(part, str) else (*path, str(index)))
    else:
        yield ".".join(path) or None, str(detail)


def _problem(
    status: int,
    faults: Sequence[Fault],
    headers: Mapping[str, str] | None = None,
    members: Mapping[str, object] | None = None,
) -> JsonResponse:
    field, detail = faults[0]
    body = {
        "type": "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "field": field,
        "detail": detail,
        "errors": [{"field": field, "detail": detail} for field, detail in faults[:MOST_ERRORS]],
        **(members or {}),
    }
    return JsonResponse(body, status=status, content_type=MEDIA_TYPE, headers=headers)

"""How a session's page learns that it no longer shows the session as it is. static/grid/start.js is the other side."""

from http import HTTPStatus
from typing import TypedDict

from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from accounts.access import STAFF
from calibration.selectors import sessions as selectors
from labsite.pages.guards import Request, allowed

VERSION_HEADER = "Session-Version"


class AfterEntry(TypedDict):
    version: int
    behind: bool


@allowed(STAFF)
def current(request: Request, pk: int) -> HttpResponse:
    """Every open page asks this now and then, so it reads one number and recomputes nothing."""
    version = get_object_or_404(selectors.sessions(request.user).values_list("version", flat=True), pk=pk)
    return showing(version, HttpResponse(status=HTTPStatus.NO_CONTENT))


def showing(version: int, response: HttpResponse) -> HttpResponse:
    """Names the version that a part of the page was made from, so that no page mixes two."""
    response[VERSION_HEADER] = version
    return response


def after_entry(*, seen: int | None, before: int, after: int) -> AfterEntry:
    """An entry is one step. The page that sent it is behind if the session has taken any other since `seen`."""
    return {"version": after, "behind": seen is not None and (before != seen or after > seen + 1)}

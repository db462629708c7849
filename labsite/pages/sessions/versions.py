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
    session = get_object_or_404(selectors.sessions(request.user).select_related(None).only("version"), pk=pk)
    return showing(session.version, HttpResponse(status=HTTPStatus.NO_CONTENT))


def showing(version: int, response: HttpResponse) -> HttpResponse:
    """Names the version that a part of the page was made from, so that no page mixes two."""
    response[VERSION_HEADER] = version
    return response


def after_entry(*, seen: int | None, was_behind: bool, version: int) -> AfterEntry:
    """An entry is one step. The page that sent it is behind if the session has taken any other since `seen`."""
    return {"version": version, "behind": seen is not None and (was_behind or version > seen + 1)}

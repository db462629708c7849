"""The answer to a request that failed, at whichever layer. An outage is named, with no use of the database."""

import sys

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views import defaults

from labsite.api.problems import outage_problem
from labsite.monitoring.outages import outage_behind
from labsite.pages import unreadable


def server_error(request: HttpRequest) -> HttpResponse:
    # Django calls this while it handles the error, and does not pass it on.
    return outage_answer(request, sys.exception()) or defaults.server_error(request)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django takes a sign-in that cannot be saved for one that was deleted meanwhile, which is a bad request."""
    return outage_answer(request, exception) or unreadable.bad_request(request, exception)


def outage_answer(request: HttpRequest, error: BaseException | None) -> HttpResponse | None:
    if not (outage := outage_behind(error)):
        return None
    for_a_script = "HX-Request" in request.headers or "json" in request.headers.get("Accept", "")
    if for_a_script or request.path_info.startswith("/api/v1/"):
        return outage_problem(outage)
    page = render_to_string("503.html", {"outage": outage, "was_a_change": request.method == "POST"})
    return HttpResponse(page, status=503, headers={"Retry-After": "5", "Cache-Control": "no-store"})

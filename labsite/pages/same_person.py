"""A page acts only for the person who opened it.

All tabs of a browser share one sign-in. So each form and each background request names the person whose page it comes
from, and is refused once somebody else has signed in.
"""

from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render

from labsite.visits import Handler

PERSON_FIELD = "opened_by"
PERSON_HEADER = "Opened-By"
# Tells a script this refusal from others.
REFUSAL_HEADER = "Other-Person"


class SamePerson:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        # Before the request counts as activity: a forgotten tab must not keep the next person signed in.
        return _refusal(request, request.headers.get(PERSON_HEADER)) or self.get_response(request)

    def process_view(self, request: HttpRequest, *_view: object) -> HttpResponse | None:
        if request.method != "POST" or request.path_info.startswith("/api/"):
            return None
        return _refusal(request, request.POST.get(PERSON_FIELD))


def _refusal(request: HttpRequest, person: str | None) -> HttpResponse | None:
    if not person or not request.user.is_authenticated or person == str(request.user.pk):
        return None
    response = render(request, "other_person.html", status=HTTPStatus.FORBIDDEN)
    response[REFUSAL_HEADER] = "true"
    return response

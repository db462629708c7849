"""What holds for every page before its view runs."""

from collections.abc import Callable
from http import HTTPStatus

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import resolve_url
from django.utils import timezone

from accounts.models import Lab

Handler = Callable[[HttpRequest], HttpResponse]
NOT_PAGES = ("/api/", "/healthz")


def in_the_lab(get_response: Handler) -> Handler:
    """Sets `request.lab` (None before set-up) and shows times in the lab's zone."""

    def handle(request: HttpRequest) -> HttpResponse:
        if request.path_info.startswith(NOT_PAGES):
            return get_response(request)
        lab = Lab.objects.first()
        request.lab = lab  # type: ignore[attr-defined]
        _keep_nul_from_queries(request)
        with timezone.override(lab.time_zone if lab else None):
            response = get_response(request)
        if "HX-Request" in request.headers and _leads_to_sign_in(response):
            # Followed, the redirect would put the sign-in page where a saved row belongs, and look like success.
            cookies, response = response.cookies, HttpResponse(status=HTTPStatus.UNAUTHORIZED)
            response.cookies = cookies
        return response

    return handle


def _keep_nul_from_queries(request: HttpRequest) -> None:
    """PostgreSQL cannot even compare with a NUL. In a form's body, Django's fields refuse one themselves."""
    if "\0" in request.path_info:
        raise Http404
    query = request.META.get("QUERY_STRING", "")
    if "%00" in query or "\0" in query:
        request.GET = QueryDict(request.GET.urlencode().replace("%00", ""))


def _leads_to_sign_in(response: HttpResponse) -> bool:
    return response.get("Location", "").startswith(resolve_url(settings.LOGIN_URL))

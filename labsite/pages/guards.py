"""Who may open a page. Which records they see on it is the selectors' business."""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec

from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django_htmx.middleware import HtmxDetails

from accounts.access import STAFF, Roles, require
from accounts.models import Role, User

Arguments = ParamSpec("Arguments")


class Request(HttpRequest):
    """A request that has passed the sign-in check."""

    user: User
    htmx: HtmxDetails


View = Callable[Concatenate[Request, Arguments], HttpResponseBase]


def allowed(roles: Roles) -> Callable[[View[Arguments]], View[Arguments]]:
    """Staff without one of the roles are told which they need. To a customer, the page does not exist."""

    def guard(view: View[Arguments]) -> View[Arguments]:
        @wraps(view)
        def guarded(request: Request, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> HttpResponseBase:
            if Role.CUSTOMER not in roles and not request.user.has(*STAFF):
                raise Http404
            require(request.user, roles)
            return view(request, *args, **kwargs)

        return guarded

    return guard

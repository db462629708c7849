from collections.abc import Callable
from functools import cached_property

from django.http import HttpResponse
from rest_framework.response import Response

from labsite.api.idempotency import Steps
from labsite.api.views import Route


class SteppedRoute(Route):
    """A route that has sessions recomputed. Each of its POSTs must make its changes through `steps.take`."""

    @cached_property
    def steps(self) -> Steps:
        return Steps()

    def once(self, act: Callable[[], Response]) -> HttpResponse:
        return self.steps.once(self.request, act)

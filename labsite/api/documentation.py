"""The OpenAPI description and the page that shows it. They hold nothing of the lab, so they need no sign-in."""

from functools import cache
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.views import SpectacularSwaggerSplitView


@cache
def description() -> Any:
    return SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]


@login_not_required
@require_safe
def schema(request: HttpRequest) -> JsonResponse:
    return JsonResponse(description())


docs = SpectacularSwaggerSplitView.as_view(
    url_name="api:schema", template_name="api/docs.html", title="Etalon's REST API"
)

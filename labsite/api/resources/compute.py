from django.urls import URLPattern, path
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

import metrology
from labsite.api.bodies import CalculationParser
from labsite.api.schema import component, component_prefix
from labsite.api.views import Route


def _calculator(kind: str) -> URLPattern:
    prefix = component_prefix(kind)

    class Calculator(Route):
        parser_classes = [CalculationParser]

        @extend_schema(
            operation_id=f"compute_{kind}",
            description=f"The same request and answer as `etalon compute {kind}`. No record is made.",
            request={"application/json": component(f"{prefix}Request")},
            responses={200: OpenApiResponse(component(f"{prefix}Answer"), "The answer.")},
        )
        def post(self, request: Request) -> Response:
            return Response(metrology.compute(kind, request.data))

    return path(f"compute/{kind}/", Calculator.as_view(), name=f"compute-{kind}")


urlpatterns = [_calculator(kind) for kind in metrology.KINDS]

"""What the OpenAPI description needs beyond what drf-spectacular reads from the views."""

import re
from typing import Any

from drf_spectacular import openapi
from drf_spectacular.extensions import OpenApiAuthenticationExtension, OpenApiSerializerFieldExtension
from drf_spectacular.utils import Direction, OpenApiParameter
from pydantic import TypeAdapter
from pydantic.json_schema import JsonSchemaMode

import metrology
from calibration.procedures.definition import Definition
from labsite.api.problems import MEDIA_TYPE
from labsite.api.sizes import limit_of
from labsite.pages.exports import FORMATS
from metrology.kinds import calculation

Schema = dict[str, Any]

_FAULT = {
    "field": {"type": ["string", "null"], "description": "A dotted path such as `ranges.1.unit`, or a header's name."},
    "detail": {"type": "string", "description": "What is wrong, and how to mend it."},
}
_PROBLEM = {
    "type": "object",
    "description": "RFC 9457 problem details. `field` and `detail` repeat the first of `errors`.",
    "required": ["type", "title", "status", "field", "detail", "errors"],
    "properties": {
        "type": {"type": "string"},
        "title": {"type": "string"},
        "status": {"type": "integer"},
        **_FAULT,
        "errors": {"type": "array", "items": {"type": "object", "required": list(_FAULT), "properties": _FAULT}},
    },
}


def component(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def component_prefix(kind: str) -> str:
    return kind.title().replace("_", "")


class AutoSchema(openapi.AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        purpose = "Any unique text. A repeat within 24 hours gets the first answer and does nothing."
        key = OpenApiParameter("Idempotency-Key", str, OpenApiParameter.HEADER, description=purpose)
        ids = [OpenApiParameter(name, int, OpenApiParameter.PATH) for name in re.findall(r"{(\w+)}", self.path)]
        return [*ids, key] if self.method == "POST" else ids

    def _map_serializer_field(self, field: Any, direction: Direction, bypass_extensions: bool = False) -> Any:
        schema = super()._map_serializer_field(field, direction, bypass_extensions)  # type: ignore[no-untyped-call]
        if schema and direction == "request" and (most := limit_of(field)):
            schema |= {"array": {"maxItems": most}, "object": {"maxProperties": most}}.get(schema.get("type"), {})
        return schema

    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            content = {MEDIA_TYPE: {"schema": component("Problem")}}
            operation["responses"]["4XX"] = {"description": "Refused; nothing was changed.", "content": content}
            if any(parameter["name"] == "export" for parameter in operation.get("parameters", ())):
                file = {"schema": {"type": "string", "format": "binary"}}
                operation["responses"]["200"]["content"] |= {each.partition(";")[0]: file for each in FORMATS.values()}
        return operation


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "labsite.api.authentication.BearerAuthentication"
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: openapi.AutoSchema) -> Schema:
        return {"type": "http", "scheme": "bearer", "description": "From `etalon token USERNAME`."}


class DecimalTextSchema(OpenApiSerializerFieldExtension):  # type: ignore[no-untyped-call]
    target_class = "labsite.api.fields.DecimalText"

    def map_serializer_field(self, auto_schema: openapi.AutoSchema, direction: Direction) -> Schema:
        return {"type": ["string", "number"] if direction == "request" else "string", "examples": ["10.010"]}


def add_components(result: Schema, **_context: Any) -> Schema:
    """Runs when the description is asked for, so that serving a page never waits for all the mathematics to load."""
    schemas = result["components"]["schemas"]
    for field in (field for schema in schemas.values() for field in schema.get("properties", {}).values()):
        # To a validator that ignores `format`, an empty e-mail address fits both choices, which oneOf forbids.
        if {"type": "string", "maxLength": 0} in field.get("oneOf", []):
            field["anyOf"] = field.pop("oneOf")
    schemas["Problem"] = _PROBLEM
    schemas |= _described(Definition, "ProcedureDefinition", "validation")
    for kind in metrology.KINDS:
        module, prefix = calculation(kind), component_prefix(kind)
        schemas |= _described(module.Request, f"{prefix}Request", "validation")
        schemas |= _described(module.Answer, f"{prefix}Answer", "serialization")
    result["components"]["schemas"] = dict(sorted(schemas.items()))
    return result


def _described(form: Any, name: str, mode: JsonSchemaMode) -> dict[str, Schema]:
    """A type and its parts. Each part's name starts with the whole's, since different wholes reuse names."""
    schema = TypeAdapter(form).json_schema(mode=mode, ref_template=component(name + "{model}")["$ref"])
    parts = {name + part: definition for part, definition in schema.pop("$defs", {}).items()}
    return {title: {**definition, "title": title} for title, definition in {name: schema, **parts}.items()}

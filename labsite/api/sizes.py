"""Sizes before contents. DRF checks a list's length only after its items, each of which may cost a query."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

# A request's mappings are by the names of a procedure's inputs, roles, checks or columns, or of an import's fields.
MOST_KEYS = 200

AnyField: TypeAlias = serializers.Field[Any, Any, Any, Any]


class ListOrMapping(AnyField):
    def __init__(self, as_list: serializers.ListField, as_mapping: serializers.DictField, **options: Any) -> None:
        super().__init__(**options)
        self.as_list, self.as_mapping = as_list, as_mapping

    def shape_of(self, data: object) -> AnyField:
        return self.as_mapping if isinstance(data, Mapping) else self.as_list

    def to_internal_value(self, data: Any) -> Any:
        return self.shape_of(data).run_validation(data)


def list_of(form: type[serializers.Serializer[Any]], most: int, **options: Any) -> Any:
    """`form(many=True)` with a limit, which DRF's type stubs do not know."""
    return form.many_init(max_length=most, **options)


def limit_of(field: AnyField) -> int | None:
    """How many entries a list or a mapping may have. Every list in a request states its `max_length`."""
    if isinstance(field, serializers.DictField):
        return MOST_KEYS
    is_list = isinstance(field, serializers.ListField | serializers.ListSerializer | serializers.ManyRelatedField)
    return getattr(field, "max_length", None) if is_list else None


def check_sizes(field: AnyField, data: object, path: tuple[str, ...] = ()) -> None:
    """Refuses the first list or mapping, at any depth, that is too long. All else is left to the fields."""
    if not isinstance(data, list | Mapping):
        return
    if isinstance(field, ListOrMapping):
        field = field.shape_of(data)
    if isinstance(field, serializers.Serializer):
        for name, part in field.fields.items() if isinstance(data, Mapping) else ():
            if name in data:
                check_sizes(part, data[name], (*path, name))  # type: ignore[call-overload]
    elif (most := limit_of(field)) is not None and len(data) > most:
        message = _("This can have at most %(most)d entries, and has %(sent)d.") % {"most": most, "sent": len(data)}
        raise ValidationError({".".join(path): [message]})
    elif isinstance(field, serializers.DictField) and type(field.child) is type(serializers.DictField.child):
        # JSON of any shape. Its reader, pydantic, stops at a list's limit but goes through a whole mapping.
        for key, part in data.items() if isinstance(data, Mapping) else ():
            if isinstance(part, Mapping):
                check_sizes(field, part, (*path, str(key)[:80]))
    elif child := getattr(field, "child", None):
        for key, part in data.items() if isinstance(data, Mapping) else enumerate(data):
            check_sizes(child, part, (*path, str(key)[:80]))

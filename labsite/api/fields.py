"""What all serializers share. They check a request's shape; its meaning is for the services to judge."""

from collections.abc import Callable, Mapping
from difflib import get_close_matches
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.validators import UniqueTogetherValidator

from accounts.fields import DecimalTextField
from accounts.models import User
from accounts.twins import by_any_id
from calibration.models.session import REASON_LENGTH
from labsite.api.listing import LARGEST_ID
from labsite.api.sizes import check_sizes


class DecimalText(serializers.CharField):
    """Sent as text or as a JSON number, and answered as text with the same digits."""

    default_error_messages = {"invalid": gettext_lazy("Give a number, such as 10.02 or “10.02”.")}


class Id(serializers.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"min_value": 1, "max_value": LARGEST_ID, **options})


@extend_schema_field({"type": "integer"})
class Reference(serializers.RelatedField[Any, Any, Any]):
    """The id of a record, looked up only among those that the caller may see."""

    def __init__(self, selector: Callable[[User], QuerySet[Any]], **options: Any) -> None:
        self.selector = selector
        super().__init__(**options)

    def use_pk_only_optimization(self) -> bool:
        return True

    def get_queryset(self) -> QuerySet[Any]:
        return self.selector(self.context["request"].user)

    def to_internal_value(self, data: Any) -> Any:
        record = by_any_id(self.get_queryset(), Id().run_validation(data))
        if record is None:
            raise serializers.ValidationError(_("There is no record with the id %s.") % data)
        return record

    def to_representation(self, value: Any) -> Any:
        return value.pk


class References(serializers.ManyRelatedField):
    """`Reference(many=True)` with a limit."""

    def __init__(self, selector: Callable[[User], QuerySet[Any]], *, max_length: int, **options: Any) -> None:
        self.max_length = max_length
        super().__init__(child_relation=Reference(selector), **options)


class Strict(serializers.Serializer[Any]):
    """Refuses a field that it would not use, where the default is to drop it and report success."""

    def to_internal_value(self, data: Any) -> Any:
        if self.parent is None:
            check_sizes(self, data)
        writable = [name for name, field in self.fields.items() if not field.read_only]
        if isinstance(data, Mapping) and "warnings" in data and "warnings" in self.fields:
            # A client that sends back what it has read must not fail on a field that release 0.1.0 did not have.
            data = {name: value for name, value in data.items() if name != "warnings"}
        if isinstance(data, Mapping) and (strays := [name for name in data if name not in writable]):
            raise serializers.ValidationError({name[:80]: [self._why_not(name, writable)] for name in strays[:20]})
        # A change may leave out fields of the record, but a part without an id replaces another and must be whole.
        new_part = self.parent is not None and isinstance(data, Mapping) and "id" not in data
        if new_part and (missing := [name for name in writable if self.fields[name].required and name not in data]):
            raise serializers.ValidationError({name: [self.error_messages["required"]] for name in missing})
        return super().to_internal_value(data)

    def link(self, route: str, record_id: int) -> str:
        return str(self.context["request"].build_absolute_uri(reverse(f"api:{route}", args=[record_id])))

    def _why_not(self, name: str, writable: list[str]) -> str:
        if name in self.fields:
            return _("This field can be read but not set. Leave it out.")
        if guesses := get_close_matches(name[:80], writable, n=1):
            return _("There is no such field. Did you mean %s?") % guesses[0]
        return _("There is no such field. Use: %s.") % ", ".join(writable) if writable else _("This takes no fields.")


class Record(Strict, serializers.ModelSerializer[Any]):
    serializer_field_mapping = {**serializers.ModelSerializer.serializer_field_mapping, DecimalTextField: DecimalText}

    def get_fields(self) -> dict[str, Any]:
        """A choice that is only read may be empty too, which DRF forgets, and the description with it."""
        fields = super().get_fields()
        model: Any = self.Meta.model
        for column in model._meta.concrete_fields:
            field = fields.get(column.name)
            if isinstance(field, serializers.ChoiceField) and field.read_only and column.blank:
                field.allow_blank = True
        return fields

    def run_validators(self, value: Any) -> None:
        """Name a double by the last of the fields that make it one."""
        for validator in self.validators:
            if isinstance(validator, UniqueTogetherValidator):
                try:
                    validator(value, self)
                except serializers.ValidationError as error:
                    raise serializers.ValidationError({list(validator.fields)[-1]: error.detail}) from None


def reason_field(**options: Any) -> serializers.CharField:
    return serializers.CharField(**{"max_length": REASON_LENGTH, "help_text": "Kept in the audit trail.", **options})


class OptionalReason(Strict):
    reason = reason_field(default="", allow_blank=True)


class Upload(Strict):
    file = serializers.FileField()

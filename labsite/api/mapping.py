"""What the routes that read a table share: roles and profiles in the request, mapping and question in the answer."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from django.core.exceptions import ValidationError
from rest_framework import serializers

from accounts.models import User
from calibration.models import MappingProfile
from calibration.profiles import Attempt
from calibration.services.profiles import save_profile
from labsite.api.fields import Strict, Upload
from labsite.api.problems import Explained, renamed
from sheets import Question, Unreadable


class TableUpload(Upload):
    roles = serializers.CharField(
        required=False, allow_blank=True, max_length=20_000, help_text="Columns and their roles: `B=ignore,C=unit`."
    )
    profile = serializers.CharField(
        required=False, allow_blank=True, max_length=100, help_text="A profile's name, or `none`. Else one that fits."
    )
    save_profile = serializers.CharField(
        required=False, allow_blank=True, max_length=100, help_text="Saves how the table was read, under this name."
    )
    replace_profile = serializers.BooleanField(required=False, help_text="Even if that name is for other headings.")


class AnswerChoiceSerializer(Strict):
    value = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]


class TableQuestionSerializer(Strict):
    """Send the file again with `option` set to a choice's value, or to free text where there are no choices."""

    detail = serializers.CharField()
    cell = serializers.CharField(allow_null=True)
    option = serializers.CharField()
    choices = AnswerChoiceSerializer(many=True)


class Mapped(Strict):
    mapping = serializers.DictField(
        allow_null=True, help_text="The table's first rows, and each column's role and why."
    )
    profile = serializers.CharField(allow_null=True, help_text="The name of the profile that was used or saved.")
    question = TableQuestionSerializer(required=False, help_text="Only where the reader must ask.")


def how_it_was_read(attempt: Attempt[Any], fault: Unreadable | None) -> dict[str, object]:
    """The fields of `Mapped`."""
    told: dict[str, object] = {
        "mapping": attempt.mapping.as_json() if attempt.mapping else None,
        "profile": attempt.profile.name if attempt.profile else None,
    }
    if isinstance(fault, Question):
        choices = [asdict(choice) for choice in fault.choices]
        told["question"] = {"detail": fault.detail, "cell": fault.cell, "option": fault.option, "choices": choices}
    return told


def refused(refusal: ValidationError, attempt: Attempt[Any], fault: Unreadable | None) -> Explained:
    return Explained(refusal, how_it_was_read(attempt, fault))


def save_if_asked(
    actor: User, kind: MappingProfile.Kind, attempt: Attempt[Any], sent: Mapping[str, Any]
) -> dict[str, object]:
    """Gives the `profile` of the answer, if one was saved."""
    if not (name := sent.get("save_profile")):
        return {}
    with renamed({"name": "save_profile"}):
        saved = save_profile(
            actor=actor,
            name=name,
            kind=kind,
            mapping=attempt.mapping,
            answers=attempt.answers,
            replace=sent.get("replace_profile", False),
        )
    return {"profile": saved.name}

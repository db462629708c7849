"""Readings that come as a file."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from typing import Any, cast

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from rest_framework import serializers

from accounts.access import BENCH, require
from accounts.models import User
from calibration.file_plan import OWN_OPTIONS, Notice, plan_for
from calibration.models import MappingProfile, ReadingsFile, Section, Session
from calibration.profiles import Attempt, attempt_readings
from calibration.selectors.sessions import live_sections
from calibration.services.files import MAX_BYTES, FileFault, apply_file, faults_of_the_file, keep_file
from calibration.services.results import results_afterwards, version_after_catching_up
from labsite.api.fields import Id, Record, Strict, reason_field
from labsite.api.mapping import Mapped, TableUpload, how_it_was_read, refused, save_if_asked
from sheets.readings import Options, Understood

OPTIONS = (*(option.name for option in fields(Options)), *OWN_OPTIONS)


class FileSerializer(TableUpload):
    """A readings file, with any of the options that docs/readings-files.md lists."""

    section = Id(required=False, help_text="Needed where the session has several.")

    def get_fields(self) -> dict[str, Any]:
        options = {name: serializers.CharField(required=False, allow_blank=True, max_length=2000) for name in OPTIONS}
        return options | super().get_fields()


class FileEntrySerializer(FileSerializer):
    reason = reason_field(default="", help_text="Needed to change submitted readings.")


class PlannedPointSerializer(Strict):
    point = serializers.IntegerField(allow_null=True, help_text="Null for one that will be added.")
    nominal = serializers.CharField()
    label = serializers.CharField(allow_blank=True)  # type: ignore[assignment]
    direction = serializers.CharField(allow_blank=True)
    readings = serializers.DictField(child=serializers.ListField(child=serializers.CharField(allow_blank=True)))


class PreviewSerializer(Mapped):
    understood = serializers.DictField(help_text="As `etalon readings --explain` prints it.")
    points = PlannedPointSerializer(many=True)
    removed = serializers.ListField(child=serializers.IntegerField(), help_text="Empty points that will be removed.")
    repeats = serializers.IntegerField(help_text="The section's number of readings at each point afterwards.")
    warnings = serializers.ListField(child=serializers.CharField())


class KeptFileSerializer(Record):
    name = serializers.CharField(source="document.name")
    sha256 = serializers.CharField(source="document.sha256")
    uploaded_by = serializers.CharField(source="uploaded_by.username")
    options = serializers.DictField(child=serializers.CharField())

    class Meta:
        model = ReadingsFile
        fields = ["id", "section", "name", "sha256", "uploaded_by", "uploaded_at", "applied", "options"]


def preview_of(actor: User, session: Session, sent: dict[str, Any]) -> Any:
    section, _content, attempt, understood = _read(actor, session, sent)
    with _explained(attempt), faults_of_the_file():
        plan = plan_for(section, understood, attempt.answers)
    shown = {"points": plan.rows, "removed": plan.removed, "repeats": plan.repeats, "warnings": plan.warnings}
    told = how_it_was_read(attempt, None) | save_if_asked(actor, MappingProfile.Kind.READINGS, attempt, sent)
    return PreviewSerializer(shown | told | {"understood": understood.as_json(explain=True)}).data


def enter_file(*, actor: User, session: Session, sent: dict[str, Any], version: int, notices: list[Notice]) -> None:
    """Adds to `notices` what it did unasked."""
    section, content, attempt, understood = _read(actor, session, sent)
    expected = version_after_catching_up(session, version)
    with _explained(attempt), results_afterwards(), transaction.atomic():
        save_if_asked(actor, MappingProfile.Kind.READINGS, attempt, sent)
        file = keep_file(actor=actor, section=section, name=sent["file"].name, content=content)
        plan = apply_file(
            actor=actor,
            file=file,
            understood=understood,
            answers=attempt.answers,
            reason=sent["reason"],
            version=expected,
        )
    if attempt.profile:
        notices.append(Notice("profile_used", "profile", _("Read with the profile “%s”.") % attempt.profile))
    notices += plan.notices


def _read(
    actor: User, session: Session, sent: dict[str, Any]
) -> tuple[Section, bytes, Attempt[Understood], Understood]:
    require(actor, BENCH)
    sections = [each for each in live_sections(session) if sent.get("section", each.pk) == each.pk]
    if len(sections) != 1:
        raise ValidationError({"section": _("Give the id of one of this session's sections.")})
    content, answers = sent["file"].read(MAX_BYTES + 1), {name: sent[name] for name in OPTIONS if sent.get(name)}
    attempt = attempt_readings(sections[0], content, sent["file"].name, answers)
    if attempt.fault:
        raise refused(FileFault(attempt.fault), attempt, attempt.fault)
    return sections[0], content, attempt, cast(Understood, attempt.result)


@contextmanager
def _explained(attempt: Attempt[Understood]) -> Iterator[None]:
    try:
        yield
    except FileFault as refusal:
        raise refused(refusal, attempt, refusal.fault) from None

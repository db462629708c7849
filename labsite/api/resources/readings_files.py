"""Readings that come as a file."""

from dataclasses import fields
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from rest_framework import serializers

from accounts.access import BENCH, require
from accounts.models import User
from calibration.file_plan import OWN_OPTIONS, plan_for, read_file
from calibration.models import ReadingsFile, Section, Session
from calibration.selectors.sessions import live_sections
from calibration.services.files import MAX_BYTES, apply_file, faults_of_the_file, keep_file
from calibration.services.results import results_afterwards, version_after_catching_up
from labsite.api.fields import Id, Record, Strict, Upload, reason_field
from sheets.readings import Options, Understood

OPTIONS = (*(option.name for option in fields(Options)), *OWN_OPTIONS)


class FileSerializer(Upload):
    """A readings file, with any of the options that docs/readings-files.md lists."""

    section = Id(required=False, help_text="Needed where the session has several.")

    def get_fields(self) -> dict[str, Any]:
        options = {name: serializers.CharField(required=False, allow_blank=True, max_length=2000) for name in OPTIONS}
        return super().get_fields() | options


class FileEntrySerializer(FileSerializer):
    reason = reason_field(default="", help_text="Needed to change submitted readings.")


class PlannedPointSerializer(Strict):
    point = serializers.IntegerField(allow_null=True, help_text="Null for one that will be added.")
    nominal = serializers.CharField()
    label = serializers.CharField(allow_blank=True)  # type: ignore[assignment]
    direction = serializers.CharField(allow_blank=True)
    readings = serializers.DictField(child=serializers.ListField(child=serializers.CharField(allow_blank=True)))


class PreviewSerializer(Strict):
    understood = serializers.DictField(help_text="As `etalon readings --explain` prints it.")
    points = PlannedPointSerializer(many=True)
    removed = serializers.ListField(child=serializers.IntegerField(), help_text="Empty points that will be removed.")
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
    section, _content, answers, understood = _read(actor, session, sent)
    with faults_of_the_file():
        plan = plan_for(section, understood, answers)
    shown = {"points": plan.rows, "removed": plan.removed, "warnings": plan.warnings}
    return PreviewSerializer(shown | {"understood": understood.as_json(explain=True)}).data


def enter_file(*, actor: User, session: Session, sent: dict[str, Any], version: int) -> None:
    section, content, answers, understood = _read(actor, session, sent)
    expected = version_after_catching_up(session, version)
    with results_afterwards(), transaction.atomic():
        file = keep_file(actor=actor, section=section, name=sent["file"].name, content=content)
        apply_file(
            actor=actor, file=file, understood=understood, answers=answers, reason=sent["reason"], version=expected
        )


def _read(actor: User, session: Session, sent: dict[str, Any]) -> tuple[Section, bytes, dict[str, str], Understood]:
    require(actor, BENCH)
    sections = [each for each in live_sections(session) if sent.get("section", each.pk) == each.pk]
    if len(sections) != 1:
        raise ValidationError({"section": _("Give the id of one of this session's sections.")})
    content, answers = sent["file"].read(MAX_BYTES + 1), {name: sent[name] for name in OPTIONS if sent.get(name)}
    with faults_of_the_file():
        return sections[0], content, answers, read_file(content, sent["file"].name, answers)

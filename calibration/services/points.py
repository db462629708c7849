from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.errors import errors_under
from accounts.fields import refusals_at
from accounts.models import User
from audit.services import record_event, save_recorded
from calibration.evaluation.inputs import stacked_at
from calibration.models import Point, Section, Session
from calibration.procedures.definition import MAX_POINTS, NOMINAL
from calibration.services.entries import merged_choices, merged_conditions, needed_reason, reason_for_skipping
from calibration.services.gate import current_point, current_section, editing
from calibration.services.readings import Entry, record_entries
from instruments.stacks import read_stack

_Series = Sequence[str | Decimal | None]


def add_points(
    *, actor: User, section: Section, points: Sequence[Mapping[str, Any]], reason: str = "", version: int | None = None
) -> list[Point]:
    """Each has a `nominal`, and may have `label`, `direction`, `stack`, `conditions`, `choices` and `readings`.

    `readings` is a list, or lists by column where the procedure has several.
    """
    with editing(actor, section.session, version, reason) as session:
        return create_points(actor, session, current_section(section.pk), points)


def change_point(*, actor: User, point: Point, reason: str = "", version: int | None = None, **values: Any) -> Point:
    """`conditions` and `choices` are merged into what is there. An empty `skip_reason` brings a skipped point back."""
    with editing(actor, point.section.session, version, reason or reason_for_skipping(point, values)) as session:
        point = current_point(point.pk)
        if "conditions" in values:
            inputs = point.section.procedure.parsed.conditions("point")
            values["conditions"] = merged_conditions(inputs, point.conditions, values["conditions"])
        if "choices" in values:
            values["choices"] = merged_choices(point.section.procedure.parsed, point.choices, values["choices"])
        point = save_recorded(actor=actor, record=point, values=values, part_of=session)
        if "stack" in values:
            _check_stack(point)
        return point


def remove_point(*, actor: User, point: Point, reason: str = "", version: int | None = None) -> None:
    """One that has readings, or is given a reason, is kept and skipped."""
    with editing(actor, point.section.session, version, reason) as session:
        point = current_point(point.pk)
        if reason.strip() or point.readings.exists():
            save_recorded(actor=actor, record=point, values={"skip_reason": needed_reason(reason)}, part_of=session)
        else:
            record_event(actor=actor, action="removed", about=session, summary=str(point))
            point.delete()


def create_points(actor: User, session: Session, section: Section, points: Sequence[Mapping[str, Any]]) -> list[Point]:
    """For a caller that is editing the session."""
    if section.points.count() + len(points) > MAX_POINTS:
        raise ValidationError({"points": _("A section can have at most %d points.") % MAX_POINTS})
    definition = section.procedure.parsed
    created = []
    for index, sent in enumerate(points):
        with errors_under(f"points.{index}"):
            point = Point(section=section, **{name: sent.get(name) or "" for name in ("label", "direction", "key")})
            point.nominal, point.stack = sent.get("nominal", ""), sent.get("stack") or ""
            point.conditions = merged_conditions(definition.conditions("point"), {}, sent.get("conditions") or {})
            point.choices = merged_choices(definition, {}, sent["choices"]) if sent.get("choices") else {}
            point.full_clean(exclude=["section"])
            _check_stack(point)
            created.append(point)
    if Point.objects.bulk_create(created):
        changes = {"points": [None, [str(point) for point in created]]}
        if picked := [f"{point}: {', '.join(point.choices.values())}" for point in created if point.choices]:
            changes["choices"] = [None, picked]
        record_event(actor=actor, action="points added", about=session, summary=str(section), changes=changes)
    _record_readings(actor, session, created, [sent.get("readings") or {} for sent in points])
    return created


def _check_stack(point: Point) -> None:
    """Whether the standard has these pieces shows in the point's result."""
    if point.stack and stacked_at(point.section.procedure.parsed) == NOMINAL:
        with refusals_at("stack"):
            read_stack(point.stack, Decimal(point.nominal), point.section.range.unit)


def _record_readings(
    actor: User, session: Session, points: list[Point], readings: list[_Series | Mapping[str, _Series]]
) -> None:
    entries, paths = [], []
    for index, (point, sent) in enumerate(zip(points, readings, strict=True)):
        for column, texts in (sent if isinstance(sent, Mapping) else {"": sent}).items():
            for repeat, text in enumerate(texts, 1):
                entries.append(
                    Entry(point=point.pk, column=column, repeat=repeat, text="" if text is None else str(text))
                )
                paths.append(".".join(filter(None, [f"points.{index}.readings", column, str(repeat - 1)])))
    for index, fault in record_entries(actor, session, entries).items():
        raise ValidationError({paths[index]: fault.detail})

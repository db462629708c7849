from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.errors import errors_under
from accounts.fields import refusals_at
from accounts.models import User
from audit.services import record_event, save_recorded
from calibration.models import Procedure, Reading, Section, SectionStandard, Session
from calibration.procedures.consistency import equations
from calibration.proposals import choices_that_hold, proposed_choices, proposed_points
from calibration.services.choices import note_labels
from calibration.services.entries import (
    merged_checks,
    merged_choices,
    merged_conditions,
    merged_pooled,
    needed_reason,
    reason_for_skipping,
)
from calibration.services.gate import current_section, editing
from calibration.services.points import create_points
from calibration.services.succession import can_move
from instruments.models import Range, Standard
from instruments.usable import why_unusable

MAX_SECTIONS = 100


def add_section(
    *, actor: User, session: Session, reason: str = "", version: int | None = None, **values: Any
) -> Section:
    """Takes a `range`, and optionally `procedure`, `standards` by role, `points`, and whatever `change_section` takes.

    What is left out comes from the range and the procedure. With one role, `standard` may replace `standards`.
    """
    with editing(actor, session, version, reason) as session:
        section = create_section(actor, session, **values)
    return Section.objects.get(pk=section.pk)


def change_section(
    *, actor: User, section: Section, reason: str = "", version: int | None = None, **values: Any
) -> Section:
    """`conditions`, `checks`, `choices`, `pooled` and `standards` are merged; an empty entry removes one."""
    with editing(actor, section.session, version, reason or reason_for_skipping(section, values)) as session:
        section = current_section(section.pk)
        if values.pop("range", section.range) != section.range:
            raise ValidationError({"range": _("A section stays with its range. Remove it and add another.")})
        procedure = values.get("procedure", section.procedure)
        if procedure != section.procedure:
            _check_procedure(procedure, section.range)
            if not can_move(section, procedure):
                message = _("What has been entered would mean something else under %s. Add a new section for it.")
                raise ValidationError({"procedure": message % procedure})
        picked = list(values.get("choices") or {})
        section = _save(actor, session, section, values)
        if picked:
            note_labels(actor, session, section, picked)
        last = Reading.objects.filter(point__section=section, repeat__gt=section.repeats)
        if any({(each.point_id, each.column, each.repeat): each.text for each in last}.values()):
            raise ValidationError(
                {"repeats": _("There are readings beyond this number. Clear or exclude them instead.")}
            )
    return Section.objects.get(pk=section.pk)


def repeat_as_left(*, actor: User, section: Section, reason: str = "", version: int | None = None) -> Section:
    """The same range, procedure, standards and points again, for the readings after an adjustment."""
    same = ("repeats", "conditions", "curve_degree", "curve_method", "guidance")
    with editing(actor, section.session, version, reason) as session:
        section = current_section(section.pk)
        of_a_point = ("nominal", "label", "direction", "stack", "conditions", "choices")
        points = [dict(point) for point in section.points.filter(skip_reason="").values(*of_a_point)]
        again = create_section(
            actor,
            session,
            range=section.range,
            procedure=section.procedure,
            phase=Section.Phase.AS_LEFT,
            standards={
                use.role: use.standard for use in section.standards.filter(role__in=section.procedure.parsed.roles)
            },
            points=[point | {"choices": choices_that_hold(point["choices"], section, section)} for point in points],
            choices=choices_that_hold(section.choices, section, section),
            **{name: getattr(section, name) for name in same},
        )
        save_recorded(
            actor=actor,
            record=again,
            values={"pooled": section.pooled, "chosen_for": section.chosen_for},
            part_of=session,
        )
    return Section.objects.get(pk=again.pk)


def remove_section(*, actor: User, section: Section, reason: str = "", version: int | None = None) -> None:
    """One that has readings is kept and left out, which takes a reason. An empty `skip_reason` brings it back."""
    with editing(actor, section.session, version, reason) as session:
        section = current_section(section.pk)
        if Reading.objects.filter(point__section=section).exists():
            save_recorded(actor=actor, record=section, values={"skip_reason": needed_reason(reason)}, part_of=session)
        else:
            # A failed check rejects an instrument without a reading, so the reviewer must learn that it is gone.
            changes = {"checks": [section.checks, None]} if section.checks else {}
            record_event(actor=actor, action="removed", about=session, summary=str(section), changes=changes)
            section.delete()


def create_section(
    actor: User,
    session: Session,
    *,
    range: Range,
    procedure: Procedure | None = None,
    points: Sequence[Mapping[str, Any]] | None = None,
    **values: Any,
) -> Section:
    """For a caller that is editing the session."""
    if range.type_id != session.instrument.type_id:
        raise ValidationError({"range": _("This is not a range of %s.") % session.instrument.type})
    if session.sections.count() >= MAX_SECTIONS:
        raise ValidationError({"range": _("A session can have at most %d sections.") % MAX_SECTIONS})
    procedure = procedure or Procedure.objects.filter(code=range.procedure, state=Procedure.State.APPROVED).first()
    if procedure is None:
        raise ValidationError({"procedure": _("Choose a procedure: this range has no approved default.")})
    _check_procedure(procedure, range)
    definition = procedure.parsed
    section = Section(session=session, range=range, procedure=procedure, repeats=definition.repeats)
    if definition.curve:
        section.curve_degree, section.curve_method = definition.curve.degree, definition.curve.method
    section = _save(actor, session, section, values)
    if points is None and (choices := proposed_choices(section)):
        section = _save(actor, session, section, {"choices": choices | section.choices})
    create_points(actor, session, section, proposed_points(section) if points is None else points)
    if section.choices:
        note_labels(actor, session, section, section.choices)
    return section


def check_standard(standard: Standard, day: date, instrument_id: int) -> None:
    if standard.instrument_id == instrument_id:
        raise ValidationError(_("An instrument cannot be its own standard."))
    if reason := why_unusable(standard, day, instrument_id):
        raise ValidationError(reason)


def _check_procedure(procedure: Procedure, range: Range) -> None:
    if procedure.state != Procedure.State.APPROVED:
        raise ValidationError({"procedure": _("%s is not an approved version. Choose one that is.") % procedure})
    with refusals_at("procedure"):
        equations(procedure.parsed, range.unit)


def _save(actor: User, session: Session, section: Section, values: dict[str, Any]) -> Section:
    definition = values.get("procedure", section.procedure).parsed
    standards = dict(values.pop("standards", None) or {})
    if only := values.pop("standard", None):
        if len(definition.roles) > 1:
            raise ValidationError({"standard": _("Name a standard for each role: %s.") % ", ".join(definition.roles)})
        standards[definition.roles[0]] = only
    if "conditions" in values:
        values["conditions"] = merged_conditions(
            definition.conditions("session"), section.conditions, values["conditions"]
        )
    if "checks" in values:
        values["checks"] = merged_checks(definition, section.checks, values["checks"])
    if "choices" in values:
        values["choices"] = merged_choices(definition, section.choices, values["choices"])
    if "pooled" in values:
        values["pooled"] = merged_pooled(definition, section.pooled, values["pooled"])
    section = save_recorded(actor=actor, record=section, values=values, part_of=session)
    if definition.kind == "material_measure" and (section.curve_degree is not None or section.guidance):
        field = "guidance" if section.guidance else "curve_degree"
        raise ValidationError({field: _("A material measure has no indication, so this does not apply.")})
    for role, standard in standards.items():
        with errors_under(f"standards.{role}"):
            if role not in definition.roles:
                raise ValidationError(_("The procedure's roles are: %s.") % ", ".join(definition.roles))
            _use_standard(actor, session, section, role, standard)
    return section


def _use_standard(actor: User, session: Session, section: Section, role: str, standard: Standard) -> None:
    use = section.standards.filter(role=role).first()
    if use and use.standard == standard:
        return
    check_standard(standard, session.performed_on, session.instrument_id)
    changes = {role: [use.standard.name if use else None, standard.name]}
    SectionStandard.objects.update_or_create(section=section, role=role, defaults={"standard": standard})
    record_event(actor=actor, action="standard chosen", about=session, summary=str(section), changes=changes)

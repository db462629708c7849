"""Instrument types and instruments."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.utils.translation import gettext as _

from accounts.access import STAFF, require
from accounts.errors import errors_under
from accounts.models import User
from accounts.twins import check_name
from audit.services import record_event, save_recorded
from instruments.due import Dates, work_out_dates
from instruments.models import Instrument, InstrumentType, MpeOverride, Range, Standard

MAX_RANGES = 200


@transaction.atomic
def save_type(
    *,
    actor: User,
    type: InstrumentType | None = None,
    ranges: Sequence[Mapping[str, Any]] | None = None,
    refuse_twins: bool = False,
    **values: Any,
) -> InstrumentType:
    """`ranges`, if given, is the whole list: one with an `id` is changed, one without is added, others are removed."""
    require(actor, STAFF)
    check_name(type or InstrumentType(), values, refuse_twins=refuse_twins)
    saved = save_recorded(actor=actor, record=type or InstrumentType(), values=values)
    if ranges is None:
        return saved
    if len(ranges) > MAX_RANGES:
        raise ValidationError({"ranges": _("A type can have at most %d ranges.") % MAX_RANGES})
    others = {stored.pk: stored for stored in Range.objects.filter(type=saved)}
    for index, sent in enumerate(ranges):
        with errors_under(f"ranges.{index}"):
            if sent.get("id") and sent["id"] not in others:
                raise ValidationError({"id": _("This type has no such range.")})
            _save_range(actor, saved, others.pop(sent.get("id") or 0, None), sent)
    for stored in others.values():
        if _in_use(stored):
            raise ValidationError({"ranges": _("The range “%s” is in use, so it cannot be removed.") % stored})
        changes = {name: [value, None] for name, value in stored.facts().items()}
        record_event(actor=actor, action="removed", about=saved, summary=str(stored), changes=changes)
        stored.delete()
    return saved


@transaction.atomic
def save_instrument(
    *,
    actor: User,
    instrument: Instrument | None = None,
    mpe_overrides: Mapping[int, str] | None = None,
    refuse_twins: bool = False,
    **values: Any,
) -> Instrument:
    """`mpe_overrides`, if given, maps a range's id to this instrument's own MPE. Other ranges use the type's.

    `interval` is an `Interval`. `interval_months` sets one in months, unless it repeats what the instrument shows.
    """
    require(actor, STAFF)
    check_name(instrument or Instrument(), values, refuse_twins=refuse_twins)
    before = Instrument.objects.filter(pk=instrument.pk).first() if instrument else None
    if "interval_months" in values and values["interval_months"] != (before and before.interval_months):
        values = {"interval_count": None, "interval_unit": "", **values}
    saved = save_recorded(actor=actor, record=instrument or Instrument(), values=values)
    if before and saved.type_id != before.type_id and _in_use(saved):
        raise ValidationError({"type": _("This instrument has records under its present type. Register a new one.")})
    if saved.owner_id and Standard.objects.filter(instrument=saved).exists():
        raise ValidationError({"owner": _("This is one of the lab's standards, so it has no other owner.")})
    Instrument._base_manager.filter(merged_into=saved).update(owner=saved.owner_id)
    if mpe_overrides is not None:
        _save_overrides(actor, saved, {key: text.strip() for key, text in mpe_overrides.items() if text.strip()})
    work_out_dates(Instrument.objects.filter(pk=saved.pk))
    saved.refresh_from_db(fields=Dates._fields)
    return saved


def _save_range(actor: User, type: InstrumentType, stored: Range | None, sent: Mapping[str, Any]) -> None:
    values = {name: value for name, value in sent.items() if name != "id"}
    saved = save_recorded(actor=actor, record=stored or Range(type=type), values=values, part_of=type)
    if stored and saved.unit != stored.unit and _in_use(stored):
        raise ValidationError({"unit": _("Work has been recorded in %s. Add a range for the new unit.") % stored.unit})
    for override in saved.overrides.all():
        saved.check_mpe(override.mpe)


def _save_overrides(actor: User, instrument: Instrument, wanted: dict[int, str]) -> None:
    ranges = {range.pk: range for range in Range.objects.filter(type=instrument.type)}
    stored = {override.range_id: override for override in MpeOverride.objects.filter(instrument=instrument)}
    for range_id, mpe in wanted.items():
        with errors_under(f"mpe_overrides.{range_id}"):
            if range_id not in ranges:
                raise ValidationError(_("The instrument's type has no such range."))
            override = stored.pop(range_id, None) or MpeOverride(instrument=instrument, range=ranges[range_id])
            save_recorded(actor=actor, record=override, values={"mpe": mpe}, part_of=instrument)
    for override in stored.values():
        changes = {"mpe": [override.mpe, None]}
        record_event(actor=actor, action="removed", about=instrument, summary=str(override), changes=changes)
        override.delete()


def _in_use(record: Range | Instrument) -> bool:
    """Whether other records point here. Apps above this one are found through Django, not by import."""
    return any(
        relation.related_model._base_manager.filter(**{relation.field.name: record}).exists()
        for relation in record._meta.related_objects
        if isinstance(relation.related_model, type(models.Model)) and relation.related_model is not Standard
    )

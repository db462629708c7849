"""Approved work never changes. It is corrected in a copy, or retracted."""

from typing import Any, TypeVar

from django.db import models

from accounts.models import User
from audit.hashing import vouch
from audit.services import record_event
from calibration.basis import digest
from calibration.evaluation.setting import Json
from calibration.models import Point, Reading, Retraction, Section, Session
from calibration.services.results import Change, results_afterwards

Row = TypeVar("Row", bound=models.Model)


def copy_for_amendment(*, actor: User, session: Session, reason: str, keep_results: bool) -> Session:
    """A draft with all that was entered, each reading under the name of whoever took it."""
    entered = {field.attname: getattr(session, field.attname) for field in _entered(Session)}
    copy = Session.objects.create(
        **entered | {"instrument_id": session.instrument.present_id},
        opened_by=actor,
        amends=session,
        amendment_reason=reason,
        keeps_results=keep_results,
        header=session.header,
        awaits_results=Session.Awaited.ALL,
    )
    for section in Section.objects.filter(session=session):
        _copy_section(section, copy)
    changes, vouches = {"amends": [None, session.number]}, vouch(Reading.objects.filter(point__section__session=copy))
    record_event(actor=actor, action="created", about=copy, changes=changes, reason=reason, vouches=vouches)
    with results_afterwards() as awaiting:
        awaiting.append(Change(copy))
    return copy


def retract(session: Session) -> None:
    """From now on it is no part of an instrument's history, nor of a pooled deviation."""
    Retraction.objects.get_or_create(session=session)


def _entered(model: type[models.Model]) -> list["models.Field[Any, Any]"]:
    return [field for field in model._meta.concrete_fields if field.editable and not field.primary_key]


def _twin(row: Row, **changes: Any) -> Row:
    """Not saved yet."""
    values = {field.attname: getattr(row, field.attname) for field in row._meta.concrete_fields}
    return type(row)(**values | {"id": None} | changes)


def _copy_section(section: Section, session: Session) -> None:
    copy = _twin(section, session_id=session.pk, **{name: {} for name in Section.COMPUTED})
    copy.save()
    vars(copy).update({name: getattr(section, name) for name in Section.COMPUTED})
    for use in section.standards.filter(role__in=section.procedure.parsed.roles):
        _twin(use, section_id=copy.pk).save()
    twins = {point.pk: _twin(point, section_id=copy.pk, key="") for point in section.points.all()}
    Point.objects.bulk_create(twins.values())
    new_id = {id: twin.pk for id, twin in twins.items()}
    readings = Reading.objects.filter(point__section=section)
    Reading.objects.bulk_create(_twin(reading, point_id=new_id[reading.point_id]) for reading in readings)

    fits, simulated = section.has_current_fit, section.has_current_simulation
    guided = (copy.result.get("guidance") or {}).get("points", [])
    rows: list[Json] = [*copy.basis.get("points", []), *copy.result.get("points", []), *guided]
    for row in rows + (copy.fit.get("residuals", []) if fits else []):
        row["id"] = new_id.get(row["id"], row["id"])
    copy.digest = digest(copy.basis)
    copy.fit = copy.fit | {"digest": copy.digest} if fits else {}
    reviews = copy.simulation["points"].items() if simulated else ()
    points = {str(new_id[int(id)]): review for id, review in reviews}
    copy.simulation = {"digest": copy.digest, "points": points} if simulated else {}
    copy.save()

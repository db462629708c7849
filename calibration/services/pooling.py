"""A pooled standard deviation from the lab's own history (Laaneots 1999, eq. 7; GUM 4.2.4)."""

from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.access import BENCH, require
from accounts.errors import Stale
from accounts.models import User
from audit.services import save_recorded
from calibration.models import Section, Session
from calibration.procedures.definition import Definition
from calibration.services.entries import merged_pooled
from calibration.services.gate import current_section, editing
from calibration.services.results import version_after_catching_up
from metrology.pooling import pooled_deviation
from metrology.rounding import significant
from metrology.units import convert, convertible

MOST_SECTIONS = 100
_DIGITS = 8


def pool_from_history(
    *, actor: User, section: Section, column: str = "", reason: str = "", version: int | None = None
) -> Section:
    """Pools the repeated readings in the latest approved work on this range, under any version of this procedure."""
    require(actor, BENCH)
    version = version_after_catching_up(section.session, version)
    section = current_section(section.pk)
    procedure = section.procedure
    column = column or procedure.parsed.columns[0].name
    merged_pooled(procedure.parsed, {}, {column: {"sd": "1"}})  # refuses a column that cannot have one
    figures = _pooled(section, column)
    with editing(actor, section.session, version, reason) as session:
        section = current_section(section.pk)
        if section.procedure != procedure:
            raise Stale(_("The section's procedure has just changed. Try again."))
        save_recorded(
            actor=actor, record=section, values={"pooled": section.pooled | {column: figures}}, part_of=session
        )
    return Section.objects.get(pk=section.pk)


def _pooled(section: Section, column: str) -> dict[str, str | list[int]]:
    earlier = Section.objects.filter(
        range=section.range,
        procedure__code=section.procedure.code,
        session__state=Session.State.APPROVED,
        session__retraction=None,
        skip_reason="",
    )
    earlier = earlier.exclude(session_id=section.session.amends_id or 0).order_by("-id")
    unit = _unit(section.procedure.parsed, column, section.range.unit)
    series = {each: _series(each, column, unit) for each in earlier.defer("result", "fit")[:MOST_SECTIONS]}
    if not any(series.values()):
        message = _("No approved session on this range has repeated readings yet. Enter a known value instead.")
        raise ValidationError({f"pooled.{column}": message})
    sd, dof = pooled_deviation(readings for lists in series.values() for readings in lists)
    if not sd:
        raise ValidationError(
            {f"pooled.{column}": _("The earlier readings show no scatter, so there is none to pool.")}
        )
    sessions = sorted({each.session_id for each, lists in series.items() if lists})
    return {"sd": significant(sd, _DIGITS), "dof": str(dof), "sessions": sessions}


def _unit(definition: Definition, column: str, range_unit: str) -> str:
    return next((definition.unit_of(input, range_unit) for input in definition.columns if input.name == column), "")


def _series(section: Section, column: str, unit: str) -> list[list[Decimal]]:
    basis = section.basis
    own = _unit(Definition.model_validate(basis["procedure"]["definition"]), column, basis["range"]["unit"])
    if not own or not convertible(own, unit):
        return []
    series = [
        [convert(Decimal(cell["text"]), own, unit) for cell in point["readings"][column] if not cell["excluded"]]
        for point in basis["points"]
    ]
    return [readings for readings in series if len(readings) > 1]

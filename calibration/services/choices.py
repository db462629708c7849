"""Saying which range of a standard, or which scope line, applies where several fit."""

from collections.abc import Collection, Mapping

from accounts.errors import errors_under
from accounts.models import User
from audit.services import save_recorded
from calibration.models import Section, Session
from calibration.services.entries import merged_choices
from calibration.services.gate import current_section, editing

Picks = Mapping[str, str | None]


def make_choices(
    *,
    actor: User,
    section: Section,
    of_section: Picks,
    of_points: Mapping[int, Picks],
    reason: str = "",
    version: int | None = None,
) -> None:
    """As `choices` in `change_section` and `change_point`, for the section and any of its points in one change."""
    with editing(actor, section.session, version, reason) as session:
        section = current_section(section.pk)
        definition = section.procedure.parsed
        values = {"choices": merged_choices(definition, section.choices, of_section)}
        save_recorded(actor=actor, record=section, values=values, part_of=session)
        note_labels(actor, session, section, of_section)
        for point in section.points.filter(pk__in=of_points):
            with errors_under(f"points.{point.pk}"):
                values = {"choices": merged_choices(definition, point.choices, of_points[point.pk])}
            save_recorded(actor=actor, record=point, values=values, part_of=session)


def note_labels(actor: User, session: Session, section: Section, keys: Collection[str]) -> None:
    """The section's picks under these keys have just been made, for the points that it has now."""
    section = current_section(section.pk)
    labels = sorted(set(section.points.filter(skip_reason="").values_list("label", flat=True)))
    chosen_for = {key: each for key, each in section.chosen_for.items() if key not in keys}
    chosen_for |= {key: labels for key in keys if key in section.choices and labels}
    if chosen_for != section.chosen_for:
        save_recorded(actor=actor, record=section, values={"chosen_for": chosen_for}, part_of=session)

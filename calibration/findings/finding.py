from dataclasses import dataclass

from calibration.evaluation.setting import Json
from calibration.models import Section
from calibration.tables import point_label

# Worst first.
CODES = (
    "problem",
    "missed_incident",
    "undecided_verification",
    "fit_refused",
    "fit_pending",
    "simulation_pending",
    "wrong_model",
    "bare_number",
    "changed_work",
    "failed_check",
    "failed_point",
    "borderline_point",
    "printed_verdict",
    "simulation",
    "nonlinear",
    "low_dof",
    "poor_fit",
    "mixed_curve",
    "raised_to_floor",
    "low_tur",
    "picked",
    "conditions",
    "suspect_reading",
    "excluded_reading",
    "changed_reading",
    "skipped",
    "jump",
    "outside_range",
    "outside_scope",
    "no_mpe",
    "retired_procedure",
)
_MOST_NAMED = 6


@dataclass(frozen=True, kw_only=True)
class Finding:
    """Something that deserves doubt. One that `blocks` must be mended; a reviewer acknowledges others by `id`."""

    code: str
    text: str
    blocks: bool = False
    section: int | None = None
    points: tuple[int, ...] = ()
    field: str = ""

    @property
    def id(self) -> str:
        return "-".join(str(part) for part in (self.code, self.section, self.field) if part)

    def as_json(self) -> Json:
        return {"id": self.id, **vars(self), "points": list(self.points)}


def about(
    section: Section, code: str, text: str, points: list[Json] | None = None, *, blocks: bool = False, field: str = ""
) -> Finding:
    """A finding in a section, which names the section and the first few of its points."""
    names = [point_name(section, point) for point in points or []]
    listed = "; ".join(names[:_MOST_NAMED]) + (f" (+{len(names) - _MOST_NAMED})" if len(names) > _MOST_NAMED else "")
    return Finding(
        code=code,
        text=f"{section}, {listed}: {text}" if names else f"{section}: {text}",
        section=section.pk,
        points=tuple(point["id"] for point in points or []),
        blocks=blocks,
        field=field,
    )


def point_name(section: Section, point: Json) -> str:
    return " ".join(filter(None, [point["nominal"], section.result["unit"], point_label(point)]))

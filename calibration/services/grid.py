"""What is typed or pasted into a section's grid: nominal values, conditions of a point, and readings."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from accounts.errors import Conflict
from accounts.fields import refusals_at
from accounts.models import User
from audit.services import save_recorded
from calibration.models import Point, Section, Session
from calibration.pasted import directions_of, nominal_text
from calibration.services.entries import merged_conditions
from calibration.services.gate import ReasonDue, current_section, entering
from calibration.services.points import create_points
from calibration.services.readings import MAX_ENTRIES, Entry, Fault, record_entries
from calibration.services.results import Change, current_results

NOMINAL = "nominal"


@dataclass(frozen=True, kw_only=True)
class Cell:
    """`row` is a point's `row_key`, or a new key. With `repeat` 0, `column` is "nominal" or the name of a condition.

    `was` is the text that the sender saw in the cell, and `nominal` what they saw at the head of its row.
    The nominal values of a `pasted` block come together, also those that it leaves as they were.
    """

    row: str
    column: str
    repeat: int
    text: str
    was: str
    nominal: str = ""
    pasted: bool = False

    @property
    def is_nominal(self) -> bool:
        return self.column == NOMINAL and not self.repeat


def enter_cells(
    *, actor: User, section: Section, cells: Sequence[Cell], reason: str = "", version: int | None = None
) -> tuple[Section, dict[int, Fault]]:
    """Keeps every good cell. Gives the recomputed section, and the faults of the other cells by their index.

    Sending cells twice does no harm. Where a reason is due and missing, none is kept, and each has that fault.
    """
    if len(cells) > MAX_ENTRIES:
        raise ValidationError(_("Send at most %d readings at once.") % MAX_ENTRIES)
    session = Session(pk=section.session_id)
    faults: dict[int, Fault] = {}
    try:
        with entering(actor, session, version, reason) as change:
            section = current_section(section.pk)
            if section.skip_reason:
                raise Conflict(_("This section is left out. Bring it back first."))
            faults = _enter(actor, change, section, cells, reason)
        results = change.results
    except ReasonDue as due:
        faults = dict.fromkeys(range(len(cells)), Fault("reason", due.messages[0])) | faults
        results = current_results(session)
    # It is missing there only if someone has submitted the session or left the section out since.
    return results.sections.get(section.pk) or Section.objects.get(pk=section.pk), faults


def _enter(actor: User, change: Change, section: Section, cells: Sequence[Cell], reason: str) -> dict[int, Fault]:
    session = change.session
    faults: dict[int, Fault] = {}
    entries: dict[int, Entry] = {}
    keys = {cell.row for cell in cells}
    named = Q(key__in=keys) | Q(key="", pk__in=[key for key in keys if key.isdecimal() and len(key) < 19])
    rows = {point.row_key: point for point in section.points.filter(named)}
    before = {key: Decimal(point.nominal) for key, point in rows.items()}
    heads = {cell.row: index for index, cell in enumerate(cells) if cell.is_nominal}
    for index, cell in sorted(enumerate(cells), key=lambda pair: not pair[1].is_nominal):
        point, head = rows.get(cell.row), None if cell.is_nominal else heads.get(cell.row)
        if point is None and cell.row.isdecimal():
            faults[index] = Fault("point", _("This point has been removed."))
        elif head in faults:
            faults[index] = Fault("point", _("The rest of the row waits for its nominal value."))
        elif point is None and not cell.is_nominal:
            faults[index] = Fault("point", _("Enter the row's nominal value."))
        elif point and cell.row not in heads and cell.nominal not in ("", point.nominal):
            moved = _("Someone has changed this row's nominal value to %s. Reload, and check where this belongs.")
            faults[index] = Fault("row", moved % point.nominal)
        elif point and cell.repeat:
            entries[index] = Entry(
                point=point.pk, column=cell.column, repeat=cell.repeat, text=cell.text, was=cell.was, reason=reason
            )
        elif fault := _set_figure(actor, session, section, rows, cell):
            faults[index] = fault
    pasted = [rows[key] for key, index in heads.items() if cells[index].pasted and index not in faults]
    _describe_anew(actor, session, section, pasted, before)
    indexes = list(entries)
    faults |= {indexes[at]: fault for at, fault in record_entries(actor, session, list(entries.values())).items()}
    change.points = {point.pk for point in rows.values()}
    return faults


def _set_figure(actor: User, session: Session, section: Section, rows: dict[str, Point], cell: Cell) -> Fault | None:
    point = rows.get(cell.row)
    try:
        with transaction.atomic():
            text = cell.text.strip()
            if cell.is_nominal and text:
                with refusals_at():
                    text = nominal_text(text, section.range)
            if point is None:
                rows[cell.row] = create_points(actor, session, section, [{"nominal": text, "key": cell.row}])[0]
                return None
            now = point.nominal if cell.is_nominal else point.conditions.get(cell.column, "")
            if now not in (cell.was, text):
                return Fault("text", _("Someone has changed this to “%s” meanwhile.") % now, now)
            values: dict[str, object] = {"nominal": text}
            if not cell.is_nominal:
                inputs = section.procedure.parsed.conditions("point")
                values = {"conditions": merged_conditions(inputs, point.conditions, {cell.column: text})}
            rows[cell.row] = save_recorded(actor=actor, record=point, values=values, part_of=session)
    except ValidationError as error:
        return Fault("text", " ".join(error.messages))
    return None


def _describe_anew(
    actor: User, session: Session, section: Section, pasted: list[Point], before: dict[str, Decimal]
) -> None:
    """A point that a paste replaces leaves no label, pieces or choices behind. Directions follow the pasted order."""
    replaced = {point.pk for point in pasted if before.get(point.row_key) != Decimal(point.nominal)}
    if not replaced:
        return
    pasted = sorted(pasted, key=lambda point: point.pk)
    directions = [""] * len(pasted)
    if section.points.exclude(direction="").exists():
        directions = directions_of([Decimal(point.nominal) for point in pasted])
    for point, direction in zip(pasted, directions, strict=True):
        values: dict[str, object] = {"label": "", "stack": "", "choices": {}} if point.pk in replaced else {}
        values["direction"] = direction
        if any(getattr(point, name) != value for name, value in values.items()):
            save_recorded(actor=actor, record=point, values=values, part_of=session)

"""Entering readings. A change to a cell is a new row, so every earlier value stays, with its author and time."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.models import User
from audit.hashing import vouch
from audit.services import record_event, save_recorded
from calibration.models import Point, Reading, Section, Session
from calibration.models.session import REASON_LENGTH
from calibration.procedures.definition import MAX_REPEATS, Definition, Input
from calibration.selectors.changes import READINGS_ENTERED
from calibration.services.gate import entering
from calibration.typed import Recorded, column_for, typed_reading
from metrology import Refusal
from metrology.units import convert, convertible

MAX_ENTRIES = 20_000


@dataclass(frozen=True, kw_only=True)
class Entry:
    """What is to stand in one cell. `text` and `excluded` keep their values where they are None.

    `repeat` counts from 1, and `column` may be empty where the procedure has only one. `was` is the text that the
    sender saw there: if someone else has changed it since, the entry is a conflict. `original` is the figure of
    a file from which `text` was converted.
    """

    point: int
    repeat: int
    column: str = ""
    text: str | None = None
    excluded: bool | None = None
    reason: str = ""
    was: str | None = None
    original: str = ""


@dataclass(frozen=True)
class Fault:
    """Why an entry was not taken. In a conflict, `theirs` is the text that the cell has now."""

    field: str
    detail: str
    theirs: str | None = None


def enter_readings(*, actor: User, session: Session, entries: Sequence[Entry], version: int | None = None) -> Session:
    """All or nothing. Errors are keyed like `readings.3.text`. A section's repeats grow to hold what is entered."""
    with entering(actor, session, version) as change:
        if faults := record_entries(actor, change.session, entries):
            raise ValidationError({f"readings.{index}.{fault.field}": fault.detail for index, fault in faults.items()})
        change.points = {entry.point for entry in entries}
    return change.session


def record_entries(actor: User, session: Session, entries: Sequence[Entry]) -> dict[int, Fault]:
    """For a caller that is editing the session."""
    if len(entries) > MAX_ENTRIES:
        raise ValidationError({"readings": _("Send at most %d readings at once.") % MAX_ENTRIES})
    if not entries:
        return {}
    grid = _Grid(session, {entry.point for entry in entries})
    faults = {}
    for index, entry in enumerate(entries):
        try:
            if conflict := grid.enter(actor, entry):
                faults[index] = conflict
        except Refusal as refusal:
            faults[index] = Fault(refusal.field, refusal.detail)
    Reading.objects.bulk_create(grid.new)
    for section in grid.sections.values():
        own = (reading for reading in grid.new if reading.point.section_id == section.pk)
        if (last := max(own, key=lambda reading: reading.repeat, default=None)) and last.repeat > section.repeats:
            values = {"repeats": last.repeat}
            save_recorded(actor=actor, record=section, values=values, part_of=session, reason=last.reason)
    for reason, changes in grid.changes.items():
        vouches = vouch(reading for reading in grid.new if reading.reason == reason)
        record_event(
            actor=actor, action=READINGS_ENTERED, about=session, changes=changes, reason=reason, vouches=vouches
        )
    return faults


class _Grid:
    """The cells of some of a session's points, and the rows that are to be added to them."""

    def __init__(self, session: Session, point_ids: set[int]) -> None:
        self.session = session
        sections = Section.objects.filter(session=session).select_related("range", "procedure")
        self.sections = {section.pk: section for section in sections.defer(*Section.COMPUTED)}
        self.definitions = {pk: section.procedure.parsed for pk, section in self.sections.items()}
        self.points = Point.objects.filter(section__session=session).in_bulk(point_ids)
        for point in self.points.values():
            point.section = self.sections[point.section_id]
        readings = Reading.objects.filter(point__in=list(self.points))
        self.cells = {(reading.point_id, reading.column, reading.repeat): reading for reading in readings}
        self.new: list[Reading] = []
        self.changes: dict[str, dict[str, list[str | None]]] = {}

    def enter(self, actor: User, entry: Entry) -> Fault | None:
        if not (point := self.points.get(entry.point)):
            raise Refusal("point", _("This session has no such point."))
        if not 1 <= entry.repeat <= MAX_REPEATS:
            raise Refusal("repeat", _("Readings are numbered from 1 to %d.") % MAX_REPEATS)
        definition = self.definitions[point.section_id]
        column = _column(definition, entry.column)
        cell = (point.pk, column.name, entry.repeat)
        old = self.cells.get(cell) or Reading()
        text, original = old.text, old.original
        if entry.text is not None and (recorded := self._text(entry.text, column, point)).text != old.text:
            text, original = recorded.text, entry.original or recorded.original or None
        excluded = (old.excluded and text == old.text) if entry.excluded is None else entry.excluded
        if (text, excluded) == (old.text, old.excluded):
            return None
        if entry.was is not None and entry.was != old.text:
            names = {"who": old.entered_by if old.pk else _("Someone"), "text": old.text}
            return Fault("text", _("%(who)s has changed this reading to “%(text)s” meanwhile.") % names, old.text)
        reason = self._reason(entry, old, excluded)
        new = Reading(point=point, column=column.name, repeat=entry.repeat, text=text, excluded=excluded, reason=reason)
        new.entered_by, new.original = actor, original
        self.new.append(new)
        self.cells[cell] = new
        name = f"{point}, {column.name} {entry.repeat} (#{point.pk})"
        self.changes.setdefault(reason, {}).setdefault(name, [_shown(old), None])[1] = _shown(new)
        return None

    def _text(self, typed: str, column: Input, point: Point) -> Recorded:
        """Whether "1,250" has a decimal comma is told by the nominal value, or by the readings beside it."""
        if not typed.strip():
            return Recorded("")
        definition, range_unit = self.definitions[point.section_id], point.section.range.unit
        target, nominal = column_for(definition, column, point.section.range), Decimal(point.nominal)
        follows_nominal = definition.kind == "indicating" and not column.difference
        if follows_nominal and convertible(target.unit, range_unit):
            return typed_reading(typed, target, convert(nominal, range_unit, target.unit))
        beside = (self.cells.get((point.pk, column.name, repeat)) for repeat in range(1, MAX_REPEATS + 1))
        near = next((Decimal(reading.text) for reading in beside if reading and reading.text), None)
        if near is None and follows_nominal:
            # A procedure's units go together, as µL and mg do.
            near = convert(nominal, range_unit, definition.unit or range_unit)
        return typed_reading(typed, target, near)

    def _reason(self, entry: Entry, old: Reading, excluded: bool) -> str:
        reason = entry.reason.strip()
        if len(reason) > REASON_LENGTH:
            raise Refusal("reason", _("A reason can have at most %d characters.") % REASON_LENGTH)
        if excluded and not reason:
            raise Refusal("reason", _("Say why this reading is excluded."))
        if self.session.needs_reasons and old.pk and not reason:
            raise Refusal("reason", _("This session has been submitted before, so say why the reading changes."))
        return reason


def _column(definition: Definition, name: str) -> Input:
    columns = {column.name: column for column in definition.columns}
    if not name and len(columns) == 1:
        return definition.columns[0]
    if name not in columns:
        raise Refusal("column", _("Name one of this procedure's columns: %s.") % ", ".join(columns))
    return columns[name]


def _shown(reading: Reading) -> str | None:
    text = f"{reading.text} ({reading.original})" if reading.original else reading.text
    return (_("%s (excluded)") % text).strip() if reading.excluded else text or None

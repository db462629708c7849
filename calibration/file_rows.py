"""Which of a file's points belong in a section: those of its phase, its function and its range.

Names decide only where they are equal. What cannot be shown is asked.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from calibration.models import Section
from metrology.units import convertible
from sheets import Choice, Question
from sheets.readings import Point, Role, Understood
from sheets.readings.codes import current_of
from sheets.readings.vocabulary import RANGE
from sheets.sameness import key_of

ALL = "all"
_PHASES = {Section.Phase.AS_FOUND: "as found", Section.Phase.AS_LEFT: "as left"}


@dataclass
class Selection:
    """`chosen_by` has the keys of the labels that picked the `points`, and `left_out` a sentence for the others."""

    points: list[Point]
    chosen_by: set[str] = field(default_factory=set)
    left_out: list[str] = field(default_factory=list)

    def keep(self, name: str, points: list[Point]) -> None:
        if others := len(self.points) - len(points):
            detail = _("Only the rows labelled “%(name)s” are taken. Points left out: %(count)d.")
            self.left_out.append(detail % {"name": name, "count": others})
            self.chosen_by |= _keys(name)
        self.points = points

    def label_for(self, point: Point, known: set[str]) -> str:
        """Without what only tells the file's sections apart, unless the section's own labels, `known`, have that."""
        parts = point.label.split(", ")
        phaseless = [part for part in parts if part != point.phase]
        if label := next((each for each in map(", ".join, (parts, phaseless)) if key_of(each) in known), ""):
            return label
        return ", ".join(part for part in phaseless if key_of(part) not in self.chosen_by)


def select(section: Section, understood: Understood, answers: Mapping[str, str]) -> Selection:
    selection, only = Selection(list(understood.points)), answers.get("only", "")
    if only:
        if not (labelled := [point for point in selection.points if _is_labelled(point, only)]):
            raise _which(_("The file's rows are labelled %s."), "only", [point.label for point in selection.points])
        selection.keep(only, labelled)
        selection.chosen_by |= _keys(only)
    _of_the_phase(section, selection, only)
    _of_one(section, selection, "function", lambda point: point.function, answers)
    siblings = section.range.type.ranges.exclude(pk=section.range_id)
    range_of = _range_in(understood)
    if range_of and not only and any(convertible(each.unit, section.range.unit) for each in siblings):
        _of_one(section, selection, "range", range_of, answers)
    return selection


def _of_the_phase(section: Section, selection: Selection, only: str) -> None:
    own, phases = _PHASES[Section.Phase(section.phase)], [point.phase for point in selection.points]
    if own in phases:
        selection.keep(own, [point for point in selection.points if point.phase == own])
    elif any(phases) and not _keys(only) & set(map(key_of, filter(None, phases))):
        raise _which(_("This section is %s, but the file's rows are labelled %%s.") % own, "only", phases)


def _of_one(
    section: Section, selection: Selection, option: str, name_of: Callable[[Point], str], answers: Mapping[str, str]
) -> None:
    """Keeps the points of one function, or of one range."""
    names = list({key_of(name): name for name in map(name_of, selection.points)}.values())
    answer, labels = answers.get(option, ""), (point["label"] for point in section.basis["points"])
    known = set().union(*map(_keys, (section.range.name, *labels, answers.get("only", ""))))
    own = [name for name in names if name and (key_of(name) == key_of(answer) if answer else _keys(name) <= known)]
    if own:
        keys = set(map(key_of, own))
        selection.keep(", ".join(own), [point for point in selection.points if key_of(name_of(point)) in keys])
        return
    currents = {current_of(name) for name in (*names, section.range.name)} - {""}
    if answer != ALL and any(names) and (answer or len(names) > 1 or len(currents) > 1):
        detail = _("This section is for “%s”, and the file's rows are labelled %%s.")
        question = _which(detail % section.range.name.replace("%", "%%"), option, names)
        question.choices += (Choice(ALL, _("All of them")),) if len(names) > 1 else ()
        raise question


def _range_in(understood: Understood) -> Callable[[Point], str] | None:
    """What gives a point's range, if one of the file's columns of labels is headed so."""
    labelling = [column for column in understood.mapping.columns if column.role == Role.LABEL]
    place = next((index for index, column in enumerate(labelling) if RANGE.within(column.heading)), None)
    if place is None:
        return None
    return lambda point: (
        parts[place] if len(parts := point.own_label.split(", ")) == len(labelling) else point.own_label
    )


def _is_labelled(point: Point, text: str) -> bool:
    return _keys(text) <= _keys(point.label) | _keys(point.function) | _keys(point.phase)


def _keys(label: str) -> set[str]:
    """Of the parts that a label is made of."""
    return {key_of(part) for part in label.split(", ")} - {""}


def _which(detail: str, option: str, names: list[str]) -> Question:
    names = list(dict.fromkeys(filter(None, names)))[:40]
    detail = f"{detail % '; '.join(names)} {_('Say which belong in this section.')}"
    return Question(detail, None, option, map(Choice, names, names))

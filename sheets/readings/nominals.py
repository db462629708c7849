"""Which column holds the nominal values, if any does."""

from sheets.readings import vocabulary as said
from sheets.readings.fields import Field, closeness, is_log, with_role
from sheets.readings.headings import Heading
from sheets.readings.vocabulary import Role


def find_nominal(fields: list[Field], free: list[Field], across: bool) -> None:
    numeric = [field for field in fields if field.is_numeric]
    if across and any(len(field.figures) > 1 for field in numeric):
        numeric = [field for field in numeric if len(field.figures) > 1]  # not "Temperature 20.1" above the table
    likely = [field for field in with_role(numeric, Role.READING, Role.UNKNOWN) if not _counts_runs(field)]

    def support(field: Field) -> float:
        return max((closeness(field, other) for other in likely[:8] if other is not field), default=0)

    nominals = with_role(free, Role.NOMINAL)
    for field in nominals[:]:
        others = len(nominals) > 1 or with_role(numeric, Role.REFERENCE)
        if field.counts and support(field) < 0.5 and others:  # "Test point" 1, 2, 3 beside the values themselves
            field.role = Role.INDEX
            nominals.remove(field)
    if len(nominals) > 1 and not any(nominals[0].index < field.index < nominals[-1].index for field in likely):
        best = max(nominals, key=lambda field: round(support(field), 1))  # the same points in two units
        for field in nominals:
            field.role = Role.NOMINAL if field is best else Role.NOTE
    if nominals:
        return
    numeric = [field for field in numeric if field in free]
    references = with_role(numeric, Role.REFERENCE)
    unknown = [field for field in with_role(numeric, Role.UNKNOWN) if not field.counts or support(field) >= 0.5]
    # "Step" or "Pos." above 1, 2, 3 are the nominal values only if nothing else could be.
    places = [f for f in unknown if f.counts and (said.POINT.within(f.heading.name) or said.LABEL.only(f.heading.name))]
    rivals = [f for f in (*references, *unknown[:-1]) if f not in places and not any(map(str.isdigit, f.heading.name))]
    if any(support(field) >= 0.5 for field in rivals):
        unknown = [field for field in unknown if field not in places]
    points = [field for field in unknown if said.POINT.within(field.heading.name) and support(field) >= 0.5]
    points = [field for field in points if not field.is_named(said.CLIMATE)]  # "Dew point"
    # With points across, the corner cell names the runs below it and not the points beside it.
    corner = [f for f in numeric[:1] if across and support(f) >= 0.5 and _names_runs(f.heading) and not references]
    first_reading = min((field.index for field in with_role(numeric, Role.READING)), default=None)
    if first_reading is None:
        leading = unknown[:-1]
    else:
        leading = [f for f in unknown if f.index < first_reading or support(f) >= 0.5]
    leading = [f for f in leading if not said.COUNTER.only(f.heading.name)]
    leading = [f for f in leading if support(f) >= 0.5] or leading
    log = first_reading is None and is_log([field for field in fields if field.is_clock])
    leading = [f for f in leading if _is_set(f, likely[:8], log or (across and not f.heading.name))]
    corner = [f for f in corner if _is_set(f, likely[:8], log or not f.heading.name)]
    references = [f for f in references if likely or not _has_twin(f, references)]
    rounder = [f for f in leading[:1] if references and f.index < references[0].index and support(f) >= 0.5]
    if best_guess := points or corner or rounder or sorted(references, key=lambda f: support(f) < 0.5) or leading:
        best_guess[0].role = Role.NOMINAL


def _counts_runs(field: Field) -> bool:
    return field.counts and said.COUNTER.only(field.heading.name) and not any(map(str.isdigit, field.heading.name))


def _names_runs(heading: Heading) -> bool:
    return not any(map(str.isdigit, heading.name)) and heading.role not in (Role.DERIVED, Role.CONDITION)


def _is_set(field: Field, likely: list[Field], log: bool) -> bool:
    """Whether a column without a telling heading holds values that were set, and not a channel's or a run's.

    Set values are rounder than the readings near them. Outside a log, it is enough that the readings move with them.
    """
    others = [other for other in likely if other is not field]
    close = [other for other in others if closeness(field, other) >= 0.5]
    twin, is_constant = _has_twin(field, others), field.span == 0
    moves = not field.is_steady or any(2 * field.distance(other) < field.span for other in close)
    finer = max((max(f.places - field.places, f.typed_places - field.typed_places) for f in close), default=-1)
    if finer >= 2 or (finer == 1 and (not field.places or is_constant or (moves and not twin))):
        return True
    if finer == 0 == field.places and not twin and (is_constant or moves):
        return True
    return moves and not (log or twin) and bool(close or not all(other.is_steady for other in others))


def _has_twin(field: Field, others: list[Field]) -> bool:
    """As "Day 1" has in "Day 2", and "A" in "B"."""
    pattern = field.pattern
    return pattern != field.heading.name and any(other.pattern == pattern for other in others if other is not field)

"""What each column of a table is for. Its heading speaks first, then its numbers."""

import re
from decimal import Decimal

from metrology.language import gettext as _
from sheets.problems import Question
from sheets.readings import vocabulary as said
from sheets.readings.blocks import Block, names_point
from sheets.readings.fields import Field, closeness, near, with_role
from sheets.readings.grid import Grid
from sheets.readings.headings import Heading, heading_of, unit_alone
from sheets.readings.options import Options
from sheets.readings.vocabulary import Role

SAMPLED_ROWS = 300
SAMPLED_CELLS = 20_000
REFERENCE = "reference"


def assign_roles(grid: Grid, block: Block, options: Options) -> list[Field]:
    sampled = min(SAMPLED_ROWS, SAMPLED_CELLS // len(block.headings) + 5)
    body = [row for row in grid.rows[block.start : block.end][:sampled] if any(entry.numeric for entry in row)]
    body = [row for row in body if not any(e.word and said.STATISTIC.only(e.text) for e in row)] or body
    body = [row for row in body if not names_point(row)] or body
    fields = [
        Field(index, grid.key(index), heading, [row[index] for row in body], heading.role)
        for index, heading in enumerate(block.headings)
        if heading.text or any(row[index].text for row in body)
    ]
    for field in fields:
        field.role = _by_content(field)
    chosen = {
        (role, series): [_named(fields, name, option, grid) for name in names]
        for option, role, series, names in (
            ("nominal_column", Role.NOMINAL, None, [options.nominal_column] if options.nominal_column else []),
            ("reading_columns", Role.READING, None, options.reading_columns),
            ("label_columns", Role.LABEL, None, options.label_columns),
            *(("series", Role.REFERENCE, name, names) for name, names in options.series.items()),
        )
        if names
    }
    free = [field for field in fields if not any(field in named for named in chosen.values())]
    for role, _series in chosen:
        for field in with_role(free, role):
            field.role = Role.UNKNOWN
    for (role, series), named in chosen.items():
        for field in named:
            field.role, field.series = role, series
    for name, given in options.roles.items():
        field = _named(fields, name, "roles", grid)
        field.role, field.series = Role(given), REFERENCE if given == Role.REFERENCE else None
        free = [other for other in free if other is not field]
    if options.nominal:
        for field in with_role(free, Role.NOMINAL):
            field.role = Role.NOTE
    elif not options.nominal_column:
        _find_nominal(fields, free, grid.across)
    if not options.reading_columns:
        _find_readings(fields, free, options)
        _keep_spoilt_runs(free)
        *others, last = with_role(free, Role.READING) or fields[:1]
        if others and not any(map(str.isdigit, block.headings[last.index].name)) and _is_mean(last, others):
            last.role, last.heading = Role.UNKNOWN, block.headings[last.index]
    _find_references(fields, free)
    if not options.label_columns:
        _find_labels(fields, free)
    return fields


def _named(fields: list[Field], name: str, option: str, grid: Grid) -> Field:
    for describe in (
        lambda field: field.key,
        lambda field: field.heading.text,
        lambda field: field.heading.name,
        lambda field: "" if grid.across else str(field.index + 1),
    ):
        if found := [field for field in fields if describe(field).casefold() == name.strip().casefold()]:
            return found[0]
    detail = _("The table has no column “%(name)s”.") % {"name": name}
    raise Question(detail, None, option, (field.choice for field in fields))


def _by_content(field: Field) -> Role:
    role, texts = field.heading.role, set(field.texts)
    if field.is_numeric:
        return Role.UNKNOWN if role is Role.DIRECTION else role
    if texts and not field.figures:
        if all(len(text) < 20 and said.direction_of(text) for text in texts):
            return Role.DIRECTION
        if all(len(text) < 20 and said.state_of(text) for text in texts):
            return Role.LABEL
        if {heading_of(text).role for text in texts} == {Role.REFERENCE, Role.READING} and len(texts) == 2:
            return Role.SERIES
        if role is Role.UNKNOWN and all(map(unit_alone, texts)) and (len(texts) == 1 or not field.heading.text):
            return Role.UNIT if not said.LABEL.within(field.heading.name) else role
    if role in (Role.NOMINAL, Role.READING, Role.REFERENCE) and not any(entry.numeric for entry in field.entries):
        # "Observations" may be remarks, and "Standard" the name of one. "Reading 2" is a reading whatever it holds.
        numbered = role is Role.READING and any(map(str.isdigit, field.heading.name))
        dated = any(entry.cell.kind == "date" for entry in field.entries)
        return role if numbered or dated or (not texts and role is Role.READING) else Role.NOTE
    is_arrow = any(entry.text in ("↑", "↓", "▲", "▼") for entry in field.entries)
    return Role.DIRECTION if is_arrow else role


def _find_nominal(fields: list[Field], free: list[Field], across: bool) -> None:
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
    # With points across, the corner cell names the runs below it and not the points beside it.
    corner = [f for f in numeric[:1] if across and support(f) >= 0.5 and _names_runs(f.heading) and not references]
    first_reading = min((field.index for field in with_role(numeric, Role.READING)), default=None)
    if first_reading is None:
        leading = unknown[:-1]
    else:
        leading = [f for f in unknown if f.index < first_reading or support(f) >= 0.5]
    leading = [f for f in leading if not said.COUNTER.only(f.heading.name)]
    leading = [f for f in leading if support(f) >= 0.5] or [f for f in leading if not _is_steady_climate(f)]
    rounder = [f for f in leading[:1] if references and f.index < references[0].index and support(f) >= 0.5]
    if best_guess := points or corner or rounder or sorted(references, key=lambda f: support(f) < 0.5) or leading:
        best_guess[0].role = Role.NOMINAL


def _counts_runs(field: Field) -> bool:
    return field.counts and said.COUNTER.only(field.heading.name) and not any(map(str.isdigit, field.heading.name))


def _names_runs(heading: Heading) -> bool:
    return not any(map(str.isdigit, heading.name)) and heading.role not in (Role.DERIVED, Role.CONDITION)


def _is_climate(field: Field) -> bool:
    return said.CLIMATE.within(field.heading.name)


def _is_steady_climate(field: Field) -> bool:
    """The room's temperature or pressure hardly moves. One that is being calibrated does."""
    values = [float(figure.text()) for figure in field.figures]
    return _is_climate(field) and near(min(values), max(values))


def _is_mean(last: Field, others: list[Field]) -> bool:
    """Whether a column without a telling heading is the others' mean, carried to more digits than they have."""
    rows = zip(last.entries, *(field.entries for field in others), strict=True)
    full = [[Decimal(e.figure.text()) for e in row if e.figure] for row in rows if all(e.figure for e in row)]
    places = [[-int(value.as_tuple().exponent) for value in row] for row in full]
    if len(others) < 2 or len(full) < 2 or not any(own > max(rest) for own, *rest in places):
        return False
    halves = (Decimal(5).scaleb(-own - 1) for own, *_rest in places)
    return all(
        abs(own - sum(rest, Decimal()) / len(rest)) <= half for (own, *rest), half in zip(full, halves, strict=True)
    )


def _find_readings(fields: list[Field], free: list[Field], options: Options) -> None:
    nominals = with_role(fields, Role.NOMINAL)

    def is_close(field: Field) -> bool:
        return any(closeness(nominal, field) >= 0.5 for nominal in nominals[:50])

    def names_reading(field: Field) -> bool:
        return said.LIKELY_READING.within(field.heading.name)

    named = with_role(free, Role.READING)
    unknown = [field for field in with_role(free, Role.UNKNOWN) if field.is_numeric]
    for field in [*named, *unknown]:
        # "Measurement" or "Run" above 1, 2, 3 numbers the readings beside it.
        plain = not any(map(str.isdigit, field.heading.name))
        could_be_read = is_close(field) and (field in named or (not named and field.index > nominals[0].index))
        if field.counts and plain and len(named) + len(unknown) > 1 and not could_be_read:
            field.role = Role.INDEX
    named, unknown = with_role(named, Role.READING), with_role(unknown, Role.UNKNOWN)
    if any(field.figures for field in named):
        for field in unknown:
            follows = not field.heading.text and any(other.index == field.index - 1 for other in named)
            if follows and (is_close(field) or not is_close(named[0])):
                field.role, field.heading = Role.READING, named[-1].heading  # one heading above several columns
                named.append(field)
            elif names_reading(field) and is_close(field) and not options.series:
                field.role = Role.REFERENCE if said.words(field.heading.name).startswith("actual") else field.role
        return
    others = (said.RANGE, said.FREQUENCY, said.CLIMATE, said.LABEL)
    plain_fields = [field for field in unknown if not any(words.within(field.heading.name) for words in others)]
    close = list(filter(is_close, unknown))
    close = [f for f in close if f in plain_fields] or [f for f in close if not said.RANGE.within(f.heading.name)]
    stems = {field.heading.name.rstrip("0123456789") for field in close}
    # A column whose name differs only in its number belongs with the others, even if a slip puts it far off.
    siblings = [field for field in unknown if field in close or field.heading.name.rstrip("0123456789") in stems]
    siblings = [field for field in siblings if field in close or field.heading.name or field.index < close[-1].index]
    references = [field for field in with_role(free, Role.REFERENCE) if field.is_numeric]
    likely = list(filter(names_reading, unknown))
    likely = [f for f in likely if f in close] or (likely if not close else [])
    if likely and len(likely) < len(siblings) and all(field.heading.name for field in siblings):
        siblings = likely
    people = [field for field in with_role(free, Role.NOTE) if field.is_numeric and is_close(field)]  # "Operator A"
    for field in siblings or likely or plain_fields or references or people or unknown:
        field.role = Role.READING


def _keep_spoilt_runs(free: list[Field]) -> None:
    """R1 beside R2 holds readings even if most are written like "10.01*". It must stop the file, and not drop out."""

    def pattern(field: Field) -> str:
        return "A" if re.fullmatch("[A-Z]", field.heading.name) else re.sub("[0-9]+", "0", field.heading.name)

    runs = {pattern(field) for field in with_role(free, Role.READING)}
    for field in with_role(free, Role.UNKNOWN):
        # Without a number in its heading it may as well hold remarks, so its cells must be more like readings.
        looks = "[0-9]" if "0" in pattern(field) else r"^\W{0,2}[0-9]+[.,][0-9]+\W{0,2}$"
        spoilt = not field.is_numeric and any(re.search(looks, entry.text) for entry in field.entries)
        if spoilt and pattern(field) in runs:
            field.role = Role.READING


def _find_references(fields: list[Field], free: list[Field]) -> None:
    anchors = with_role(fields, Role.NOMINAL, Role.READING)[:8]
    for field in with_role(free, Role.REFERENCE):
        if any(closeness(anchor, field) >= 0.5 for anchor in anchors):
            field.series = REFERENCE
        elif _is_climate(field):
            field.role = Role.CONDITION
        elif said.words(field.heading.name) == "std":
            field.role = Role.DERIVED
        elif field.heading.unit or any(map(str.isdigit, field.heading.name)):
            field.series = REFERENCE
        else:
            field.role = Role.UNKNOWN


def _find_labels(fields: list[Field], free: list[Field]) -> None:
    first_reading = min((field.index for field in with_role(fields, Role.READING)), default=0)
    for field in with_role(free, Role.UNKNOWN, Role.NOTE):
        name, leads = field.heading.name, field.index < first_reading
        distinct = len({entry.text for entry in field.entries} - {""})
        if said.IDENTITY.within(name) and distinct > 1 and not (field.counts and distinct == len(field.entries)):
            field.role = Role.LABEL  # several instruments in one file
        elif field.role is Role.NOTE:
            continue
        elif said.RANGE.within(name):
            field.role = Role.LABEL if leads or not field.is_numeric else Role.DERIVED
        elif said.LABEL.within(name) or said.FREQUENCY.within(name):
            field.role = Role.LABEL
        elif field.counts or said.COUNTER.within(name):
            field.role = Role.INDEX
        elif _is_climate(field):
            field.role = Role.CONDITION
        elif not field.is_numeric:
            field.role = Role.NOTE
    for field in with_role(free, Role.INDEX):
        if said.LABEL.only(field.heading.name) and len({e.text for e in field.entries}) < len(field.entries):
            field.role = Role.LABEL  # channels 1, 2, 1, 2

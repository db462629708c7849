"""What each column of a table is for. Its heading speaks first, then its numbers."""

import re
from collections.abc import Callable
from decimal import Decimal

from metrology.language import gettext as _
from sheets.problems import Choice, Question
from sheets.readings import vocabulary as said
from sheets.readings.blocks import Block, names_point
from sheets.readings.codes import status_of
from sheets.readings.fields import Field, closeness, near, with_role
from sheets.readings.grid import Grid
from sheets.readings.headings import heading_of, unit_alone
from sheets.readings.nominals import find_nominal
from sheets.readings.one_channel import doubtful_columns
from sheets.readings.options import Options
from sheets.readings.preamble import one_nominal
from sheets.readings.symbols import listed_symbol
from sheets.readings.values import Value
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
        field.role = _by_content(field, fields)
    chosen = _chosen(fields, options, grid)
    # A column that `roles` makes readings joins those that are found, so they are found as if it were free.
    added = (
        [] if options.reading_columns else [field for field, (role, _name) in chosen.items() if role is Role.READING]
    )
    free = [field for field in fields if field not in chosen or field in added]
    whole = {Role.NOMINAL: any(role is Role.NOMINAL for role, _name in chosen.values())}
    whole |= {Role.READING: bool(options.reading_columns), Role.LABEL: bool(options.label_columns)}
    for field in free:
        if whole.get(field.role) or (field.role is Role.REFERENCE and options.series):
            field.role = Role.UNKNOWN
    for field, (role, series) in chosen.items():
        field.chosen = True
        if field not in added:
            field.role, field.series = role, series
    if options.nominal:
        for field in with_role(free, Role.NOMINAL):
            field.role = Role.NOTE
    elif not whole[Role.NOMINAL]:
        find_nominal(fields, [field for field in free if field not in added], grid.across)
    if not options.reading_columns:
        is_close, unit = _nearness(fields, one_nominal(grid, block, options.nominal), options)
        _find_readings(fields, free, options, is_close, unit)
        _keep_spoilt_runs(free)
        *others, last = with_role(free, Role.READING) or fields[:1]
        if others and not any(map(str.isdigit, block.headings[last.index].name)) and _is_mean(last, others):
            last.role, last.heading = Role.UNKNOWN, block.headings[last.index]
        _settle(fields, doubtful_columns(fields, is_close, unit), added)
    free = [field for field in free if not field.chosen and not field.undecided]
    first_reading = min((field.index for field in with_role(fields, Role.READING)), default=0)
    for field in fields:
        field.leads = field.index < first_reading
    _find_references(fields, free)
    if not options.label_columns:
        _find_labels(free)
    for field in with_role(fields, Role.LABEL):
        if field.is_named(said.FUNCTION) and not (field.chosen and options.roles):
            field.role = Role.FUNCTION
    return fields


def _chosen(fields: list[Field], options: Options, grid: Grid) -> dict[Field, tuple[Role, str | None]]:
    """The role and the series of each column that an option names."""
    chosen = {
        _named(fields, name, option, grid): (role, series)
        for option, role, series, names in (
            ("nominal_column", Role.NOMINAL, None, [options.nominal_column] if options.nominal_column else []),
            ("reading_columns", Role.READING, None, options.reading_columns),
            ("label_columns", Role.LABEL, None, options.label_columns),
            *(("series", Role.REFERENCE, name, names) for name, names in options.series.items()),
        )
        for name in names
    }
    for name, role in options.roles.items():
        field = _named(fields, name, "roles", grid)
        if chosen.get(field, ("",))[0] != role:
            chosen[field] = Role(role), REFERENCE if role == Role.REFERENCE else None
    return chosen


def _nearness(fields: list[Field], fixed: Value | None, options: Options) -> tuple[Callable[[Field], bool], str]:
    """A test of whether a column lies near the nominal values, and the unit that the readings should have."""
    given = listed_symbol(options.unit or "")
    if nominals := with_role(fields, Role.NOMINAL)[:50]:
        return lambda field: any(closeness(each, field) >= 0.5 for each in nominals), given or nominals[0].unit
    if not fixed:
        return lambda _field: False, given or ""
    number = float(fixed.figure.text())
    return lambda field: near(number, next(filter(None, field.numbers), 0)), given or fixed.unit


def _settle(fields: list[Field], doubtful: list[Field], added: list[Field]) -> None:
    """Where the file does not show which columns are readings, only those that a person chose are."""
    guessed = [field for field in with_role(fields, Role.READING) if field.heading.role is not Role.READING]
    for field in doubtful or (guessed if added and len(guessed) == 1 else []):
        if added:
            field.role = Role.UNKNOWN
        else:
            field.undecided = True
    for field in added:
        field.role = Role.READING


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
    choices = (Choice(f"{f.key}=reading", f.choice.label) if option == "roles" else f.choice for f in fields)
    raise Question(detail, None, option, choices)


def _by_content(field: Field, fields: list[Field]) -> Role:
    role, texts = field.heading.role, set(field.texts)
    if role is Role.UNKNOWN and field.is_unix_time and any(f.is_numeric and not closeness(field, f) for f in fields):
        field.is_clock = True
    if role is Role.UNKNOWN and field.is_clock and not field.is_named(said.LIKELY_READING, said.POINT):
        return Role.NOTE
    if field.is_coded and not field.is_numeric and role is not Role.UNIT:
        # N is no newton among G and T, nor before a number that has its own unit.
        weights = {status_of(text).weight for text in texts} - {""}
        if len(weights) > 1 or (not field.heading.text and _precedes_unit(field, fields)):
            return Role.NOTE
    if field.is_numeric:
        return Role.UNKNOWN if role is Role.DIRECTION else role
    if texts and not field.figures:
        if all(len(text) < 20 and said.direction_of(text) for text in texts):
            return Role.DIRECTION
        if all(len(text) < 20 and said.state_of(text) for text in texts):
            return Role.PHASE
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


def _precedes_unit(field: Field, fields: list[Field]) -> bool:
    return any(other.index == field.index + 1 and other.unit for other in fields)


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


def _find_readings(
    fields: list[Field], free: list[Field], options: Options, is_close: Callable[[Field], bool], unit: str
) -> None:
    nominals = with_role(fields, Role.NOMINAL)

    def names_reading(field: Field) -> bool:
        return said.LIKELY_READING.within(field.heading.name)

    named = with_role(free, Role.READING)
    unknown = [field for field in with_role(free, Role.UNKNOWN) if field.is_numeric]
    conditions = [field for field in with_role(free, Role.CONDITION) if field.is_numeric and not nominals]
    for field in [*named, *unknown]:
        # "Measurement" or "Run" above 1, 2, 3 numbers the readings beside it.
        plain = not any(map(str.isdigit, field.heading.name))
        could_be_read = (
            nominals and is_close(field) and (field in named or (not named and field.index > nominals[0].index))
        )
        if field.counts and plain and len([*named, *unknown, *conditions]) > 1 and not could_be_read:
            field.role = Role.INDEX
    named, unknown = with_role(named, Role.READING), with_role(unknown, Role.UNKNOWN)
    if any(field.figures for field in named):
        for field in unknown:
            before = next((other for other in named if other.index == field.index - 1), None)
            if before and not field.heading.text and (is_close(field) or not is_close(named[0])):
                # One heading above several columns.
                field.role, field.heading, field.borrows = Role.READING, before.heading, True
                named.append(field)
            elif names_reading(field) and is_close(field) and not options.series:
                field.role = Role.REFERENCE if said.words(field.heading.name).startswith("actual") else field.role
        return
    unknown = [field for field in unknown if not field.is_named(said.WEIGHT)] or unknown
    if any(field.unit and unit and not field.is_other_quantity(unit) for field in (*unknown, *conditions)):
        # The unit of the nominal values tells the channel that was calibrated.
        alike = [field for field in (*unknown, *conditions) if not field.is_other_quantity(unit)]
        if not nominals or any(map(is_close, alike)):
            unknown = [field for field in alike if field in unknown] or alike
    plain_fields = [f for f in unknown if not f.is_named(said.RANGE, said.FREQUENCY, said.CLIMATE, said.LABEL)]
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
    for field in siblings or likely or plain_fields or references or people or unknown or conditions:
        field.role = Role.READING


def _keep_spoilt_runs(free: list[Field]) -> None:
    """R1 beside R2 holds readings even if most are written like "10.01*". It must stop the file, and not drop out."""
    runs = {field.pattern for field in with_role(free, Role.READING)}
    for field in with_role(free, Role.UNKNOWN):
        # Without a number in its heading it may as well hold remarks, so its cells must be more like readings.
        looks = "[0-9]" if "0" in field.pattern else r"^\W{0,2}[0-9]+[.,][0-9]+\W{0,2}$"
        spoilt = not field.is_numeric and any(re.search(looks, entry.text) for entry in field.entries)
        if spoilt and field.pattern in runs:
            field.role = Role.READING


def _find_references(fields: list[Field], free: list[Field]) -> None:
    anchors = with_role(fields, Role.NOMINAL, Role.READING)[:8]
    for field in with_role(free, Role.REFERENCE):
        if any(closeness(anchor, field) >= 0.5 for anchor in anchors):
            field.series = REFERENCE
        elif field.is_named(said.CLIMATE):
            field.role = Role.CONDITION
        elif said.words(field.heading.name) == "std":
            field.role = Role.DERIVED
        elif field.heading.unit or any(map(str.isdigit, field.heading.name)):
            field.series = REFERENCE
        else:
            field.role = Role.UNKNOWN


def _find_labels(free: list[Field]) -> None:
    for field in with_role(free, Role.UNKNOWN, Role.NOTE):
        name = field.heading.name
        distinct = len({entry.text for entry in field.entries} - {""})
        names_source = field.is_named(said.IDENTITY) or (
            said.CHANNEL.only(name) and not field.places and not field.unit
        )
        if field.is_named(said.IDENTITY) and field.is_numeric and re.search("[0-9]{3}", name):
            continue  # "SN 1002" is an instrument that was not chosen
        if names_source and distinct > 1 and not (field.counts and distinct == len(field.entries)):
            field.role = Role.LABEL  # several instruments or channels in one file
        elif field.role is Role.NOTE:
            continue
        elif said.RANGE.within(name):
            field.role = Role.LABEL if field.leads or not field.is_numeric else Role.DERIVED
        elif field.is_numeric and (field.places or re.search("[0-9]", name)) and field.is_named(said.CHANNEL):
            continue  # a channel that was not chosen
        elif field.is_named(said.LABEL, said.FREQUENCY, said.FUNCTION):
            field.role = Role.LABEL
        elif field.counts or said.COUNTER.within(name):
            field.role = Role.INDEX
        elif field.is_named(said.CLIMATE):
            field.role = Role.CONDITION
        elif not field.is_numeric:
            field.role = Role.NOTE
    for field in with_role(free, Role.INDEX):
        if said.LABEL.only(field.heading.name) and len({e.text for e in field.entries}) < len(field.entries):
            field.role = Role.LABEL  # channels 1, 2, 1, 2

"""Finding the tables on a sheet: their headings, their rows, and the titles and details around them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from sheets.readings.codes import current_of
from sheets.readings.figures import is_gap
from sheets.readings.grid import Grid, Row, filled
from sheets.readings.headings import Heading, heading_of, numbered_headings, unit_alone
from sheets.readings.printouts import Printout
from sheets.readings.vocabulary import (
    CHANNEL,
    COUNTER,
    DEVIATION,
    LIKELY_READING,
    POINT,
    Role,
    direction_of,
    role_of,
    state_of,
    stem_of,
)

HEADER_ROWS = 4
MAX_STARTS = 2_000
_POINTS = (Role.NOMINAL, Role.REFERENCE)
# "N 1" looks like what a balance sends, and "I1" like a mistyped 11.
_LETTER = re.compile(r"^[A-Za-z#][ _-]?")
_CHANNEL_NUMBER = re.compile(r"[1-9][0-9]{2,3} ?(<.*> ?)?\(\D+\)")  # a scanner's heading "101 (VDC)"


@dataclass(frozen=True)
class Block:
    """`top` is the first row of the header, and `end` the first row after the block."""

    top: int
    start: int
    end: int
    headings: tuple[Heading, ...]
    score: int
    title: str = ""
    phase: str = ""  # that of its title, which a lone table's label does not take

    @property
    def has_header(self) -> bool:
        return self.top < self.start


def find_blocks(grid: Grid) -> list[Block]:
    """The first table that looks most like readings, and each later one that looks as much so."""
    data = [_is_data(grid, index) for index in range(len(grid.rows))]
    if isinstance(grid.table, Printout):
        return _whole_printout(grid, data)
    starts = list(_starts(grid, data))[:MAX_STARTS]
    ends = [*starts[1:], len(grid.rows)]
    candidates = [_block(grid, start, end, data) for start, end in zip(starts, ends, strict=False)]
    if not candidates:
        return []
    # Without telling headings, the largest table is the likeliest.
    first = max(candidates, key=lambda block: (block.score, block.score < 3 and sum(data[block.start : block.end])))
    if first.score < 3:
        # Lines of text may interrupt a list.
        shape = _shape(grid, first, data)
        first = next(block for block in candidates if block is first or _shape(grid, block, data) == shape)
    blocks = [first]
    for block in candidates:
        alike = block.score >= max(first.score, 3) or block.headings == first.headings
        if block.start > first.start and block.has_header and alike:
            blocks.append(block)
    ends = [*(block.top for block in blocks[1:]), len(grid.rows)]
    titles = [_title(grid, block.top, data) for block in blocks]
    return [
        replace(
            block, end=end, title=title if len(blocks) > 1 else "", phase=state_of(title) if len(title) < 20 else ""
        )
        for block, end, title in zip(blocks, ends, titles, strict=True)
    ]


def _whole_printout(grid: Grid, data: list[bool]) -> list[Block]:
    start = next((index for index, row in enumerate(grid.rows) if data[index] and row[-1].numeric), None)
    if start is None:
        return []
    title = _title(grid, start, data)
    return [
        Block(start, start, len(grid.rows), (Heading(),) * len(grid.rows[0]), 0, title if names_part(title) else "")
    ]


def names_part(text: str) -> bool:
    """Within a list, only a phase, a direction, a function or a channel begins a new part."""
    named = state_of(text) or direction_of(text) or current_of(text) or CHANNEL.within(text)
    return bool(named) and len(text) < 40


def _shape(grid: Grid, block: Block, data: list[bool]) -> tuple[object, ...]:
    """What a block's headings name, and which columns of its first row hold numbers or words."""
    row = grid.rows[data.index(True, block.top)]
    named = {column: stem for column, heading in enumerate(block.headings) if (stem := stem_of(heading.name))}
    return named, {(column, entry.numeric) for column, entry in enumerate(row) if entry.text}


def _numeric(row: Row) -> set[int]:
    return {column for column, entry in enumerate(row) if entry.numeric and not entry.copy}


def _is_data(grid: Grid, index: int) -> bool:
    row = grid.rows[index]
    if not (columns := _numeric(row)) or filled(row)[0].text.startswith("# "):
        return False
    if names_point(row):
        return False
    if not any(entry.figure for entry in row) and any(e.word and heading_of(e.text).role in _POINTS for e in row):
        return False  # a header with a name such as "I1"
    if any(entry.word for entry in row) and all(_CHANNEL_NUMBER.fullmatch(row[column].text) for column in columns):
        return False
    numbers = [_LETTER.sub("", row[column].text.rstrip(".")) for column in sorted(columns)]
    settings = all((figure := row[column].figure) and figure.unit.endswith(("°", "Hz")) for column in columns)
    if settings and len(columns) > 1 and _numeric_below(grid, index) - columns:
        return False  # a header of mounting positions, 0°, 120°, 240°, or of frequencies
    if len(numbers) > 1 and numbers[0] == "1" and all(map(str.isdecimal, numbers)):
        counts = all(b == "1" or b == str(int(a) + 1) for a, b in pairwise(numbers))
        if counts and _numeric_below(grid, index) - columns:
            return False  # runs numbered 1, 2, 3 in a header
    return True


def _numeric_below(grid: Grid, index: int) -> set[int]:
    return next((found for later in grid.rows[index + 1 : index + 4] if (found := _numeric(later))), set())


def names_point(row: Row) -> bool:
    """A line such as "Nominal: 10 mm" above that point's readings."""
    entries = filled(row)
    return len(entries) == 1 and bool(entries[0].figure) and role_of(entries[0].text) is Role.NOMINAL


def _starts(grid: Grid, data: list[bool]) -> Iterator[int]:
    before: set[int] = set()
    for index, row in enumerate(grid.rows):
        if data[index]:
            columns = _numeric(row)
            above = grid.rows[index - 1]
            is_detail = len(before) == 1 < len(columns) and min(columns) not in before  # "Serial, 4711"
            if not before or (is_detail and not any(entry.is_time for entry in above)):
                yield index
            before = columns
        elif filled(row):
            before = set()


def _block(grid: Grid, start: int, end: int, data: list[bool]) -> Block:
    body = [grid.rows[index] for index in range(start, min(end, start + 50)) if data[index]]
    columns = set().union(*map(_numeric, body))
    above: list[int] = []
    for index in range(start - 1, max(start - 2 * HEADER_ROWS, -1), -1):
        if data[index] or len(above) == HEADER_ROWS or names_point(grid.rows[index]):
            break
        if (entries := filled(grid.rows[index])) and not (entries[0].is_time and grid.rows[start][0].is_time):
            above.append(index)
    weights = {index: _weight(grid.rows[index], columns) for index in above}
    main = max(above, key=lambda index: weights[index], default=None)
    if main is None or not weights[main][1]:
        return Block(start, start, end, (Heading(),) * len(grid.rows[start]), int(len(columns) > 1))
    lower = [index for index in reversed(above) if index > main and not _is_section(grid.rows[index], columns)]
    upper = main - 1 if main - 1 in above and _is_group_row(grid.rows[main - 1], grid.rows[main]) else None
    headings = _headings(grid.rows[main], [grid.rows[i] for i in lower], () if upper is None else grid.rows[upper])
    named = [headings[column] for column in columns]
    has_points = any(heading.role in _POINTS or POINT.only(heading.name) for heading in named)
    has_readings = any(heading.role is Role.READING or LIKELY_READING.within(heading.name) for heading in named)
    score = 2 * has_points + 2 * has_readings + (len(columns) > 1)
    return Block(main if upper is None else upper, max([main, *lower]) + 1, end, headings, score)


def _weight(row: Row, columns: set[int]) -> tuple[int, int, bool]:
    """How much a row looks like the names of these columns. A title or a "name: value" line does not."""
    entries = filled(row)
    lone = len(entries) == 1 and ((len(columns) > 1 and not entries[0].cell.text.strip().isalpha()) or len(columns) > 2)
    if lone or (len(entries) == 2 < len(columns) and entries[0].text.endswith(":") != entries[1].text.endswith(":")):
        return 0, 0, False
    names = [row[column].text for column in columns if row[column].text and not row[column].copy]
    if len(entries) == 1 < len(columns) and not any(heading_of(name).role in _POINTS for name in names):
        return 0, 0, False
    roles = {heading_of(name).role for name in names}
    telling = 2 * (Role.NOMINAL in roles) + (Role.REFERENCE in roles) + (Role.READING in roles)
    return telling, len(names), not all(unit_alone(name) or is_gap(name) for name in names)


def _is_section(row: Row, columns: set[int]) -> bool:
    return len(entries := filled(row)) == 1 < len(columns) and not unit_alone(entries[0].text)


def _is_group_row(row: Row, names: Row) -> bool:
    first = next(column for column, entry in enumerate(names) if entry.text)
    entries = filled(row)
    if not row[first].text:
        return True
    is_detail = entries[0].text.endswith(":") or heading_of(entries[0].text).role in (Role.NOTE, Role.UNIT)
    spans = any(entry.copy for entry in row) or len(filled(names)) > len(entries) + 1
    return len(entries) > 1 and spans and not is_detail


def _spread(row: Row, below: list[Row]) -> list[str]:
    """A name stands for the columns to its right as well, as far as they have names of their own below it."""
    texts: list[str] = []
    for column, entry in enumerate(row):
        continues = texts and not entry.text and any(lower[column].text for lower in below)
        texts.append(texts[-1] if continues else entry.text)
    return texts


def _headings(main: Row, lower: list[Row], upper: Row) -> tuple[Heading, ...]:
    groups = _spread(upper, [main]) if upper else [""] * len(main)
    names = _spread(main, lower)
    below = [[row[column].text for row in lower if not row[column].copy] for column in range(len(names))]
    joined = [
        " ".join([name, *(text for text in texts if text == name or not unit_alone(text))])
        for name, texts in zip(names, below, strict=True)
    ]
    runs = numbered_headings(joined)
    headings = []
    for column, name in enumerate(names):
        unit = next(filter(None, map(unit_alone, below[column])), "")
        own = runs.get(joined[column]) or heading_of(joined[column])
        if (
            not unit
            and name not in runs
            and unit_alone(name)
            and (len(name) > 1 or name in "g%" or names.count(name) > 1)
        ):
            own = Heading(name, unit=unit_alone(name))
        if _CHANNEL_NUMBER.fullmatch(name):
            own = replace(own, device=name)
        elif (setting := main[column].figure) and setting.unit:
            own = Heading(name, name, role=Role.READING, state="" if setting.unit == "°" else name)
        headings.append(_under(heading_of(groups[column]), replace(own, unit=unit or own.unit)))
    return tuple(headings)


def _under(group: Heading, own: Heading) -> Heading:
    role = own.role
    speaks_for_all = group.role is Role.REFERENCE or DEVIATION.within(group.name)
    if (role is Role.READING and speaks_for_all) or (role is Role.UNKNOWN and group.role in (*_POINTS, Role.READING)):
        role = group.role
    elif role is Role.UNKNOWN and DEVIATION.within(group.name):
        role = Role.DERIVED
    direction, state = own.direction or group.direction, own.state or group.state
    text, name, unit = own.text or group.text, own.name or group.name, own.unit or group.unit
    return Heading(text, name, unit, role, direction, state, own.device or _channel(group))


def _channel(group: Heading) -> str:
    return group.device or (group.name if CHANNEL.within(group.name) else "")


def _title(grid: Grid, top: int, data: list[bool]) -> str:
    for index in range(top - 1, max(top - 3, -1), -1):
        if (entries := filled(grid.rows[index])) and not (names_point(grid.rows[index]) and index == top - 1):
            title = entries[0].text
            is_page = role_of(title) in (Role.NOTE, Role.NOMINAL) or COUNTER.only(title)
            return "" if data[index] or len(entries) > 1 or is_page else title
    return ""

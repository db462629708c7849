"""Where a file's readings would go in a section. Nothing is changed here, so a preview can show it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal

from django.utils.translation import gettext as _

from calibration.evaluation.setting import Json
from calibration.file_rows import select
from calibration.models import Section
from calibration.procedures.definition import MAX_POINTS, MAX_REPEATS, Definition
from calibration.typed import Recorded, column_for, converted_reading
from metrology import Refusal
from metrology.expression import names, parse
from metrology.rounding import plain
from metrology.units import convertible, difference_unit, unit_beside
from metrology.units.readings import converted_nominal
from sheets import Question, Unreadable
from sheets.problems import Choice
from sheets.readings import Options, Point, Role, Understood, understand
from sheets.sameness import key_of

# Beside these, every option of `etalon readings` is taken.
OWN_OPTIONS = ("only", "function", "range", "existing", "unlisted", "fewer", "profile")


@dataclass(frozen=True)
class Row:
    """`point` is the section's point that takes these readings, if it has one. `before` is what stands in it now.

    `originals` has the file's figure for each converted reading, by column and text.
    """

    nominal: str
    label: str
    direction: str
    readings: dict[str, list[str]]
    point: int | None
    before: dict[str, list[str]] = field(default_factory=dict)
    originals: dict[str, dict[str, str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Notice:
    """Something that entering the file does unasked. `field` is the option that bears on it."""

    code: str
    field: str
    detail: str


@dataclass(frozen=True)
class Plan:
    """`unlisted` are the section's empty points that are not in the file, and `removed` those that will go.

    `fewer` is the file's number of readings, where the section's could be lowered to it. `warnings` has the `notices`.
    """

    rows: list[Row]
    unlisted: list[Json]
    removed: list[int]
    repeats: int
    warnings: list[str]
    notices: list[Notice]
    fewer: int | None


def read_file(content: bytes, name: str, answers: Mapping[str, str]) -> Understood:
    """Raises `sheets.Unreadable`, or a `Question` that one more answer settles."""
    return understand(content, name, reader_options(answers))


def reader_options(answers: Mapping[str, str]) -> Options:
    options = Options()
    for option, text in answers.items():
        if option not in OWN_OPTIONS:
            for part in text.split(";") if option == "series" else [text]:
                options = options.answered(option, part.strip(" "))
    return options


def plan_for(section: Section, understood: Understood, answers: Mapping[str, str]) -> Plan:
    """For a section that is up to date. Raises what `read_file` raises."""
    definition, warnings = section.procedure.parsed, list(understood.warnings)
    selection = select(section, understood, answers)
    points, labels = selection.points, {key_of(point["label"]) for point in section.basis["points"]}
    series = _series_by_column(definition, points, warnings)
    if understood.unit is None:
        warnings.append(_("The file names no unit, so its figures are taken in the section's units."))
    elif answers.get("unit") is None and _is_converted(section, definition, understood.unit):
        warnings.append(_("The readings are converted from %s.") % understood.unit)
    _check_pairs(points, series)
    _check_whose_unit(section, definition, understood, answers)
    free = list(section.basis["points"])
    rows = []
    for point in points:
        nominal = _nominal(section, definition, understood, point, bool(answers.get("unit")))
        label = selection.label_for(point, labels)
        match = next((each for each in free if _matches(each, nominal, label, point.direction)), None)
        free = [each for each in free if each is not match]
        before = {column: _entered(match["readings"][column]) if match else [] for column in series}
        found = {column: _readings(section, column, understood, point, name) for column, name in series.items()}
        readings = {column: [each.text for each in cells] for column, cells in found.items()}
        originals = {column: dict(cells) for column, cells in found.items()}
        direction = point.direction or (match["direction"] if match else "")
        rows.append(
            Row(
                nominal,
                match["label"] if match else label,
                direction,
                readings,
                match and match["id"],
                before,
                originals,
            )
        )
    rows = _beside_existing(rows, answers.get("existing", ""))

    untouched = not any(_entered(cells) for point in section.basis["points"] for cells in point["readings"].values())
    unlisted = [point for point in free if not any(map(_entered, point["readings"].values()))]
    # A file that brings points of its own to an empty section is taken to replace the proposed ones.
    usual = "remove" if untouched and any(row.point is None for row in rows) else "keep"
    remove = (
        _choice("unlisted", answers.get("unlisted") or usual, {"keep": _("Keep"), "remove": _("Remove")}) == "remove"
    )
    repeats, fewer = _repeats(section, rows, untouched, answers.get("fewer", ""))
    if repeats > MAX_REPEATS or len(rows) + len(free) > MAX_POINTS:
        limits = {"points": MAX_POINTS, "repeats": MAX_REPEATS}
        raise Unreadable(_("A section holds at most %(points)d points of %(repeats)d readings.") % limits)
    rows = [replace(row, readings={name: _trimmed(texts) for name, texts in row.readings.items()}) for row in rows]
    notices = [*(Notice("rows_left_out", "only", each) for each in selection.left_out), *_told(section, rows, repeats)]
    removed = [point["id"] for point in unlisted] if remove else []
    return Plan(rows, unlisted, removed, repeats, warnings + [each.detail for each in notices], notices, fewer)


def _repeats(section: Section, rows: list[Row], may_lower: bool, answer: str) -> tuple[int, int | None]:
    """The section's number of readings afterwards, and the file's if that is lower and could be taken.

    Only a file without gaps shows that fewer readings were meant.
    """
    lists = [texts for row in rows for texts in row.readings.values()]
    most = max(len(_trimmed(texts)) for texts in lists)
    is_whole = all(map(all, lists)) and all(max(map(len, row.readings.values())) == most for row in rows)
    if most >= section.repeats or not may_lower:
        return max(most, section.repeats), None
    choices = {"keep": _("Keep the section's number"), "lower": _("Lower it to the file's")}
    lower = _choice("fewer", answer or ("lower" if is_whole else "keep"), choices) == "lower"
    return most if lower else section.repeats, most


def _told(section: Section, rows: list[Row], repeats: int) -> Iterator[Notice]:
    if repeats < section.repeats:
        detail = _("The section had %(before)d readings at each point, and has the file's %(after)d afterwards.")
        yield Notice("fewer_readings", "fewer", detail % {"before": section.repeats, "after": repeats})
    if short := [row.nominal for row in rows if max(sum(map(bool, each)) for each in row.readings.values()) < repeats]:
        detail = _("Of %(count)d readings, some are missing at %(points)s. Their cells stay empty.")
        yield Notice("gaps", "file", detail % {"count": repeats, "points": ", ".join(short[:10])})


def _series_by_column(definition: Definition, points: list[Point], warnings: list[str]) -> dict[str, str]:
    """For each of the procedure's columns, the file's series that fills it. "" is the file's main readings."""
    shown = names(parse(definition.indication))
    main, *others = sorted(definition.columns, key=lambda column: column.name not in shown)
    offered = list(dict.fromkeys(name for point in points for name in point.series))
    series = {main.name: ""} | {column.name: column.name for column in others if column.name in offered}
    left, spare = [each for each in others if each.name not in series], [n for n in offered if n not in series.values()]
    if len(left) == len(spare) == 1:
        series[left.pop().name] = spare.pop()
    warnings += [_("The file has nothing for “%s”. Say which of its columns hold that.") % each.label for each in left]
    warnings += [_("The file's “%s” values are not used: the procedure has no column for them.") % n for n in spare]
    return series


def _nominal(
    section: Section, definition: Definition, understood: Understood, point: Point, unit_is_given: bool
) -> str:
    own, wanted = understood.other_units.get("nominal") or understood.unit, section.range.unit
    has_own_unit = any(column.role == Role.NOMINAL and column.unit for column in understood.columns)
    # A comparator's µm or a balance's mg says nothing about the unit of the nominal values beside it.
    read_in_another = any(definition.unit_of(column, wanted) != wanted for column in definition.columns)
    if own is None or (read_in_another and not has_own_unit):
        return point.nominal
    if read_in_another and unit_is_given:
        own = _unit_of_nominals_alone(understood) or own
    own = _fitting_unit(own, wanted)
    return point.nominal if own == wanted else plain(Decimal(converted_nominal(point.nominal, own, wanted)))


def _readings(section: Section, column: str, understood: Understood, point: Point, series: str) -> list[Recorded]:
    definition = section.procedure.parsed
    input = next(each for each in definition.columns if each.name == column)
    target = column_for(definition, input, section.range)
    own = understood.other_units.get(series) or understood.unit or target.unit
    own = _fitting_unit(own, target.unit, difference=input.difference)
    return [converted_reading(text, own, target) if text else Recorded("") for text in point.in_places(series)]


def _is_converted(section: Section, definition: Definition, own: str) -> bool:
    """psig in a range in psi, or kg/cm² in one in kgf/cm², is only another name."""
    with suppress(Refusal):
        units = (definition.unit_of(column, section.range.unit) for column in definition.columns)
        return all(difference_unit(unit_beside(own, each).symbol) != difference_unit(each) for each in units)
    return True


def _check_pairs(points: list[Point], series: dict[str, str]) -> None:
    if len(series) > 1 and (cell := next((point.unpaired for point in points if point.unpaired), None)):
        detail = _("Cell %s has no partner, but these readings count in pairs. Fill the gap, or empty the cell.")
        raise Unreadable(detail % cell, cell)


def _unit_of_nominals_alone(understood: Understood) -> str | None:
    """The unit above the nominal values, where the headings of the readings have none."""
    if any(column.unit for column in understood.columns if column.role == Role.READING):
        return None
    return next((column.unit for column in understood.columns if column.role == Role.NOMINAL), None)


def _check_whose_unit(
    section: Section, definition: Definition, understood: Understood, answers: Mapping[str, str]
) -> None:
    """The mm above the nominal lengths need not be the unit of the comparator's readings beside them."""
    wanted = definition.unit_of(definition.columns[0], section.range.unit)
    borrowed = understood.unit == _unit_of_nominals_alone(understood)
    if understood.unit and borrowed and not answers.get("unit") and wanted != section.range.unit:
        detail = _("The file names the unit of the nominal values only. Say which unit the readings are in.")
        raise Question(detail, None, "unit", (Choice(each, each) for each in dict.fromkeys([wanted, understood.unit])))


def _fitting_unit(own: str, wanted: str, *, difference: bool = False) -> str:
    with suppress(Refusal):
        if convertible(meant := unit_beside(own, wanted).symbol, wanted, difference=difference):
            return meant
    detail = _("The file is in %(own)s, but this section needs %(wanted)s. If the file is wrong, give the right unit.")
    raise Question(detail % {"own": own, "wanted": wanted}, None, "unit")


def _matches(point: Json, nominal: str, label: str, direction: str | None) -> bool:
    return (
        Decimal(point["nominal"]) == Decimal(nominal)
        and (not label or key_of(point["label"]) == key_of(label))
        and (not direction or point["direction"] in ("", direction))
    )


def _beside_existing(rows: list[Row], answer: str) -> list[Row]:
    clashes = [
        row for row in rows if any(old and old != _trimmed(row.readings[name]) for name, old in row.before.items())
    ]
    if not clashes:
        return rows
    choices = {"replace": _("Replace them; the old ones stay on record"), "append": _("Add the file's after them")}
    if answer not in choices:
        detail = _("There are other readings at %s already.") % ", ".join(row.nominal for row in clashes[:5])
        raise Question(detail, None, "existing", (Choice(*pair) for pair in choices.items()))
    if answer == "append":
        for row in rows:
            taken = max(map(len, row.before.values()))
            for name, texts in row.readings.items():
                texts[:0] = row.before[name] + [""] * (taken - len(row.before[name]))
    return rows


def _choice(option: str, answer: str, choices: dict[str, str]) -> str:
    if answer not in choices:
        raise Question(_("Choose one."), None, option, (Choice(*pair) for pair in choices.items()))
    return answer


def _entered(cells: list[Json]) -> list[str]:
    """Up to the last cell that has something in it."""
    last = max((repeat for repeat, cell in enumerate(cells, 1) if cell["text"] or cell["excluded"]), default=0)
    return [cell["text"] for cell in cells[:last]]


def _trimmed(texts: list[str]) -> list[str]:
    """Without the gaps at the end."""
    return texts[: max((place for place, text in enumerate(texts, 1) if text), default=0)]

"""Which column of a certificate's table gives which part of a row. What its headings do not settle is a question."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from instruments.importing.table_headings import APPLIED, FOUND, LEFT, MEASURED, PHASE_ALONE, UNDER_TEST, phase_named
from instruments.importing.table_roles import AS_FOUND, FIGURES, PARTS, WORDS, Column, role_labels, with_role
from sheets import Choice, Question
from sheets.mapping import IGNORE, UNDECIDED, roles_text
from sheets.readings.headings import unit_alone

_IN_ORDER = ("nominal", "value", "U", "k", "unit", "label")
_MOST_CHOICES = 12


@dataclass
class Assignment:
    """`parts` has the column for each part of a row.

    A `doubt` is a question that has a likely answer, which `parts` follows. Any other question is raised.
    """

    columns: list[Column]
    parts: dict[str, Column] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubt: Question | None = None
    doubted: list[Column] = field(default_factory=list)

    def in_doubt(self, question: Question, *columns: Column) -> None:
        self.doubt = self.doubt or question
        self.doubted += columns


def assign(columns: list[Column], chosen: Mapping[str, str]) -> Assignment:
    """Gives each column its role, also where it raises a `Question`."""
    result = Assignment(columns)
    _by_headings(result) if any(column.heading.text for column in columns) else _by_order(result, bool(chosen))
    for order, (key, role) in enumerate(chosen.items(), 1):
        column = _named(columns, key)
        column.becomes(role, _("left out by choice") if role == IGNORE else _("chosen"))
        column.chosen = order
    _settle_measured(result)
    _use_as_found_alone(result)
    for part in PARTS:
        _take(result, part)
    _check_whole(result)
    _check_figures_agree(result)
    if (U := result.parts["U"]).heading.may_be_u and not U.chosen:
        detail = _("%s may be the expanded or the standard uncertainty. Say which.") % U.name
        result.in_doubt(_question(detail, U, [_giving(role, U) for role in PARTS["U"]]), U)
    return result


def _by_order(result: Assignment, is_answered: bool) -> None:
    columns = result.columns
    if not 3 <= len(columns) <= len(_IN_ORDER) or not all(column.has_digits for column in columns[:3]):
        for column in columns:
            column.why = _("it has no heading")
        return
    for column, role in zip(columns, _IN_ORDER, strict=False):
        column.becomes("unit" if role == "k" and unit_alone(column.cells[0].text) else role, _("by its place"))
    if not is_answered:
        roles = ", ".join(column.role for column in columns)
        result.notes.append(_("There are no headings, so the columns were taken as: %s.") % roles)


def _by_headings(result: Assignment) -> None:
    for column in result.columns:
        if column.heading.kind == PHASE_ALONE:
            _borrow_heading(column, result.columns)
    kinds = {column.heading.kind for column in result.columns if column.has_digits}
    lacks_value = not kinds & set(FIGURES if "indication" in kinds else FIGURES[:1])
    for column in result.columns:
        kind, texts = column.heading.kind, {cell.text for cell in column.cells} - {""}
        if kind == APPLIED and lacks_value and kinds & {"indication", MEASURED, UNDER_TEST, PHASE_ALONE}:
            kind = "value"
        elif kind == UNDER_TEST and "indication" not in kinds and kinds & {"value", APPLIED}:
            kind = "indication"
        # An empty column that nothing can stand in for keeps its role, so that the refusal names its cell.
        part = next((roles for roles in PARTS.values() if kind in roles), ())
        is_needed = part and not column.heading.phase and not kinds & {*part, MEASURED}
        if texts and not column.has_digits and all(map(phase_named, texts)):
            column.becomes("phase", _("by what it holds"))
        elif kind not in (*WORDS, "k") and not column.has_digits and not is_needed:
            column.why = _("it has no numbers")
        elif kind in (MEASURED, PHASE_ALONE):
            column.is_in_doubt()
        elif kind in role_labels():
            column.becomes(_in_phase(kind, column), _("by its heading"))
        else:
            column.why = _("not a part of a certified value") if kind == "other" else _("its heading is not known")


def _borrow_heading(column: Column, columns: list[Column]) -> None:
    """ "As left" beside "Correction as found (µm)" is a correction in µm too."""
    own, kinds = column.heading, (*FIGURES, "indication", MEASURED)
    others = [each.heading for each in columns if each.heading.phase not in ("", own.phase)]
    if len(others := [each for each in others if each.kind in kinds]) == 1:
        units = {} if own.unit or own.unread else {"unit": others[0].unit, "unread": others[0].unread}
        column.heading = replace(own, kind=others[0].kind, **units)  # type: ignore[arg-type]


def _in_phase(role: str, column: Column) -> str:
    found = AS_FOUND + ("indication" if role == "nominal" else role)
    return found if column.heading.phase == FOUND and found in role_labels() else role


def _settle_measured(result: Assignment) -> None:
    """The "measured value" of a weight is its true value, and that of a gauge is its indication."""
    columns = result.columns
    if not (measured := with_role(columns, UNDECIDED)):
        return
    nominals, values, indications = (with_role(columns, role) for role in ("nominal", "value", "indication"))
    first, is_bare = measured[-1], any(column.heading.kind == PHASE_ALONE for column in measured)
    corrections, deviations = with_role(columns, "correction"), with_role(columns, "deviation")
    is_simple = len(nominals) == 1 and not (values or indications or is_bare)
    sign = _agreement(nominals[0], first, corrections[-1]) if is_simple and corrections else 0
    as_true = [(column, _in_phase("value", column)) for column in measured]
    as_shown = [(column, _in_phase("indication", column)) for column in measured]
    as_shown += [] if values else [(column, "value") for column in nominals[:1]]
    if not is_bare and (sign or bool(indications) != bool(values)) and not (values and nominals):
        for column, role in as_true if indications or sign > 0 else as_shown:
            column.becomes(role, _("by the columns beside it"))
        return
    choices = [
        _choice(as_true, _("True values, as of a weight, a block or a source")),
        _choice(as_shown, _("What this standard indicated, as of a gauge or a meter")),
    ]
    for role in ("correction", "deviation") if is_bare else (IGNORE,) if values else ():
        choices.append(_choice([(column, _in_phase(role, column)) for column in measured], role_labels()[role]))
    question = _question(_("Say what the figures under %s are.") % _names(measured), first, choices)
    if not is_simple or any(_is_a_gauges_error(nominals[0], first, column) for column in deviations):
        raise question
    for column, role in as_true:
        column.role = role
    result.in_doubt(question, *measured)


def _is_a_gauges_error(nominal: Column, measured: Column, deviation: Column) -> bool:
    """Then the true value is not even the likely answer. A source has a setting, or an error of the other sign."""
    is_source = nominal.heading.text.casefold().startswith("setting") or _agreement(nominal, measured, deviation) < 0
    return not is_source and any(word in deviation.heading.text.casefold() for word in ("err", "fehler"))


def _use_as_found_alone(result: Assignment) -> None:
    """A standard that was not adjusted has no other values than those as found."""
    columns = result.columns
    has_as_left = any(each.heading.phase == LEFT and each.role in (*FIGURES, "indication") for each in columns)
    taken = {column.role for column in columns}
    for column in columns:
        if column.chosen or not column.role.startswith(AS_FOUND):
            continue
        role = "nominal" if column.heading.kind == "nominal" else column.role.removeprefix(AS_FOUND)
        rivals = {"nominal": PARTS["nominal"], "indication": ("indication",), "U": PARTS["U"]}.get(role, FIGURES)
        if not taken & set(rivals) and (role in ("nominal", "U") or not has_as_left):
            column.role = role
            if role not in ("nominal", "U"):
                result.notes.append(_("There is nothing as left beside %s, so it is put in use.") % column.name)


def _take(result: Assignment, part: str) -> None:
    """The column that a person chose last, or else the one with the preferred role. The others are left out."""
    columns, roles = result.columns, PARTS[part]
    found = {column.role.removeprefix(AS_FOUND) for column in with_role(columns, *PARTS["found_value"])}
    found |= {"value"} if with_role(columns, "found_indication") else set()
    in_use = result.parts["value"].role if "value" in result.parts else ""

    def rank(column: Column) -> tuple[int, bool, bool, int]:
        lacks_twin = column.role not in found if part == "value" else column.role != AS_FOUND + in_use
        is_stale = part == "U" and column.heading.phase == FOUND
        return -column.chosen, lacks_twin, is_stale, roles.index(column.role)

    if not (candidates := sorted(with_role(columns, *roles), key=rank)):
        return
    best = result.parts[part] = candidates[0]
    if len(alike := [each for each in candidates if rank(each) == rank(best)]) > 1 and part != "label":
        detail = _("These columns seem to hold the same thing: %s. Say which to use.") % _names(alike)
        choices = [_choice([(each, each.role)], each.name) for each in alike]
        for column in alike:
            column.is_in_doubt()
        raise _question(detail, best, choices)
    for column in candidates[1:]:
        column.becomes(IGNORE, _("column %s is used in its place") % best.key)


def _check_whole(result: Assignment) -> None:
    parts, labels = result.parts, role_labels()
    spare = [column for column in with_role(result.columns, IGNORE) if column.has_digits and not column.chosen]
    if "nominal" not in parts or "value" not in parts:
        role = "value" if "nominal" in parts else "nominal"
        detail = _("The columns were not recognised. Say which holds the nominal values or the indications.")
        if role == "value":
            detail = _("The columns were not recognised. Say which holds the true values, corrections or deviations.")
        roles = FIGURES if role == "value" else (role,)
        raise _question(detail, result.columns[0], [_giving(each, column) for column in spare for each in roles])
    if "U" not in parts:
        detail = _("No column is headed “U” or “Uncertainty”. Say which holds the uncertainties, or add them.")
        raise _question(detail, parts["value"], [_giving(role, column) for column in spare for role in PARTS["U"]])
    stated, found = parts["value"], parts.get("found_value")
    if found and found.role != AS_FOUND + stated.role and stated.role == "value" and "found_nominal" in parts:
        parts.pop("found_value").becomes(IGNORE, _("column %s is used in its place") % parts["found_nominal"].key)
        return
    before = found or parts.get("found_nominal")
    if before and (found.role != AS_FOUND + stated.role if found else stated.role != "value"):
        detail = _("%(found)s and %(left)s must hold the same kind of figure: %(kind)s. Change one, or leave it out.")
        detail %= {"found": before.name, "left": stated.name, "kind": labels[stated.role].casefold()}
        raise _question(detail, before, [_giving(AS_FOUND + stated.role, before), _giving(IGNORE, before)])
    if not before and "found_U" in parts:
        parts.pop("found_U").becomes(IGNORE, _("there are no values as found"))


def _check_figures_agree(result: Assignment) -> None:
    """An error that is not the difference of the two columns in use belongs to an indication that the table lacks."""
    nominal, stated = result.parts["nominal"], result.parts["value"]
    in_one_unit = stated.heading.unit in ("", nominal.heading.unit)
    if stated.role != "value" or stated.chosen or nominal.role != "nominal" or not in_one_unit:
        return
    for other in with_role(result.columns, IGNORE):
        kind = other.heading.kind
        is_rival = kind in FIGURES[1:] and not other.chosen and other.heading.phase == stated.heading.phase
        if is_rival and any(other.numbers) and any(stated.numbers) and not _agreement(nominal, stated, other):
            detail = _("%(other)s is not the difference of %(value)s and %(nominal)s. Say which figures to use.")
            detail %= {"other": other.name, "value": stated.name, "nominal": nominal.name}
            result.in_doubt(_question(detail, other, [_giving("value", stated), _giving(kind, other)]), stated, other)


def _agreement(nominal: Column, value: Column, difference: Column) -> int:
    """1 if the difference always has the sign of value − nominal, −1 if always the other, and else 0."""
    if value.heading.unit not in ("", nominal.heading.unit):
        return 0
    rows = zip(nominal.numbers, value.numbers, difference.numbers, strict=True)
    signs = {(b > a) == (c > 0) for a, b, c in rows if a is not None and b is not None and c and a != b}
    return 0 if len(signs) != 1 else 1 if signs.pop() else -1


def _named(columns: list[Column], name: str) -> Column:
    """By its letter, or else by its heading."""
    headed = [column for column in columns if column.heading.text == name]
    if not (found := [column for column in columns if column.key == name.upper()] or headed):
        keys = ", ".join(column.key for column in columns[:30])
        detail = _("The table has no column “%(name)s”. It has %(keys)s.") % {"name": name[:60], "keys": keys}
        raise Question(detail, None, "roles")
    return found[0]


def _question(detail: str, about: Column, choices: list[Choice]) -> Question:
    return Question(detail, about.cells[0].address, "roles", choices[:_MOST_CHOICES])


def _choice(roles: Iterable[tuple[Column, str]], label: str) -> Choice:
    return Choice(roles_text((column.key, role) for column, role in roles), label)


def _giving(role: str, column: Column) -> Choice:
    return _choice([(column, role)], f"{column.name}: {role_labels()[role]}")


def _names(columns: list[Column]) -> str:
    return ", ".join(column.name for column in columns[:_MOST_CHOICES])

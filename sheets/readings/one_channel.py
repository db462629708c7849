"""One point's readings come from one channel. Here that is shown for its columns and its rows, or else asked."""

import re
from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from itertools import combinations

from metrology.language import gettext as _
from sheets.problems import Choice, Question
from sheets.readings import vocabulary as said
from sheets.readings.account import Account, quoted, skippable
from sheets.readings.codes import GROSS, NET
from sheets.readings.fields import Field, closeness, is_log, with_role
from sheets.readings.symbols import by_prefix
from sheets.readings.values import Record, Taken
from sheets.readings.vocabulary import Role

_RUN_STEMS = ("", "r", "m", "x", "n", "mw")


def doubtful_columns(fields: list[Field], is_close: Callable[[Field], bool], unit: str) -> list[Field]:
    """The columns to choose from, unless those taken as readings are runs of one channel, and have no rival."""
    readings = [field for field in with_role(fields, Role.READING) if field.figures]
    listed, log = not with_role(fields, Role.NOMINAL), is_log(fields)
    rivals = []
    if (listed or log) and not any(field.heading.role is Role.READING for field in readings):
        others = [f for f in with_role(fields, Role.UNKNOWN, Role.CONDITION) if f.is_numeric and not f.counts]
        rivals = [field for field in others if _is_rival(field, readings, is_close, unit, listed)]
    symbols = [f for f in with_role(fields, Role.DERIVED) if f.is_numeric and said.SYMBOL.only(f.heading.name)]
    rivals += [field for field in symbols if readings and _may_be_measured(field, readings, is_close, unit, listed)]
    if rivals or not all(_are_runs(group, log, listed) for group in _joined(fields)):
        return sorted([*readings, *rivals], key=lambda field: field.index)
    return []


def _joined(fields: list[Field]) -> list[list[Field]]:
    """The columns of readings, in the groups that would each make one point."""
    groups: list[list[Field]] = []
    starts = [field.index for field in with_role(fields, Role.NOMINAL)[1:]]
    for field in (field for field in with_role(fields, Role.READING) if field.figures):
        group = next((group for group in groups if _would_join(group[0], field, starts)), None)
        group.append(field) if group else groups.append([field])
    return groups


def _may_be_measured(
    symbol: Field, readings: list[Field], is_close: Callable[[Field], bool], unit: str, listed: bool
) -> bool:
    """U is an uncertainty or a voltage, and p a probability or a pressure."""
    if symbol.is_other_quantity(unit):
        return False
    is_near = is_close(symbol) and any(symbol.present)
    fit = any(is_close(each) and not each.is_other_quantity(unit) for each in readings)
    if any(each.heading.role is Role.READING or each.is_named(said.LIKELY_READING) for each in readings):
        return is_near and not fit
    has_the_only_unit = bool(symbol.unit) and not any(each.unit for each in readings)
    return is_near or (listed and (not fit or has_the_only_unit))


def _is_rival(field: Field, readings: list[Field], is_close: Callable[[Field], bool], unit: str, listed: bool) -> bool:
    """Whether nothing but its numbers says that this column is not the one that was calibrated."""
    if field.is_other_quantity(unit) and not any(each.is_other_quantity(unit) for each in readings):
        return False
    if all(each.is_named(said.LIKELY_READING) for each in readings) and not field.is_named(said.LIKELY_READING):
        return is_close(field) and field.role is Role.UNKNOWN and not field.is_named(said.WEIGHT, said.CLIMATE)
    fit = all(map(is_close, readings)) or not listed
    if field.role is Role.CONDITION or field.is_named(said.RANGE, said.FREQUENCY, said.LABEL):
        return not fit
    is_climate = field.is_named(said.CLIMATE) and not any(each.is_named(said.CLIMATE) for each in readings)
    is_bare = not field.unit and all(each.unit for each in readings)
    return is_close(field) or (listed and not (fit and (is_climate or is_bare)))


def _would_join(a: Field, b: Field, starts: list[int]) -> bool:
    """Two quantities are never joined: their units are asked about later."""
    same = all(getattr(a.heading, part) == getattr(b.heading, part) for part in ("direction", "state", "current"))
    return same and not a.is_other_quantity(b.unit) and not any(a.index < start <= b.index for start in starts)


def _are_runs(group: list[Field], log: bool, listed: bool) -> bool:
    """Runs have headings that differ only in their count. In a log, the rows are the runs unless headings say so."""
    if len(group) == 1:
        return True
    units = {field.unit for field in group} - {""}
    if len({field.heading.device for field in group}) > 1 or not all(by_prefix(*two) for two in combinations(units, 2)):
        return False
    named = [field.heading.name for field in group if said.stem_of(field.heading.name) is not None]
    stems = {said.stem_of(name) for name in named}
    if len(stems) > 1 and not stems <= set(_RUN_STEMS[:2]):
        return False
    if any(map(said.CHANNEL.within, named)) or (listed and any(map(said.CLIMATE.within, named))):
        return False
    own = [field.heading.name for field in group if field.is_headed]
    is_counted = len(own) > 1 or any(re.fullmatch(r"\D*[0-9]+", name) for name in own)
    if is_counted and not all(field.is_headed or field.chosen for field in group):
        return False  # a column without a heading, beside runs that have theirs
    if _counts_other_things(group) and not any(said.RUN_OR_CHANNEL.only(stem or "") for stem in stems):
        return False
    headed = len({field.heading.text for field in group} - {""}) == len(group)
    if headed and stems <= set(_RUN_STEMS) and (named or not log):
        return True
    agree = headed or all(closeness(group[0], field) >= 0.5 for field in group[1:] if field.shares_rows(group[0]))
    return agree and not log and (bool(named) or not listed or len(group[0].entries) == 1)


def _counts_other_things(group: list[Field]) -> bool:
    names = list(dict.fromkeys(field.heading.name for field in group))
    return len(names) > 1 and not said.names_runs(names)


def tell_of_doubtful_runs(fields: list[Field], warnings: list[str]) -> None:
    for group in _joined(fields):
        if _counts_other_things(group) and not any(field.chosen for field in group):
            detail = _("%(names)s were joined as runs. If they are different channels, say which holds the readings.")
            warnings.append(detail % {"names": _listed(group)})


def _listed(fields: list[Field]) -> str:
    return ", ".join(f"{f.key} (“{f.heading.text}”)" if f.heading.text else f.key for f in fields[:12])


def which_columns(doubtful: list[Field]) -> Question:
    cell = next(entry.cell for entry in doubtful[0].entries if entry.figure)
    names = _listed(doubtful)
    detail = _(
        "From cell %(cell)s on, %(names)s may be different channels or quantities. Say which holds the readings."
    )
    choices = [field.choice for field in doubtful]
    if not any(a.is_other_quantity(b.unit) for a, b in combinations(doubtful[:50], 2)):
        if 1 < len(headed := [field.key for field in doubtful if field.is_headed]) < len(doubtful):
            choices.append(Choice(",".join(headed), _("those with a heading are runs of one channel")))
        choices.append(Choice(",".join(field.key for field in doubtful), _("all are runs of one channel")))
    return Question(detail % {"cell": cell.address, "names": names}, cell.address, "reading_columns", choices)


def keep_net_weights(records: list[Record], account: Account) -> None:
    """Of a load's gross and net weights, the net ones are its readings."""
    loads: dict[tuple[Decimal, tuple[str, ...]], list[tuple[Record, Taken]]] = {}
    for record in records:
        own = loads.setdefault((Decimal(record.nominal.text), record.labels), [])
        own += [(record, taken) for taken in record.taken if not taken.series]
    for (nominal, _labels), weighings in loads.items():
        first = {_weight(taken): taken.value for _record, taken in reversed(weighings)}
        if len(first) < 2 or not any(taken.status.weight for _record, taken in weighings):
            continue
        off = {weight: abs(Decimal(value.text) - nominal) for weight, value in first.items()}
        if first.keys() != {GROSS, NET} or 2 * off[GROSS] < off[NET]:
            cell = (first.get(GROSS) or first[NET]).cell
            detail = _("Cell %(cell)s: gross, net or unmarked weights are mixed. Say which lines to leave out.")
            others = ([record.row for record, taken in weighings if _weight(taken) != weight] for weight in first)
            raise skippable(detail % quoted(cell), cell, account.grid, *others)
        account.warnings.append(_("From cell %(cell)s on, gross weights were left out.") % quoted(first[GROSS].cell))
        for record, taken in weighings:
            if _weight(taken) == GROSS:
                record.drop(taken, _("a gross weight, beside net ones"), account)
    records[:] = [record for record in records if record.taken]


def _weight(taken: Taken) -> str:
    """A balance that marks a weight only as stable or not sends the net one."""
    return taken.status.weight or ("" if taken.status.is_blank else NET)


def check_rows(records: list[Record], account: Account) -> None:
    """These rows make one point. Whatever else is written in them must not tell them apart."""
    odd = [record for record in records if record.flags != records[0].flags]
    if odd:
        raise _odd_rows(records, [record.flags for record in records], None, account)
    for field in records[0].marks if len(records) > 1 else ():
        marks = [record.marks.get(field, "") for record in records]
        if len(counts := Counter(marks)) == 1:
            continue
        written = [mark for mark in marks if mark]
        recur = 1 < len(set(written)) < len(written)
        if field.is_numeric and all(map(str.isdecimal, marks)):
            splits = recur and len(set(counts.values())) == 1 and field.could_number_channels
        elif not any(_kind(mark) or re.fullmatch("[A-H]", mark) for mark in written):
            continue  # they count the runs
        else:
            stems = list(map(_kind, marks))
            named = any(said.CHANNEL.within(mark) or said.CLIMATE.within(mark) for mark in counts)
            splits = (recur or named) and (field.leads or len(written) == len(marks))
            if field.leads and len(set(stems)) > 1:  # a second kind of line
                if not field.chosen and (not splits or 2 * max(Counter(stems).values()) > len(marks)):
                    raise _odd_rows(records, stems, field, account)
                splits = True
        if splits:
            _ask_about(field, records[next(n for n, mark in enumerate(marks) if mark != marks[0])], marks[0], account)


def _kind(mark: str) -> str:
    """What a line's mark says besides counting runs."""
    return said.stem_of(mark) or said.state_of(mark) or said.direction_of(mark) or ""


def _odd_rows(records: list[Record], kinds: list[str], field: Field | None, account: Account) -> Question:
    # Where two kinds are as common, the unmarked lines are the usual ones.
    usual, *others = (kind for kind, _count in Counter(sorted(kinds, key=bool)).most_common(5))
    odd = records[kinds.index(others[0])]
    cell = account.grid.rows[odd.row][field.index].cell if field and others[0] else odd.taken[0].value.cell
    detail = _("Cell %(cell)s: “%(text)s” marks a line unlike the others of its point. Say which lines to leave out.")
    if field:
        detail += " " + _("If all are readings, give %s the role “ignore”.") % field.key
    rows = ([r.row for r, kind in zip(records, kinds, strict=True) if kind != kept] for kept in (usual, *others))
    return skippable(detail % quoted(cell), cell, account.grid, *rows)


def _ask_about(field: Field, record: Record, other: str, account: Account) -> None:
    cell = account.grid.rows[record.row][field.index].cell
    names = {"cell": cell.address, "text": record.marks.get(field, "")[:60], "other": other[:60], "key": field.key}
    if field.chosen:
        detail = _("Rows marked “%(other)s” and “%(text)s” in %(key)s were joined in one point.")
        account.warnings.append(detail % names)
        return
    field.undecided = True
    detail = _("Cell %(cell)s: “%(text)s” and “%(other)s” may be different channels. Say what %(key)s holds.")
    choices = (
        Choice(f"{field.key}=label", _("each is a point of its own")),
        Choice(f"{field.key}=ignore", _("all are readings of one point")),
    )
    raise Question(detail % names, cell.address, "roles", choices)

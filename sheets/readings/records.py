"""Going down a table's rows: which hold readings, which are summaries or footers, and which need mending."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from metrology.language import gettext as _
from sheets.problems import Choice, Question, Unreadable
from sheets.readings import codes
from sheets.readings import vocabulary as said
from sheets.readings.account import Account, quoted, skippable
from sheets.readings.blocks import Block, names_part
from sheets.readings.columns import REFERENCE
from sheets.readings.fields import Field, closeness, in_run_order, near, run_numbers, with_role
from sheets.readings.figures import Figure, is_gap, tidy
from sheets.readings.grid import Entry, Row, filled
from sheets.readings.headings import heading_of, unit_alone
from sheets.readings.options import Options
from sheets.readings.preamble import nominal_in
from sheets.readings.rows import Summaries, marks_in
from sheets.readings.symbols import alike, listed_symbol
from sheets.readings.values import Record, Taken, Value
from sheets.readings.vocabulary import Role
from sheets.table import Kind

OVERLOAD = 9e37  # SCPI instruments send 9.9E37 for an overload and 9.91E37 for no number
_TIME_OF_DAY = re.compile(r"[0-9]:[0-9]{2}")
_PHASES = ("as found", "as left")


@dataclass
class Reader:
    """Reads the rows below one nominal column. Without such a column, all belong to `fixed`."""

    account: Account
    block: Block
    fields: list[Field]
    options: Options
    fixed: Value | None = None
    records: list[Record] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.grid = self.account.grid
        self.nominal = next(iter(with_role(self.fields, Role.NOMINAL)), None)
        self.measured = with_role(self.fields, Role.READING, Role.REFERENCE)
        self.in_order = in_run_order(self.measured)
        self.runs = run_numbers(self.in_order)
        self.units = with_role(self.fields, Role.UNIT)
        self.labelling = with_role(self.fields, Role.LABEL, Role.FUNCTION, Role.PHASE)
        self.directing, self.sourcing = with_role(self.fields, Role.DIRECTION), with_role(self.fields, Role.SERIES)
        others = with_role(self.fields, Role.NOTE, Role.INDEX, Role.UNKNOWN, Role.CONDITION, Role.IGNORE)
        others = [each for each in others if not each.is_clock or not each.heading.text]
        self.coded = [each for each in others if each.is_coded]
        self.marking = [each for each in others if each.heading.role is Role.UNKNOWN or each.is_named(said.NAMING)]
        self.summaries = Summaries(self.nominal, self.measured, others)
        self.tracks = bool(self.nominal and self.measured and closeness(self.nominal, self.measured[0]) >= 0.5)
        self.section = self.block.title
        self.carried: dict[int, str] = {}
        self.empty_rows: Counter[tuple[object, ...]] = Counter()
        self.latest: dict[tuple[object, ...], Record] = {}

    def read(self) -> list[Record]:
        skipped = {key.upper() for key in self.options.skip_rows}
        after_blank = foreign = False
        for index in range(self.block.start, self.block.end):
            row = self.grid.rows[index]
            if not (entries := filled(row)):
                after_blank = True
                continue
            if self.grid.row_key(index) in skipped:
                self._leave_out(index, _("left out by choice"))
                continue
            if not self.nominal and (restated := nominal_in(row)):
                self.fixed = self.fixed if self.options.nominal else restated
                self._leave_out(index, _("a nominal value that no reading has"), whole=False)
            elif entries[0].text.startswith(("# ", "//")):
                self._leave_out(index, _("a comment"))
            elif self.summaries.includes(row, self.records):
                self._leave_out(index, _("a statistic of the readings"))
            elif not any(row[each.index].numeric and not row[each.index].copy for each in self.measured):
                foreign = self._without_numbers(index, row, after_blank) or (foreign and len(entries) > 1)
                self._leave_out(index, _("in a row without readings"), whole=False)
            elif foreign:
                self._outside(index, entries[0])
            else:
                self._with_numbers(index, row, after_blank)
            after_blank = False
        for point, record in self.latest.items():
            for taken in record.taken if self.empty_rows[point] else ():
                taken.gaps_after += self.empty_rows[point]
        self._refuse_words_among_stamps()
        return self.records

    def _refuse_words_among_stamps(self) -> None:
        """A word in a column of times or counts, such as "Highest", marks a line that is no sample of its point."""
        rows = self.grid.rows
        sizes = Counter(self._point(rows[record.row], record.nominal.figure) for record in self.records)
        joined = [r.row for r in self.records if sizes[self._point(rows[r.row], r.nominal.figure)] > 1]
        for each in with_role(self.fields, Role.NOTE, Role.INDEX, Role.UNKNOWN, Role.IGNORE):
            entries = {index: entry for index in joined if (entry := rows[index][each.index]).text}
            times = {index for index, entry in entries.items() if entry.is_time or _TIME_OF_DAY.search(entry.text)}
            odd = [index for index, entry in entries.items() if entry.word and index not in times]
            rises = len(each.present) > 1 and each.present == sorted(set(each.present))
            is_stamped = each.is_clock or (each.leads and (times or each.counts or rises))
            if odd and is_stamped and (times or each.figures):
                cell = entries[odd[0]].cell
                detail = _("Cell %(cell)s: “%(text)s” stands among times or counts. Correct it, or leave its line out.")
                raise skippable(detail % quoted(cell), cell, self.grid, odd)

    def _without_numbers(self, index: int, row: Row, after_blank: bool) -> bool:
        """Deals with a row that has no readings. True if it is the header of some other table."""
        entries, own = filled(row), row[self.nominal.index] if self.nominal else None
        cells = [row[each.index] for each in self.measured if not row[each.index].copy]
        # In a log, a time or a count shows that a reading belongs in the row.
        is_sample = (
            not own and len(entries) > 1 and entries[0] not in cells and (entries[0].is_time or entries[0].figure)
        )
        if is_sample or (own and own.figure):
            self.empty_rows[self._point(row, own.figure if own else None)] += 1
        if own and own.figure:
            if not list(self._taken(row, index)):
                self._warn(_("Cell %(cell)s: the point “%(text)s” has no readings."), own)
            return False
        if not own and self.grid.table.separator == " " and (stray := self._stray_reading(row)):
            raise self._skippable(
                _("Cell %(cell)s: “%(text)s” is not under the other readings. Align it."), stray, index
            )
        if is_sample:
            list(self._taken(row, index))
            return False
        last = not any(later[self.measured[0].index].figure for later in self.grid.rows[index : index + 2])
        if len(entries) == 1 and not self.nominal and names_part(entries[0].text):
            self.section = tidy(entries[0].text).strip(":-=* ")
        elif len(entries) == 1 and self.nominal and entries[0] not in cells:
            text = entries[0].text
            is_remark = heading_of(text).role is Role.NOTE or said.COUNTER.only(text) or not entries[0].word
            self.section = self.section if is_remark or last else tidy(text).rstrip(":")
        elif not last and not after_blank and (not own or not own.text) and self.records:
            list(self._taken(row, index))  # a word among the readings
        if last or len(entries) == 1 or not (own and own.word) or not any(cell.word for cell in cells):
            return False
        if after_blank or all(cell.word for cell in cells):
            return True
        self._outside(index, own)
        return False

    def _stray_reading(self, row: Row) -> Entry | None:
        """Where spaces part the columns, a missing field shifts those after it."""
        usual = next(filter(None, self.measured[0].numbers), 0)
        return next(
            (
                e
                for e in row
                if e.figure
                and not e.text.isdecimal()
                and e.text[0] in "+-0123456789"
                and near(float(e.figure.text()), usual)
            ),
            None,
        )

    def _with_numbers(self, index: int, row: Row, after_blank: bool) -> None:
        nominal, direction = self.fixed, None
        if self.nominal:
            own = row[self.nominal.index]
            if own.word and said.ZERO.only(own.text):
                own = own._replace(figure=Figure("", "0"))
            if own.figure:
                nominal = Value(own.cell, own.figure, self._unit(own, self.nominal, row))
                direction = own.figure.direction
            elif not (nominal := self._nominal_above(index, row, after_blank)):
                return
        assert nominal
        for each in self.directing:
            text = tidy(row[each.index].text)
            direction = said.direction_of(text) or {"+": "rising", "-": "falling"}.get(text) or direction
        section_direction = said.direction_of(self.section)
        section = said.state_of(self.section) or ("" if section_direction else self.section)
        labels = {each: self._label(each, row) for each in self.labelling}
        taken = list(self._taken(row, index, direction or section_direction))
        if not taken:
            self._leave_out(index, _("in a row without readings"), whole=False)
            return
        named = tuple(filter(None, [section, *labels.values()]))
        functions = [text for each, text in labels.items() if each.role is Role.FUNCTION]
        function = ", ".join(filter(None, functions)) or (section if codes.current_of(section) else "")
        phase = next((text for text in reversed(named) if text in _PHASES), "")
        current = next(filter(None, map(codes.current_of, (*named, nominal.figure.codes))), "")
        for reading in taken:
            own_current = reading.function or current
            reading.function = function if own_current in function.upper() else f"{function} {own_current}".strip()
            reading.phase = reading.phase or phase or self.block.phase
        record = Record(nominal, taken, named, index, (self.block.start, self.measured[0].index))
        record.marks = marks_in(row, self.marking, self.records[-1].marks if self.records else {})
        record.flags = codes.status_of(taken[0].value.figure.codes).rest
        record.parameters = [row[each.index].cell for each in self.labelling if row[each.index].numeric]
        self._mark_gaps(record, row)
        self.records.append(record)

    def _label(self, column: Field, row: Row) -> str:
        text, unit = tidy(row[column.index].text), row[column.index].cell.unit or column.heading.unit
        text = f"{text} {unit}" if unit and text[-1:].isdigit() else text
        self.carried[column.index] = said.state_of(text) or text or self.carried.get(column.index, "")
        return self.carried[column.index]

    def _point(self, row: Row, nominal: Figure | None) -> tuple[object, ...]:
        """The same for the rows of one point."""
        number = Decimal(nominal.text()) if nominal and self.nominal else self.fixed
        return number, self.section, *(row[each.index].text for each in (*self.labelling, *self.directing))

    def _mark_gaps(self, record: Record, row: Row) -> None:
        """Notes beside each reading the empty cells of its row, and the empty rows of its point, that precede it."""
        point = self._point(row, record.nominal.figure)
        self.latest[point], empty_rows = record, self.empty_rows.pop(point, 0)
        if len(record.taken) == len(self.measured) and not empty_rows:
            return
        by_cell = {taken.value.cell: taken for taken in record.taken}
        runs: dict[tuple[object, ...], list[Entry]] = {}
        for each in self.in_order:
            if not row[each.index].copy and not self.grid.is_hidden(row[each.index].cell):
                kind = each.series, each.heading.direction, each.heading.state, each.heading.current
                runs.setdefault(kind, []).append(row[each.index])
        for entries in runs.values():
            gaps, last = empty_rows * len(entries), None
            for entry in entries:
                if taken := by_cell.get(entry.cell):
                    taken.gaps_before, gaps, last = gaps, 0, taken
                else:
                    gaps += not entry.figure
            if last:
                last.gaps_after = gaps

    def _nominal_above(self, index: int, row: Row, after_blank: bool) -> Value | None:
        """For a row without a nominal value: that of the row above, or None where the row is a footer."""
        assert self.nominal
        own, lead = row[self.nominal.index], filled(row)[0]
        figures = [figure for each in self.measured if (figure := row[each.index].figure)]
        detail = heading_of(lead.text).role in (Role.NOTE, Role.CONDITION, Role.INDEX) or said.CLIMATE.within(lead.text)
        if lead.word and (own.word or own == lead or not figures) and (detail or lead.text.endswith(":")):
            self._leave_out(index, _("a detail below the table"))
            return None
        if own.text in ("", '"', "〃") and self.records and figures:
            above = self.records[-1]
            expected = float((above.nominal.figure if self.tracks else above.taken[0].value.figure).text())
            # In a wide table whose rows all had their own nominal value, this is more likely an unnamed mean.
            odd = len(self.measured) > 1 < len(self.records) and above.nominal is not self.records[-2].nominal
            odd = odd and len({record.nominal for record in self.records[-20:]}) == len(self.records[-20:])
            if not after_blank and not odd and (not expected or near(expected, float(figures[0].text()))):
                if len(self.measured) > 1 and not any(entry.text for entry in row[: self.measured[0].index]):
                    self._warn(_("Cell %(cell)s is empty, so its readings join the point before."), own)
                return above.nominal
        if not own.text and not figures:
            self._leave_out(index, _("in a row without readings"))  # formulas that wait for them
            return None
        following = self.grid.rows[index + 1 : min(self.block.end, index + 50)]
        if not own.numeric and after_blank and not any(later[self.nominal.index].figure for later in following):
            self._outside(index, lead)
            return None
        if own.text:
            raise self._not_a_number(own, index)
        message = _("Cell %(cell)s is empty, so the readings beside it have no nominal value. Fill it in.")
        raise self._skippable(message, own, index)

    def _taken(self, row: Row, index: int, direction: str | None = None) -> Iterator[Taken]:
        of_reference = any(heading_of(row[each.index].text).role is Role.REFERENCE for each in self.sourcing)
        row_codes = " ".join(row[each.index].text for each in self.coded)
        for each in self.in_order:
            entry = row[each.index]
            if entry.copy or not entry.text:
                continue
            if not self._is_wanted(entry):
                self.account.leave_out([entry], _("hidden"))
                continue
            if not entry.figure:
                if not is_gap(entry.text):
                    raise self._not_a_number(entry, index)
                self._warn(_("Cell %(cell)s: “%(text)s” is taken as no reading."), entry)
                continue
            status, unit = codes.status_of(f"{entry.figure.codes} {row_codes}"), self._unit(entry, each, row)
            if abs(float(entry.figure.text())) >= OVERLOAD or status.weight == codes.OVERLOAD:
                message = _("Cell %(cell)s: “%(text)s” is how an instrument reports an overload. Empty the cell.")
                raise self._skippable(message, entry, index)
            if status.weight == codes.TARE and (not listed_symbol(unit) or alike(unit, "kg") or alike(unit, "N")):
                self.account.leave_out([entry], _("a tare"), index)
                continue
            # Sartorius balances print the unit only once the weight is stable.
            if status.unstable or (status.weight and not unit and each.unit):
                self._warn(_("Cell %(cell)s: the balance marked “%(text)s” as unstable."), entry)
            own_direction = entry.figure.direction or each.heading.direction or direction
            series, state = REFERENCE if of_reference else each.series, each.heading.state
            if not self.nominal and len(self.measured) == 1 and said.state_of(self.section):
                state = ""  # the list's first title was taken for its heading
            beside = self._unit_column(each)
            places = (entry.figure.codes, each.heading.text, row_codes, row[beside.index].text if beside else "")
            current = next(filter(None, map(codes.current_of, places)), "")
            value, phase = Value(entry.cell, entry.figure, unit), state if state in _PHASES else ""
            yield Taken(value, series, own_direction, state, self.runs[each], current, phase, status)

    def _is_wanted(self, entry: Entry) -> bool:
        if not self.grid.is_hidden(entry.cell) or self.options.hidden == "include":
            return True
        if self.options.hidden == "skip" or not entry.figure:
            return False
        detail = _("Cell %(cell)s holds “%(text)s” but is hidden. Say whether hidden readings count.")
        choices = (Choice("skip", _("leave hidden readings out")), Choice("include", _("read them too")))
        raise Question(detail % quoted(entry.cell), entry.cell.address, "hidden", choices)

    def _unit(self, entry: Entry, column: Field, row: Row) -> str:
        if entry.figure and entry.figure.unit:
            return entry.figure.unit
        if column.heading.unit or not (beside := self._unit_column(column)):
            return column.heading.unit
        if (text := tidy(row[beside.index].text)) and not is_gap(text):
            self.carried[beside.index] = unit_alone(text) or listed_symbol(text.rstrip(".")) or text
        return self.carried.get(beside.index, "")

    def _unit_column(self, column: Field) -> Field | None:
        """A unit column follows its numbers, unless the table has only one."""
        return next((each for each in self.units if each.index > column.index), self.units[-1] if self.units else None)

    def _not_a_number(self, entry: Entry, index: int) -> Unreadable:
        if entry.cell.kind is Kind.DATE:
            message = _(
                "Cell %(cell)s holds the date %(text)s: the spreadsheet may have made it from a number. Retype it."
            )
        elif entry.cell.kind is Kind.ERROR and entry.text.startswith("="):
            message = _("Cell %(cell)s: the formula “%(text)s” has no value yet. Open the workbook and save it again.")
        else:
            message = _("Cell %(cell)s: “%(text)s” is not a number. Correct it, or empty the cell.")
        return self._skippable(message, entry, index)

    def _skippable(self, message: str, entry: Entry, index: int) -> Question:
        return skippable(message % quoted(entry.cell), entry.cell, self.grid, [index])

    def _warn(self, message: str, entry: Entry) -> None:
        self.account.warnings.append(message % quoted(entry.cell))

    def _outside(self, index: int, entry: Entry) -> None:
        self._warn(_("Cell %(cell)s: “%(text)s” is outside the table and was left out."), entry)
        self._leave_out(index, _("outside the table"))

    def _leave_out(self, index: int, reason: str, *, whole: bool = True) -> None:
        """`whole` is for a row that would otherwise look like one of readings."""
        row = self.grid.rows[index]
        self.account.leave_out((row[each.index] for each in self.fields), reason, index if whole else None)

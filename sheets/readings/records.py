"""Going down a table's rows: which hold readings, which are summaries or footers, and which need mending."""

from dataclasses import dataclass, field

from metrology.language import gettext as _
from sheets.problems import Choice, Question, Unreadable
from sheets.readings import vocabulary as said
from sheets.readings.blocks import Block
from sheets.readings.columns import REFERENCE
from sheets.readings.fields import Field, closeness, in_run_order, near, run_numbers, with_role
from sheets.readings.figures import Figure, is_gap, tidy
from sheets.readings.grid import Entry, Grid, Row, filled
from sheets.readings.headings import heading_of, unit_alone
from sheets.readings.options import Options
from sheets.readings.preamble import nominal_in
from sheets.readings.symbols import listed_symbol
from sheets.readings.values import Record, Taken, Value
from sheets.readings.vocabulary import Role
from sheets.table import Kind

OVERLOAD = 9e37  # SCPI instruments send 9.9E37 for an overload and 9.91E37 for no number


@dataclass
class Reader:
    """Reads the rows below one nominal column. Without such a column, all belong to `fixed`."""

    grid: Grid
    block: Block
    fields: list[Field]
    options: Options
    warnings: list[str]
    fixed: Value | None = None
    records: list[Record] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.nominal = next(iter(with_role(self.fields, Role.NOMINAL)), None)
        self.measured = with_role(self.fields, Role.READING, Role.REFERENCE)
        self.in_order = in_run_order(self.measured)
        self.runs = run_numbers(self.in_order)
        self.units = with_role(self.fields, Role.UNIT)
        self.describing = with_role(self.fields, Role.LABEL, Role.FUNCTION, Role.PHASE, Role.DIRECTION, Role.SERIES)
        self.tracks = bool(self.nominal and self.measured and closeness(self.nominal, self.measured[0]) >= 0.5)
        self.section = self.block.title
        self.carried: dict[int, str] = {}

    def read(self) -> list[Record]:
        skipped = {key.upper() for key in self.options.skip_rows}
        after_blank = foreign = False
        for index in range(self.block.start, self.block.end):
            row = self.grid.rows[index]
            entries = filled(row)
            if not entries or self.grid.row_key(index) in skipped:
                after_blank = after_blank or not entries
                continue
            if not self.nominal and not self.options.nominal and (restated := nominal_in(row)):
                self.fixed = restated
            elif self._is_summary(row) or entries[0].text.startswith(("# ", "//")):
                pass
            elif not any(row[each.index].numeric and not row[each.index].copy for each in self.measured):
                foreign = self._without_numbers(index, row, after_blank) or (foreign and len(entries) > 1)
            elif foreign:
                self._leave_out(entries[0])
            else:
                self._with_numbers(index, row, after_blank)
            after_blank = False
        return self.records

    def _is_summary(self, row: Row) -> bool:
        if not (texts := [entry.text for entry in row if entry.word]):
            return False
        own = row[self.nominal.index if self.nominal else self.measured[0].index]
        if self.nominal and own.word and said.EXTREME.only(own.text):
            # Max may also be a balance's capacity. As a summary, it repeats a number from above.
            above = {float(taken.value.figure.text()) for record in self.records for taken in record.taken}
            figures = [figure for each in self.measured if (figure := row[each.index].figure)]
            return not figures or float(figures[0].text()) in above
        if not own.figure:
            leading = [entry.text for entry in (*row[: self.measured[0].index], own) if entry.word]
            return any(map(_sums_up, leading)) or any(map(said.STATISTIC.only, texts))
        if self.nominal:
            return any(entry.word and _sums_up(entry.text, alone=True) for entry in row[: self.measured[0].index])
        lead = next((entry for entry in row[: self.measured[0].index] if entry.word), None)
        return bool(lead and (heading_of(lead.text).role is Role.DERIVED or lead.text.lower() in ("n", "count")))

    def _without_numbers(self, index: int, row: Row, after_blank: bool) -> bool:
        """Deals with a row that has no readings. True if it is the header of some other table."""
        entries, own = filled(row), row[self.nominal.index] if self.nominal else None
        cells = [row[each.index] for each in self.measured if not row[each.index].copy]
        if own and own.figure:
            if not self._taken(row, index):
                self.warnings.append(_("Cell %(cell)s: the point “%(text)s” has no readings.") % _quoted(own))
            return False
        last = not any(later[self.measured[0].index].figure for later in self.grid.rows[index : index + 2])
        if len(entries) == 1 and self.nominal and entries[0] not in cells:
            text = entries[0].text
            is_remark = heading_of(text).role is Role.NOTE or said.COUNTER.only(text) or not entries[0].word
            self.section = self.section if is_remark or last else tidy(text).rstrip(":")
        elif not last and not after_blank and (not own or not own.text) and self.records:
            self._taken(row, index)  # a word among the readings
        if last or len(entries) == 1 or not (own and own.word) or not any(cell.word for cell in cells):
            return False
        if after_blank or all(cell.word for cell in cells):
            return True
        self._leave_out(own)
        return False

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
        labels = []
        for each in self.describing:
            text = tidy(row[each.index].text)
            if each.role is Role.DIRECTION:
                direction = said.direction_of(text) or {"+": "rising", "-": "falling"}.get(text) or direction
            elif each.role is not Role.SERIES:
                unit = row[each.index].cell.unit or each.heading.unit
                text = f"{text} {unit}" if unit and text[-1:].isdigit() else text
                self.carried[each.index] = said.state_of(text) or text or self.carried.get(each.index, "")
                labels.append(self.carried[each.index])
        section_direction = said.direction_of(self.section)
        section = said.state_of(self.section) or ("" if section_direction else self.section)
        taken = self._taken(row, index, direction or section_direction)
        label = ", ".join(filter(None, [section, *labels]))
        if taken:
            self.records.append(Record(nominal, taken, label, (self.block.start, self.measured[0].index)))

    def _nominal_above(self, index: int, row: Row, after_blank: bool) -> Value | None:
        """For a row without a nominal value: that of the row above, or None where the row is a footer."""
        assert self.nominal
        own, lead = row[self.nominal.index], filled(row)[0]
        figures = [figure for each in self.measured if (figure := row[each.index].figure)]
        detail = heading_of(lead.text).role in (Role.NOTE, Role.CONDITION, Role.INDEX) or said.CLIMATE.within(lead.text)
        if lead.word and (own.word or own == lead or not figures) and (detail or lead.text.endswith(":")):
            return None
        if own.text in ("", '"', "〃") and self.records and figures:
            above = self.records[-1]
            expected = float((above.nominal.figure if self.tracks else above.taken[0].value.figure).text())
            # In a wide table whose rows all had their own nominal value, this is more likely an unnamed mean.
            odd = len(self.measured) > 1 < len(self.records) and above.nominal is not self.records[-2].nominal
            odd = odd and len({record.nominal for record in self.records[-20:]}) == len(self.records[-20:])
            if not after_blank and not odd and (not expected or near(expected, float(figures[0].text()))):
                if len(self.measured) > 1 and not any(entry.text for entry in row[: self.measured[0].index]):
                    self.warnings.append(
                        _("Cell %(cell)s is empty, so its readings join the point before.") % _quoted(own)
                    )
                return above.nominal
        if not own.text and not figures:
            return None  # formulas that wait for their readings
        following = self.grid.rows[index + 1 : min(self.block.end, index + 50)]
        if not own.numeric and after_blank and not any(later[self.nominal.index].figure for later in following):
            self._leave_out(lead)
            return None
        if own.text:
            raise self._not_a_number(own, index)
        message = _("Cell %(cell)s is empty, so the readings beside it have no nominal value. Fill it in.")
        raise self._skippable(message % _quoted(own), own, index)

    def _taken(self, row: Row, index: int, direction: str | None = None) -> list[Taken]:
        sources = [row[each.index].text for each in self.describing if each.role is Role.SERIES]
        of_reference = any(heading_of(text).role is Role.REFERENCE for text in sources)
        taken = []
        for each in self.in_order:
            entry = row[each.index]
            if entry.copy or not entry.text or not self._is_wanted(entry):
                continue
            if not entry.figure:
                if not is_gap(entry.text):
                    raise self._not_a_number(entry, index)
                self.warnings.append(_("Cell %(cell)s: “%(text)s” is taken as no reading.") % _quoted(entry))
                continue
            if abs(float(entry.figure.text())) >= OVERLOAD:
                message = _("Cell %(cell)s: “%(text)s” is how an instrument reports an overload. Empty the cell.")
                raise self._skippable(message % _quoted(entry), entry, index)
            if entry.figure.unstable:
                self.warnings.append(_("Cell %(cell)s: the balance marked “%(text)s” as unstable.") % _quoted(entry))
            value = Value(entry.cell, entry.figure, self._unit(entry, each, row))
            own_direction = entry.figure.direction or each.heading.direction or direction
            series = REFERENCE if of_reference else each.series
            taken.append(Taken(value, series, own_direction, each.heading.state, self.runs[each]))
        return taken

    def _is_wanted(self, entry: Entry) -> bool:
        if not self.grid.is_hidden(entry.cell) or self.options.hidden == "include":
            return True
        if self.options.hidden == "skip" or not entry.figure:
            return False
        detail = _("Cell %(cell)s holds “%(text)s” but is hidden. Say whether hidden readings count.") % _quoted(entry)
        choices = (Choice("skip", _("leave hidden readings out")), Choice("include", _("read them too")))
        raise Question(detail, entry.cell.address, "hidden", choices)

    def _unit(self, entry: Entry, column: Field, row: Row) -> str:
        if entry.figure and entry.figure.unit:
            return entry.figure.unit
        if column.heading.unit or not self.units:
            return column.heading.unit
        # A unit column follows its numbers, unless the table has only one.
        beside = next((each for each in self.units if each.index > column.index), self.units[-1])
        if (text := tidy(row[beside.index].text)) and not is_gap(text):
            self.carried[beside.index] = unit_alone(text) or listed_symbol(text.rstrip(".")) or text
        return self.carried.get(beside.index, "")

    def _not_a_number(self, entry: Entry, index: int) -> Unreadable:
        if entry.cell.kind is Kind.DATE:
            message = _(
                "Cell %(cell)s holds the date %(text)s: the spreadsheet may have made it from a number. Retype it."
            )
        elif entry.cell.kind is Kind.ERROR and entry.text.startswith("="):
            message = _("Cell %(cell)s: the formula “%(text)s” has no value yet. Open the workbook and save it again.")
        else:
            message = _("Cell %(cell)s: “%(text)s” is not a number. Correct it, or empty the cell.")
        return self._skippable(message % _quoted(entry), entry, index)

    def _skippable(self, detail: str, entry: Entry, index: int) -> Question:
        key = self.grid.row_key(index)
        label = (_("leave out column %s") if self.grid.across else _("leave out row %s")) % key
        return Question(detail, entry.cell.address, "skip_rows", [Choice(key, label)])

    def _leave_out(self, entry: Entry) -> None:
        self.warnings.append(_("Cell %(cell)s: “%(text)s” is outside the table and was left out.") % _quoted(entry))


def _sums_up(text: str, *, alone: bool = False) -> bool:
    if alone:
        return said.STATISTIC.only(text) or said.DEVIATION.only(text)
    return heading_of(text).role is Role.DERIVED


def _quoted(entry: Entry) -> dict[str, str]:
    return {"cell": entry.cell.address, "text": entry.text[:60]}

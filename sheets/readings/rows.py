"""What a row says besides its numbers: its codes and marks, and whether it only sums up the rows above."""

from collections.abc import Sequence

from sheets.readings import vocabulary as said
from sheets.readings.codes import status_of
from sheets.readings.fields import Field
from sheets.readings.figures import Figure, tidy
from sheets.readings.grid import Row
from sheets.readings.headings import heading_of
from sheets.readings.values import Record
from sheets.readings.vocabulary import Role


def marks_in(row: Row, fields: list[Field], above: dict[Field, str]) -> dict[Field, str]:
    """The words in columns that have no role, without known codes. Under a heading, one may be written only once."""
    marks = {}
    for field in fields:
        entry = row[field.index]
        if entry.figure or not entry.text:
            marks[field] = entry.text or (above.get(field, "") if field.heading.text and field.leads else "")
        else:
            is_mark = entry.word and not entry.is_time and not said.VERDICT.only(entry.text)
            marks[field] = (status_of(entry.text).rest if field.is_coded else tidy(entry.text)) if is_mark else ""
    return marks


class Summaries:
    """Tells the rows that hold a mean, a count or the like from those that hold readings."""

    def __init__(self, nominal: Field | None, measured: list[Field], others: list[Field]) -> None:
        self.nominal, self.measured = nominal, measured
        self.coded = [field for field in others if field.is_coded]
        self.leading = [*filter(None, [nominal]), *(field for field in others if field.leads)]
        self.first_symbol: str | None = None
        self.running = False

    def includes(self, row: Row, above: Sequence[Record]) -> bool:
        """Rows must be given in their order."""
        figure = next((figure for field in self.measured if (figure := row[field.index].figure)), None)
        leads = (row[field.index] for field in reversed(self.leading))
        symbol = next((e.text for e in leads if e.text and not e.figure), figure.codes if figure else "").strip(" .:=")
        found = bool(figure and above and self._by_symbol(symbol, figure, above[-1])) or self._by_words(row, above)
        if figure and not found and self.first_symbol is None:
            self.first_symbol = symbol
        self.running = found or (self.running and not figure and not any(entry.figure for entry in row))
        return found

    def _by_symbol(self, symbol: str, figure: Figure, above: Record) -> bool:
        """N is also a net weight, S a stable one, SD an unstable one and X an axis."""
        last = above.taken[0].value.figure
        if symbol in ("n", "N"):
            is_count = figure.digits.isdecimal() and not figure.unit
            return is_count and (symbol == "n" or self.running or bool(last.unit) or not last.digits.isdecimal())
        if symbol == self.first_symbol:
            return False
        if symbol in ("S", "SD"):
            return abs(float(figure.text())) < 0.01 * abs(float(last.text())) or self.running
        return symbol in ("x", "X", "s") or (self.running and symbol.lower() in ("r", "range"))

    def _by_words(self, row: Row, above: Sequence[Record]) -> bool:
        codes = [row[field.index] for field in self.coded if not status_of(row[field.index].text).rest]
        if not (texts := [entry.text for entry in row if entry.word and entry not in codes]):
            return False
        own = row[self.nominal.index if self.nominal else self.measured[0].index]
        leading = [entry.text for entry in row[: self.measured[0].index] if entry.word and entry not in codes]
        if self.nominal and own.word and said.EXTREME.only(own.text):
            # Max may also be a balance's capacity. As a summary, it repeats a number from above.
            taken = {float(taken.value.figure.text()) for record in above for taken in record.taken}
            figures = [figure for each in self.measured if (figure := row[each.index].figure)]
            return not figures or float(figures[0].text()) in taken
        if not own.figure:
            named = [*leading, own.text] if own.word else leading
            return any(heading_of(text).role is Role.DERIVED for text in named) or any(map(said.STATISTIC.only, texts))
        if self.nominal:
            return any(said.STATISTIC.only(text) or said.DEVIATION.only(text) for text in leading)
        if any(said.STATISTIC.only(word) or said.EXTREME.only(word) for word in own.figure.codes.split()):
            return True
        lead = next((text for text in leading if len(text.rstrip("0123456789:")) > 1 or text in "su"), "")
        return heading_of(lead).role is Role.DERIVED or lead.lower() == "count"

"""A register's intervals. The unit stands in the cell, in a column of its own or in the heading, or it is asked for."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from instruments.intervals import Interval, IntervalUnit
from metrology import Refusal
from metrology.decimal_text import decimal_text
from moving_in.columns import Likeness
from moving_in.due_dates import DUE, EXPORTED, LAST
from moving_in.numbers import split_figure
from moving_in.rows import Row, tidy
from sheets import Choice, Question
from sheets.header import plain_name

# The key of the interval's column, whatever its unit.
COLUMN = "interval_months"
HEADING = r"(?i)^((re)?[ck]al\w*?[\W_]*|prüf)?(intervall?|freq(uency)?|cycle|period|zyklus)[\W_]*"
UNIT_HEADING = re.compile(HEADING + r"\(?(units?|uom|einheit)\)?$")
_WORDS = {
    "days": "day, days, dy, dys, tage, tagen, jour, jours, día, días, dia, dias",
    "weeks": "week, weeks, wk, wks, woche, wochen, semaine, semaines, semana, semanas",
    "months": "month, months, mo, mos, mon, mons, mth, mths, mnth, mnths, monat, monate, monaten, mois, mes, meses",
    "years": "year, years, yr, yrs, jahr, jahre, jahren, an, ans, année, années, año, años",
}
_UNIT_BY_WORD = {word: unit for unit, words in _WORDS.items() for word in words.split(", ")}
# These name a unit only beside the number or in the column of units.
_UNIT_BY_LETTER = {"d": "days", "t": "days", "tag": "days", "w": "weeks", "m": "months"} | dict.fromkeys("yja", "years")
_NAMED = {
    name: interval
    for names, interval in {
        "daily täglich": Interval(1, "days"),
        "weekly wöchentlich": Interval(1, "weeks"),
        "fortnightly": Interval(2, "weeks"),
        "monthly monatlich": Interval(1),
        "quarterly vierteljährlich": Interval(3),
        "semiannual semiannually halfyearly halbjährlich": Interval(6),
        "annual annually yearly jährlich": Interval(1, "years"),
        "biennial": Interval(2, "years"),
    }.items()
    for name in names.split()
}
_FRACTIONS_IN = {"years": (12, "months"), "weeks": (7, "days")}
# Labs use these as months and hardly as days, weeks or years.
_USUAL_MONTHS = {6, 9, 12, 18, 24, 36, 48}
_MOST_USUAL_MONTHS = 60
_MOST_PLAUSIBLE_MONTHS = 120


def likeness_to_units(texts: Iterable[str]) -> Likeness:
    """Of a column, whatever its heading. One letter throughout may as well be a flag (Y), or watts (W)."""
    counts = Counter(texts)
    units = {text: unit for text in counts if (unit := _unit(text))}
    is_mixed = len(set(units.values())) > 1
    # An odd cell among units, such as H for hours, is then refused in its row.
    if not units or (
        len(units) < len(counts) and not (is_mixed and 2 * sum(map(counts.__getitem__, units)) > counts.total())
    ):
        return Likeness.NONE
    words = set(map(plain_name, units))
    if any(len(word) > 1 for word in words):
        return Likeness.SURE
    return Likeness.LIKELY if is_mixed and (words <= set("dwmy") or words <= set("twmj")) else Likeness.POSSIBLE


def doubt_about(row: Row, interval: Interval) -> str:
    """A warning if the number seems to count something else, whatever the file calls it."""
    if interval.months > (_MOST_USUAL_MONTHS if interval.unit == "months" else _MOST_PLAUSIBLE_MONTHS):
        message = _("%s is an unusually long interval. If another unit is meant, write it in the cell, as in 90 days.")
        return message % interval
    # An export's due date follows from the interval before it was edited.
    if row[COLUMN] == str(interval.count) and EXPORTED not in row.dates:
        fitting = _fitting_unit(row)
        if fitting not in (None, interval.unit):
            message = _("This is read as %(read)s, but the row's dates are about %(apart)s apart. Check its unit.")
            return message % {"read": interval, "apart": Interval(interval.count, str(fitting))}
    return ""


class Intervals:
    """Raises a Question if the file has bare numbers that need not be months, and `answer` names no unit."""

    def __init__(self, rows: Sequence[Row], answer: str) -> None:
        heading = rows[0].headings[COLUMN].text if rows and COLUMN in rows[0].headings else ""
        words = re.findall(r"[A-Z]?[^\W\d_A-Z]+|[A-Z]+", heading)
        named = {_UNIT_BY_WORD[word] for word in map(str.casefold, words) if word in _UNIT_BY_WORD}
        self.of_bare_numbers = named.pop() if len(named) == 1 else answer
        if _has_doubtful_units(rows):
            _settle_units(rows, self.of_bare_numbers, answer)
            self.of_bare_numbers = answer or self.of_bare_numbers
        if not self.of_bare_numbers:
            _require_months([row for row in rows if _is_bare(row)])
            self.of_bare_numbers = "months"

    def read(self, row: Row) -> Interval | None:
        """None for an empty cell, and for the 0 with which other systems mark what is not recalled."""
        if not row[COLUMN]:
            return None
        if named := _NAMED.get(plain_name(row[COLUMN])):
            return named
        try:
            count = Decimal(decimal_text(row[COLUMN]))
        except Refusal:
            raise _no_interval(row) from None
        if not count:
            return None
        unit = _stated_unit(row) or self.of_bare_numbers
        if count != count.to_integral_value() and unit in _FRACTIONS_IN:
            count, unit = count * _FRACTIONS_IN[unit][0], _FRACTIONS_IN[unit][1]
        if count != count.to_integral_value() or count.adjusted() > 5:
            raise _no_interval(row)
        return Interval(int(count), unit)


def _no_interval(row: Row) -> ValidationError:
    message = _("“%s” is no interval. Write a whole number of days, weeks, months or years, such as 6 months.")
    if re.fullmatch(r"bi(annual(ly)?|yearly|monthly|weekly)", plain_name(row[COLUMN])):
        message = _("“%s” can mean two intervals. Write a number with its unit, such as 6 months or 2 years.")
    return ValidationError({COLUMN: message % row.typed[COLUMN][:40]})


def _has_doubtful_units(rows: Sequence[Row]) -> bool:
    heading = rows[0].headings.get("interval_unit") if rows else None
    if not heading or UNIT_HEADING.search(heading.text[:120]):
        return False
    return likeness_to_units(filter(None, (row["interval_unit"] for row in rows))) is Likeness.POSSIBLE


def _settle_units(rows: Sequence[Row], otherwise: str, answer: str) -> None:
    """Letters that need not be units decide nothing. Where they would make a difference, the user is asked."""
    for row in rows:
        letter = row.values.pop("interval_unit", "")
        if answer:
            # The answer also overrules a unit in the interval's heading.
            row.units.pop(COLUMN, None)
        elif (
            letter
            and row[COLUMN][:1].isdigit()
            and not _beside(row.typed[COLUMN])
            and _unit(letter) != (otherwise or "months")
        ):
            detail = _(
                "Cell %(cell)s: “%(text)s” may be the interval's unit. Say what the bare numbers count,"
                " or head that column “Interval unit” in the file."
            )
            raise _question(row, detail % {"cell": row.address("interval_unit"), "text": letter[:40]})


def _question(row: Row, detail: str) -> Question:
    choices = (Choice(unit, f"{row[COLUMN]} {label}") for unit, label in IntervalUnit.choices)
    return Question(detail, row.address(COLUMN), "interval_unit", choices)


@lru_cache(maxsize=100)
def _unit(text: str) -> str | None:
    word = plain_name(text.removeprefix("in "))
    return _UNIT_BY_WORD.get(word) or _UNIT_BY_LETTER.get(word)


@lru_cache(maxsize=100)
def _beside(typed: str) -> str:
    return split_figure(tidy(typed))[1]


def _stated_unit(row: Row) -> str | None:
    written = {COLUMN: _beside(row.typed[COLUMN]), "interval_unit": row["interval_unit"]}
    units = set()
    for field, text in written.items():
        if text and not _unit(text):
            message = _("“%s” is no unit of an interval. Write days, weeks, months or years.")
            raise ValidationError({field: message % text[:40]})
        units |= {_unit(text)} if text else set()
    if len(units) > 1:
        raise ValidationError({"interval_unit": _("The interval's own cell has another unit. Make them agree.")})
    return units.pop() if units else _unit(row.units.get(COLUMN, ""))


def _is_bare(row: Row) -> bool:
    if not re.fullmatch(r"[0-9]{1,5}(\.[0-9]{1,9})?", row[COLUMN]) or not Decimal(row[COLUMN]):
        return False
    return not (row["interval_unit"] or _unit(row.units.get(COLUMN, "")) or _beside(row.typed[COLUMN]))


def _require_months(bare: Sequence[Row]) -> None:
    """The numbers themselves, or the dates beside them, must show that months are meant."""
    fits = {row.number: _fitting_unit(row) for row in bare}
    counts = {Decimal(row[COLUMN]) for row in bare}
    seem_months = counts & _USUAL_MONTHS or counts == {3} or "months" in fits.values()
    for row in bare:
        usual = seem_months and Decimal(row[COLUMN]) <= _MOST_USUAL_MONTHS
        if (fits[row.number] or (usual and "months")) != "months":
            names = {"cell": row.address(COLUMN), "text": row[COLUMN]}
            detail = _("Cell %(cell)s: the interval “%(text)s” has no unit. Say what the bare numbers count.") % names
            raise _question(row, detail)


def _fitting_unit(row: Row) -> str | None:
    """The unit in which the row's number is, within a tenth, the time between its two dates."""
    last, due = row.dates.get(LAST), row.dates.get(DUE)
    if not (last and due):
        return None
    months = Interval((due - last).days, "days").months / float(row[COLUMN])
    return next((unit for unit in IntervalUnit.values if abs(months / Interval(1, unit).months - 1) < 0.1), None)

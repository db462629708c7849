"""A result laid out as tables, the same on a page and in the report. Every figure is already rounded."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from operator import itemgetter

from django.utils.html import format_html, strip_tags
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calibration.evaluation.setting import Json
from calibration.tables import Column, Row, Table
from calibration.wording import scientific
from metrology.units import unit

_DIGITS_ACROSS_THE_PAGE = 103
_WIDEST_TEXT = 14
_NAMING_A_ROW = ("force", "number", "label", "unit")
_FIRST_OF_THE_RESULTS = ("difference", "standard_mean", "machine_mean")
_TERMS = {
    "mass": gettext_lazy("Mass of the weights"),
    "gravity": gettext_lazy("Local gravity"),
    "air_density": gettext_lazy("Density of air"),
    "weight_density": gettext_lazy("Density of the weights"),
    "ratio": gettext_lazy("Amplification ratio"),
    "reference": gettext_lazy("Reference transducer"),
    "reference_drift": gettext_lazy("Drift of the reference transducer"),
    "temperature": gettext_lazy("Effect of temperature"),
    "realization": gettext_lazy("Force of the standard machine"),
    "standard_mean": gettext_lazy("Mean in the standard machine"),
    "machine_mean": gettext_lazy("Mean in the machine under test"),
    "hysteresis": gettext_lazy("Hysteresis"),
    "transfer_drift": gettext_lazy("Drift of the transfer standard"),
    "remaining_deviation": gettext_lazy("Remaining deviation"),
}
_WORDS = {
    "normal": gettext_lazy("normal"),
    "rectangular": gettext_lazy("rectangular"),
    "triangular": gettext_lazy("triangular"),
    "satisfactory": gettext_lazy("Satisfactory"),
    "unsatisfactory": gettext_lazy("Unsatisfactory"),
}

Figure = Callable[[Json], str | None]
# Name, title, unit, and how to get a row's text.
Layout = tuple[str, str, str, Figure]


def relative(text: str | None) -> str:
    """0.000068 as 6.8·10⁻⁵: the same digits."""
    return "" if not text else scientific(Decimal(text)) if Decimal(text) else "0"


def word(name: str | None) -> str:
    return str(_WORDS[name]) if name else ""


def point_table(points: Sequence[Json]) -> Table:
    rows = [point | {"number": str(number)} for number, point in enumerate(points, 1)]
    layout: list[Layout] = [
        _plain("number", _("No.")),
        _plain("label", _("Point")),
        ("unit", _("Unit"), "", lambda point: point["unit"] and unit(point["unit"]).printed),
        _plain("nominal", _("Nominal value")),
        _plain("value", _symbol("x", _("lab"))),
        _plain("U", _symbol("U", _("lab"))),
        _plain("reference", _symbol("x", _("ref"))),
        _plain("U_reference", _symbol("U", _("ref"))),
        _plain("difference", _symbol("d")),
        _plain("U_difference", _symbol("U", "d")),
        _plain("En", _symbol("E", "n")),
        ("result", _("Result"), "", lambda point: word(point.get("verdict"))),
    ]
    return _table(layout, rows)


def step_table(facts: Json, standard: Json) -> Table:
    """Sawla's table 4, with the deviation and the hysteresis of his table 1."""
    layout = [
        _force(facts),
        _plain("realised_force", _("Realised force"), _force_unit(facts)),
        _relative("relative_deviation", _("Relative deviation")),
        _relative("remaining_deviation", _("Remaining deviation")),
        _relative("hysteresis", _("Relative hysteresis")),
        _relative("W", _symbol("W")),
        _plain("En", _symbol("E", "n")),
        _plain("En_capability", _symbol("E", _("n,claim"))),
        ("result", _("Result"), "", lambda step: word(step["verdict"])),
    ]
    if not Decimal(facts["compensation"] or 0):
        layout = [column for column in layout if column[0] not in ("realised_force", "remaining_deviation")]
    return _table(layout, standard["steps"])


def reading_tables(facts: Json, standard: Json, machine: str) -> list[Table]:
    """One half of Sawla's table 1."""
    steps, own = standard["steps"], standard["reading_unit"]
    positions = [_position(machine, index, own) for index in range(max((len(s[machine]) for s in steps), default=0))]
    rest = [
        _plain(f"{machine}_return", _("Return"), own),
        _plain(f"{machine}_mean", _("Mean"), own),
        _plain(f"{machine}_spread", _("Spread"), own),
        _plain(f"{machine}_hysteresis", _("Hysteresis"), own),
    ]
    return fitted(_table([_force(facts), *positions, *rest], steps))


def budget_table(step: Json) -> Table:
    """Sawla's tables 2 and 3."""
    totals = [
        {"title": _("Combined relative standard uncertainty w"), "contribution": step["w"], "is_total": True},
        {"title": _("Expanded relative uncertainty W = 2w"), "contribution": step["W"], "is_total": True},
    ]
    layout: list[Layout] = [
        _plain("title", _("Quantity")),
        _relative("half_width", _("Relative half-width")),
        ("distribution", _("Distribution"), "", lambda row: word(row.get("distribution"))),
        _relative("w", _("Relative standard uncertainty")),
        _relative("sensitivity", _("Sensitivity")),
        _relative("contribution", _("Contribution")),
    ]
    return _table(layout, [*(row | {"title": str(_TERMS[row["name"]])} for row in step["budget"]), *totals])


def contribution_table(facts: Json, standard: Json) -> Table:
    """The only rows of the budget that differ from step to step."""
    rows = [step | {row["name"]: row["contribution"] for row in step["budget"]} for step in standard["steps"]]
    varying = [_relative(name, str(_TERMS[name])) for name in ("standard_mean", "machine_mean", "remaining_deviation")]
    return _table([_force(facts), *varying, _relative("w", _symbol("w")), _relative("W", _symbol("W"))], rows)


def fitted(table: Table) -> list[Table]:
    """As many tables as it takes for no figure to run off the paper. Each repeats the columns that name a row."""
    names = [column for column in table.columns if column.name in _NAMING_A_ROW]
    rest = [column for column in table.columns if column.name not in _NAMING_A_ROW]
    widths = {column.name: _width(column, table) for column in table.columns}
    room = _DIGITS_ACROSS_THE_PAGE - sum(widths[column.name] for column in names)
    is_too_wide = sum(widths[column.name] for column in rest) > room
    parts: list[list[Column]] = []
    for column in rest:
        starts_results = is_too_wide and column.name in _FIRST_OF_THE_RESULTS
        if not parts or starts_results or sum(widths[each.name] for each in (*parts[-1], column)) > room:
            parts.append([])
        parts[-1].append(column)
    return [
        Table(names + part, [Row(row.point, [c for c in row.cells if c[0] in names + part]) for row in table.rows])
        for part in parts
    ]


def _width(column: Column, table: Table) -> int:
    """In digits, with the space between columns. Text wraps, and so does a title."""
    texts = [column.figure(row.point) or "" for row in table.rows]
    if column.kind == "text":
        return min(max(map(len, texts)), _WIDEST_TEXT) + 2
    digits = max(len(text.partition(".")[0]) for text in texts) + column.places + 1
    return max(digits, *map(len, strip_tags(column.title).split())) + 2


def _symbol(letter: str, index: str = "") -> str:
    return format_html("<i>{}</i><sub>{}</sub>", letter, index)


def _force_unit(facts: Json) -> str:
    return unit(facts["force_unit"]).printed if facts["force_unit"] else ""


def _force(facts: Json) -> Layout:
    return "force", _("Force"), _force_unit(facts), itemgetter("force")


def _position(machine: str, index: int, unit_text: str) -> Layout:
    title = _("Position %d") % (index + 1)
    return f"{machine}.{index}", title, unit_text, lambda step: "".join(step[machine][index : index + 1])


def _plain(name: str, title: str, unit_text: str = "") -> Layout:
    return name, title, unit_text, lambda row: row.get(name)


def _relative(name: str, title: str) -> Layout:
    return name, title, "", lambda row: relative(row.get(name))


def _table(layout: Sequence[Layout], records: Sequence[Json]) -> Table:
    """A column that is empty in every row is left out."""
    filled = []
    for name, title, unit_text, figure in layout:
        texts = [figure(record) or "" for record in records]
        if any(texts):
            kind = "text" if name in ("label", "unit", "title", "distribution", "result") else "number"
            has_powers = any("·" in text for text in texts)
            places = 0 if has_powers or kind == "text" else max(len(text.partition(".")[2]) for text in texts)
            filled.append((Column(name, title, unit_text, kind, places, figure), texts))
    rows = [Row(record, [(column, texts[row]) for column, texts in filled]) for row, record in enumerate(records)]
    return Table([column for column, _texts in filled], rows)

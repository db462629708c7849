"""The six ways to state one uncertainty for a range, side by side."""

from decimal import Decimal

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.charts import DATA, INK, LIMIT, as_svg, new_axes
from calibration.evaluation.setting import Json
from calibration.models import Section
from calibration.wording import advice_text
from labsite.pages.calculator import typed
from labsite.pages.calculator.worksheet import Result, Table, Worksheet, entry
from metrology import Refusal
from metrology.rounding import plain, significant
from metrology.schema import exact

_COLUMNS = ("x", "deviation", "u")


class RangeSheet(Worksheet):
    kind = "range"
    lead = _("One expanded uncertainty for a whole range, for a user who will not correct.")
    example = {"points": "10 0.10 0.02\n30 0.22 0.02\n50 0.41 0.03\n70 0.58 0.03\n90 0.79 0.03", "x_max": "100"}

    points = entry(_("Points"), _("A row for each: indication, deviation, and its standard uncertainty."), rows=6)
    x_min = entry(_("Start of the range"), _("Empty: the lowest point."))
    x_max = entry(_("End of the range"), _("Empty: the highest point."))
    k = entry(_("Coverage factor k"), initial="2")
    repeatability_sd = entry(
        _("Repeatability s"),
        _("Optional: measured, or the maker’s limit. U then holds for one reading."),
    )

    def request(self) -> Json:
        rows = self.read("points", typed.table)
        if len(rows[0]) != len(_COLUMNS):
            raise Refusal("points", gettext("Give three numbers in each row: indication, deviation and u."))
        return {
            "points": [dict(zip(_COLUMNS, row, strict=True)) for row in rows],
            "k": self.read("k"),
            **{name: self.read(name, needed=False) for name in ("x_min", "x_max", "repeatability_sd")},
        }

    def result(self, request: Json, answer: Json) -> Result:
        rows: list[list[str | None]] = [
            [str(label), _formula(answer, name), _standing(answer, name)]
            for name, label in Section.Statement.choices
            if answer.get(name)
        ]
        table = Table(
            gettext("Statements, rounded up"), [gettext("Method"), gettext("Statement"), gettext("Use")], rows, 3
        )
        note = advice_text({"advice": answer["correction_advice"]})
        if not answer["recommended"]:
            note += " " + gettext("No statement can be recommended for this range. Narrow it, or add points.")
        return Result(note=note, tables=[table], chart=_chart(request, answer))


def _formula(answer: Json, name: str) -> str:
    figures = {key: significant(value, 2, up=True) for key, value in answer[name].items() if isinstance(value, float)}
    if name == "envelope":
        ends = {end: plain(exact(answer[end])) for end in ("x_min", "x_max")}
        return gettext("U runs straight from %(U_min)s at %(x_min)s to %(U_max)s at %(x_max)s") % (figures | ends)
    return ("U = {constant} + {relative}·|x|" if name == "slope" else "U = {U}").format_map(figures)


def _standing(answer: Json, name: str) -> str:
    if name == answer["recommended"]:
        return gettext("Recommended")
    return gettext("Covers") if answer[name]["covers"] else gettext("Does not cover")


def _chart(request: Json, answer: Json) -> str:
    axes = new_axes(gettext("Indication"), gettext("Deviation"))
    axes.axhline(0, color=INK, linewidth=0.5)
    x, deviations, u = (np.array([float(point[name]) for point in request["points"]]) for name in _COLUMNS)
    U = u * float(Decimal(request["k"]))
    axes.errorbar(x, deviations, U, fmt="o", color=DATA, markersize=3.2, elinewidth=0.7, label=gettext("Deviation ± U"))
    if name := answer["recommended"]:
        low, high, stated = answer["x_min"], answer["x_max"], answer[name]
        across = np.array([low, min(max(0, low), high), high])  # a slope's statement has a corner at zero
        if name == "slope":
            band = stated["constant"] + stated["relative"] * abs(across)
        else:
            band = np.interp(across, [low, high], [stated.get(end, stated.get("U")) for end in ("U_min", "U_max")])
        axes.plot(across, band, "--", color=LIMIT, linewidth=0.9, label=gettext("Recommended statement"))
        axes.plot(across, -band, "--", color=LIMIT, linewidth=0.9)
    return as_svg(axes, gettext("The deviations inside the recommended statement"))

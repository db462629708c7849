"""A polynomial through pasted points, by any of the four methods."""

from decimal import Decimal

import numpy as np
from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.charts import DATA, INK, as_svg, new_axes
from calibration.evaluation.setting import Json
from labsite.pages.calculator import typed
from labsite.pages.calculator.figures import at_place, figure, place_of
from labsite.pages.calculator.worksheet import Result, Table, Worksheet, choice, entry
from metrology import Refusal, compute, rounding

_METHODS = {
    "ols": _("Equal weights, uncertainty from the residuals"),
    "wls": _("Weighted by u(y)"),
    "gls": _("Correlated points, by their covariance matrix"),
    "wtls": _("Uncertainty in x and in y"),
}
_COLUMNS = ("x", "y", "u_y", "u_x")
_BAND_POINTS = 60


class CurveSheet(Worksheet):
    kind = "curve"
    lead = _("A polynomial with its uncertainty, from points that you type or paste from a spreadsheet.")
    # GUM H.3: a thermometer's corrections against its indications less 20 °C.
    example = {
        "points": "1.521 -0.171\n2.012 -0.169\n2.512 -0.166\n3.003 -0.159\n3.507 -0.164\n3.999 -0.165\n"
        "4.513 -0.156\n5.002 -0.157\n5.503 -0.159\n6.010 -0.161\n6.511 -0.160",
        "at": "4",
        "inverse_at": "-0.16",
    }
    homes = {**dict.fromkeys(_COLUMNS, "points"), "cov_y": "covariance", "cov_shared": "covariance"}

    points = entry(_("Points"), _("A row for each: x, y, and where the method needs them u(y), then u(x)."), rows=8)
    method = choice(_("Method"), _METHODS)
    degree = entry(_("Degree"), initial="1")
    at = entry(_("Give y at these x"), _("Optional. Part them with spaces."))
    inverse_at = entry(_("Find x for these y"), _("Optional."))
    covariance = entry(
        _("Covariance of the y"),
        _(
            "For correlated points, the whole matrix. Otherwise optional: the matrix of the errors that the points"
            " share, such as the standard’s, or one variance if that error is the same at all."
        ),
        rows=2,
    )
    through_origin = forms.BooleanField(label=_("The curve passes through the origin"), required=False)

    def request(self) -> Json:
        rows, method = self.read("points", typed.table), self.cleaned_data["method"]
        needed = {"wls": 3, "wtls": 4}.get(method, 2)
        if not needed <= len(rows[0]) <= len(_COLUMNS):
            columns = ", ".join(("x", "y", "u(y)", "u(x)")[:needed])
            raise Refusal("points", gettext("This method needs these columns: %s.") % columns)
        matrix = self.read("covariance", typed.table, needed=method == "gls")
        if matrix and method != "gls" and len(matrix) == len(matrix[0]) == 1:
            matrix = [matrix[0] * len(rows)] * len(rows)
        return {
            **dict(zip(_COLUMNS, map(list, zip(*rows, strict=True)), strict=False)),
            "cov_y" if method == "gls" else "cov_shared": matrix,
            "method": method,
            "degree": self.read("degree", typed.whole),
            "intercept": not self.cleaned_data["through_origin"],
            **{name: self.read(name, typed.numbers, needed=False) for name in ("at", "inverse_at")},
        }

    def result(self, request: Json, answer: Json) -> Result:
        figures = {
            gettext("Residual standard deviation"): figure(answer["residual_sd"]),
            gettext("Degrees of freedom"): str(answer["dof"]),
            "χ²": figure(answer["chi_squared"]),
        }
        tables = [
            _estimates(gettext("Values"), ["x", "y", "u(y)"], request.get("at", []), answer["at"]),
            _estimates(gettext("Inverse"), ["y", "x", "u(x)"], request.get("inverse_at", []), answer["inverse_at"]),
            _coefficients(answer),
            _residuals(request, answer),
        ]
        note = gettext("Each u is the standard uncertainty of the curve alone, without that of a new reading.")
        return Result(figures, note=note, tables=tables, chart=_chart(request))


def _estimates(title: str, headings: list[str], asked: list[str], found: list[Json]) -> Table:
    pairs = zip(asked, found, strict=True)
    rows = [[given, at_place(each["value"], place_of(each["u"])), figure(each["u"], 2)] for given, each in pairs]
    return Table(title, headings, rows)


def _coefficients(answer: Json) -> Table:
    """With all their digits: they are correlated, so rounding each to its own u would move the curve."""
    names = [f"a{power}" for power in range(len(answer["coefficients"]))]
    rows = [
        [name, figure(value, rounding.FLOAT_DIGITS, padded=False), figure(u), *(figure(each, 6) for each in row)]
        for name, value, u, row in zip(
            names, answer["coefficients"], answer["u_coefficients"], answer["covariance"], strict=True
        )
    ]
    headings = [
        gettext("Coefficient"),
        gettext("Value"),
        "u",
        *(gettext("Covariance with %s") % name for name in names),
    ]
    return Table(gettext("Coefficients of y = a0 + a1·x + a2·x² + …"), headings, rows, 1)


def _residuals(request: Json, answer: Json) -> Table:
    place = place_of(max(map(abs, answer["residuals"])))
    points = zip(request["x"], request["y"], answer["residuals"], strict=True)
    rows = [[x, y, at_place(residual, place)] for x, y, residual in points]
    return Table(gettext("Residuals"), ["x", "y", gettext("y minus the curve")], rows)


def _chart(request: Json) -> str:
    low, high = (float(end(map(Decimal, request["x"]))) for end in (min, max))
    x = np.linspace(low, high, _BAND_POINTS)
    band = compute("curve", request | {"at": x.tolist(), "inverse_at": []})["at"]
    y, u = (np.array([each[name] for each in band]) for name in ("value", "u"))
    axes = new_axes("x", "y")
    axes.plot(x, y, color=DATA, linewidth=1.3, label=gettext("Curve"))
    axes.fill_between(x, y - 2 * u, y + 2 * u, color=DATA, alpha=0.2, linewidth=0, label="± 2u")
    axes.plot(
        *(list(map(float, request[name])) for name in "xy"), "o", color=INK, markersize=3, label=gettext("Points")
    )
    return as_svg(axes, gettext("The curve with its band, and the points"))

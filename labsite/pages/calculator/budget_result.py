"""A budget's answer as the calculator shows it. Every figure is rounded by `metrology.rounding`."""

from decimal import Decimal

from django.utils.translation import gettext as _

from calibration.evaluation.setting import Json
from labsite.pages.calculator import budget_charts as charts
from labsite.pages.calculator.budget_forms import Sheet
from labsite.pages.calculator.figures import at_place, figure
from metrology import rounding
from metrology.budget.request import DEFAULT_PROBABILITY
from metrology.expression.exact import WIDE
from metrology.schema import exact
from metrology.units import unit


def presented(sheet: Sheet, request: Json, answer: Json) -> Json:
    chosen = sheet.budget.cleaned_data
    units = {row.cleaned_data["name"]: row.cleaned_data["unit"] for row in sheet.inputs}
    symbol = _printed(chosen["unit"]) if any(units.values()) else chosen["unit"]
    value = Decimal(answer["value_text"])
    simulated = answer["monte_carlo"]
    expanded = rounding.significant(answer["U"], rounding.REPORTED_DIGITS, up=chosen["rounding"] == "up")
    spread = Decimal(expanded) or (exact(simulated["high"] - simulated["low"]) / 2 if simulated else None)
    place = spread.adjusted() - rounding.REPORTED_DIGITS + 1 if spread else None
    rows = _rows(request, answer, units)
    p = _percent(answer["coverage"]["p"] or DEFAULT_PROBABILITY)
    return {
        "value": at_place(value, place),
        "U": expanded,
        "unit": symbol,
        "u": figure(answer["u"]),
        "k": None if answer["k"] is None else rounding.to_place(answer["k"], -2),
        "p": p,
        "dof": _dof(answer["dof"]),
        "relative": figure(exact(answer["U"]) / abs(value), 2) if value else None,
        "fixed": answer["coverage"]["p"] is None,
        "method": _method(answer["coverage"]["method"]),
        "converted": request["model"] if request["model"] != chosen["model"] else None,
        "warnings": [warning["detail"] for warning in answer["warnings"]],
        "rows": rows,
        "contributions": charts.contributions(rows, answer["u"], symbol),
        "simulation": simulated and _simulation(request, answer, place, symbol),
    }


def _rows(request: Json, answer: Json, units: dict[str, str]) -> list[Json]:
    rows = []
    for entry, (name, row) in zip(request["inputs"], answer["inputs"].items(), strict=True):
        place = exact(row["u"]).adjusted() - 2 if row["u"] else None
        rows.append(
            {
                "name": name,
                "value": entry.get("value") or at_place(Decimal(row["value_text"]), place),
                "unit": _printed(units[name]),
                "u": figure(row["u"]),
                "distribution": _distribution(row["distribution"]),
                "n": row.get("n"),
                "sd": figure(row.get("sd")),
                "dof": _dof(row["dof"]),
                "sensitivity": figure(row["sensitivity"], 4, padded=False),
                **_contribution(row),
            }
        )
    if answer["second_order"]:
        rows.append({"title": _("Second-order terms"), **_contribution(answer["second_order"])})
    if (request.get("correlations") or request.get("paired")) and answer["u"]:
        rest = 1 - sum(row["share"] or 0 for row in answer["inputs"].values())
        rows.append({"title": _("Correlations"), **_contribution({"contribution": None, "share": rest})})
    return rows


def _contribution(row: Json) -> Json:
    share = row["share"]
    return {
        "size": row["contribution"],
        "contribution": figure(row["contribution"]),
        "share": None if share is None else rounding.to_place(exact(share).scaleb(2), -1),
    }


def _simulation(request: Json, answer: Json, place: int | None, symbol: str) -> Json:
    """One place finer than the result, since that is where JCGM 101 8 compares the intervals."""
    simulated, value = answer["monte_carlo"], Decimal(answer["value_text"])
    place = None if place is None else place - 1
    expanded = exact(answer["U"])
    ends = {"low": WIDE.subtract(value, expanded), "high": WIDE.add(value, expanded)}
    methods = [(_("Budget"), {"value": value, "u": answer["u"], **ends}), (_("Monte Carlo"), simulated)]
    return {
        "rows": [
            {"name": name, **{key: at_place(figures[key], place) for key in ("value", "u", "low", "high")}}
            for name, figures in methods
        ],
        "trials": f"{request['monte_carlo']['trials']:,}".replace(",", "\u202f"),
        "shortest": request["monte_carlo"]["interval"] == "shortest",
        "validated": simulated["gum_validated"],
        "histogram": charts.histogram(answer, symbol),
    }


def _dof(dof: float | None) -> str | None:
    if dof is None:
        return "∞"
    return rounding.to_place(dof, -1).removesuffix(".0") if dof < 1e6 else figure(dof, 2)


def _percent(p: float) -> str:
    return rounding.plain(exact(p).scaleb(2))


def _printed(text: str) -> str:
    printed = unit(text).printed if text else ""
    return "" if printed == "1" else printed


def _distribution(name: str) -> str:
    return {
        "normal": _("Normal"),
        "t": _("Student’s t"),
        "rectangular": _("Rectangular"),
        "triangular": _("Triangular"),
        "arcsine": _("U-shaped"),
        "trapezoidal": _("Trapezoidal"),
    }[name]


def _method(name: str) -> str:
    return {
        "fixed": _("as given"),
        "student": _("from Student’s t"),
        "rectangular": _("from one dominant rectangle"),
        "trapezoidal": _("from two dominant rectangles"),
        "monte_carlo": _("from the Monte Carlo interval"),
    }[name]

"""A budget as people read it: each figure rounded once, here, for every page and document."""

from decimal import Decimal

from django.utils.translation import gettext as _

from calibration.evaluation.setting import Json, Setting
from calibration.procedures.definition import NOMINAL, Input
from metrology.rounding import plain, significant, to_place
from metrology.units import difference_unit

_DIGITS = 3
_LEAST_SHARE = 0.0005
_LONGEST_EXACT = 15


def budget_table(setting: Setting, answer: Json, stacks: dict[str, str], ranges: dict[str, list[str]]) -> Json:
    inputs = {input.name: input for input in setting.definition.inputs}
    named = {name: [*ranges.get(name, []), *filter(None, [stacks.get(name)])] for name in inputs}
    used = {name: f" ({'; '.join(names)})" for name, names in named.items() if names}
    rows = [
        {
            "name": name,
            "title": _("Nominal value") if name == NOMINAL else inputs[name].title + used.get(name, ""),
            "source": "" if name == NOMINAL else inputs[name].source,
            "unit": _unit(setting, inputs.get(name)),
            "estimate": _estimate(row),
            "distribution": row["distribution"] if row["u"] or "n" in row else "",
            "n": row.get("n"),
            "u": significant(row["u"], _DIGITS),
            "sensitivity": "" if row["sensitivity"] is None else plain(Decimal(significant(row["sensitivity"], 4))),
            "contribution": significant(row["contribution"], _DIGITS),
            "share": percent(row["share"]),
            "dof": degrees_of_freedom(row["dof"]),
        }
        for name, row in answer["inputs"].items()
    ]
    second = answer["second_order"]
    shares = [row["share"] or 0 for row in [*answer["inputs"].values(), *([second] if second else [])]]
    return {
        "rows": rows,
        "correlations": percent(1 - sum(shares)) if abs(1 - sum(shares)) > _LEAST_SHARE else None,
        "second_order": second
        and {"contribution": significant(second["contribution"], _DIGITS), "share": percent(second["share"])},
        "u": significant(answer["u"], _DIGITS),
        "dof": degrees_of_freedom(answer["dof"]),
        "U": significant(answer["U"], _DIGITS),
    }


def percent(share: float | None) -> str:
    return "" if share is None else to_place(100 * share, -1)


def degrees_of_freedom(dof: float | None) -> str:
    """Beyond a million they are as good as infinite."""
    return "∞" if dof is None or dof > 1e6 else plain(Decimal(to_place(dof, -1 if dof < 100 else 0)))


def _unit(setting: Setting, input: Input | None) -> str:
    own = setting.equations.units[input.name if input else NOMINAL]
    return difference_unit(own).symbol if input and input.is_difference else own


def _estimate(row: Json) -> str:
    """As it is, unless it has more digits than its uncertainty gives a meaning to."""
    value = Decimal(row["value_text"])
    if not row["u"]:
        return (
            row["value_text"] if len(value.as_tuple().digits) <= _LONGEST_EXACT else significant(value, _LONGEST_EXACT)
        )
    place = Decimal(significant(row["u"], _DIGITS)).adjusted() - _DIGITS + 1
    return plain(value) if int(Decimal(plain(value)).as_tuple().exponent) >= place else to_place(value, place)

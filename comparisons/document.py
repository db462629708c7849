"""What a comparison's page and its report show, from `snapshot.facts` alone."""

from decimal import Decimal

from django.utils.translation import gettext as _

from calibration.evaluation.setting import Json
from comparisons import charts, tables
from comparisons.cells import COLUMNS
from comparisons.evaluation.gaps import label
from comparisons.models import MACHINE_INPUTS, Comparison
from metrology.units import unit

_MOST_NAMED = 8


def document(facts: Json) -> Json:
    result, kind = facts["result"], Comparison.Kind(facts["kind"])
    shown = {"kind": kind.label, "verdict": tables.word(result["verdict"]), "conclusion": conclusion(facts)}
    if kind == Comparison.Kind.INTERLABORATORY:
        table, chart = tables.point_table(result["points"]), charts.normalised_error_chart(result["points"])
        return shown | {"table": table, "tables_on_paper": tables.fitted(table), "chart": chart}
    inputs = (*MACHINE_INPUTS.get(facts["machine_type"], ()), "compensation")
    return shown | {
        "machine_type": facts["machine_type"] and Comparison.MachineType(facts["machine_type"]).label,
        "inputs": [(label(name), tables.relative(facts[name])) for name in inputs if facts[name]],
        "claim": tables.relative(facts["capability"]),
        "least_capability": tables.relative(result["least_capability"]),
        "limiting_step": result["limiting_step"] and _step_name(facts, **result["limiting_step"]),
        "standards": [_standard(facts, standard) for standard in result["transfer_standards"]],
        "chart": charts.link_up_chart(facts),
    }


def conclusion(facts: Json) -> str:
    result = facts["result"]
    if not result["verdict"]:
        return ""
    if facts["kind"] == Comparison.Kind.INTERLABORATORY:
        if failed := _listed([point["label"] for point in result["points"] if point["verdict"] == "unsatisfactory"]):
            return _("The normalised error does not lie between −1 and 1 at %s.") % failed
        return _("The normalised error lies between −1 and 1 at every point.")
    steps = [
        (_step_name(facts, standard["name"], step["force"]), step)
        for standard in result["transfer_standards"]
        for step in standard["steps"]
    ]
    beyond_W = _listed([name for name, step in steps if Decimal(step["En"]) >= 1])
    against_W = beyond_W and _("Against W alone, the normalised error is 1 or more at %s.") % beyond_W
    if not facts["capability"]:
        return against_W or _("The normalised error is below 1 at every step.")
    if failed := _listed([name for name, step in steps if step["verdict"] == "unsatisfactory"]):
        return _("The claimed capability does not exceed both W and the remaining deviation at %s.") % failed
    return f"{_('The claimed capability exceeds W and the remaining deviation at every step.')} {against_W}".strip()


def _listed(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return "; ".join(names if more <= 0 else [*names[:_MOST_NAMED], _("and %d more") % more])


def _step_name(facts: Json, transfer_standard: str, force: str) -> str:
    name = f"{force.replace('-', '−')} {unit(facts['force_unit']).printed}"
    return f"{name} ({transfer_standard})" if len(facts["result"]["transfer_standards"]) > 1 else name


def _standard(facts: Json, standard: Json) -> Json:
    shown = {
        "name": standard["name"],
        "inputs": [(COLUMNS[name], tables.relative(standard[name])) for name in ("transfer_drift", "w_realization")],
        "readings": {
            _("Readings in the standard machine"): tables.reading_tables(facts, standard, "standard"),
            _("Readings in the machine under test"): tables.reading_tables(facts, standard, "machine"),
        },
    }
    if "calculation" not in standard:
        return shown
    first = standard["steps"][0]
    return shown | {
        "least_capability": tables.relative(standard["least_capability"]),
        "steps": tables.step_table(facts, standard),
        "budget_force": f"{first['force'].replace('-', '−')} {unit(facts['force_unit']).printed}",
        "budget": tables.budget_table(first),
        "contributions": tables.contribution_table(facts, standard) if len(standard["steps"]) > 1 else None,
    }

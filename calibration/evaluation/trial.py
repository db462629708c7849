"""A budget for a procedure that is being written, with made-up readings and a made-up standard."""

from collections.abc import Mapping
from decimal import Decimal

from calibration.evaluation.point import evaluate_point
from calibration.evaluation.setting import Json, Setting
from calibration.procedures.consistency import ANY_UNIT
from calibration.procedures.definition import AMBIENT_UNITS, NOMINAL, Definition, Input
from metrology.expression import evaluate
from metrology.rounding import plain, significant
from metrology.units import convert, convertible

_AMBIENT = {"temperature": "20", "humidity": "50", "pressure": "1013"}
_SCATTER = Decimal("1e-4")


def trial_budget(definition: Definition, values: Mapping[str, Decimal]) -> Json:
    """A point's result, with the `assumed` figures that `values` may replace: `nominal`, readings and conditions.

    Readings scatter by 10⁻⁴ of their value, the resolution is as large, and standards are right within 10⁻⁴ at k = 2.
    Raises a `Refusal` where a formula has no value.
    """
    setting, point, assumed = trial_point(definition, values)
    titles = {NOMINAL: "", **{input.name: input.title for input in definition.inputs}}
    return evaluate_point(setting, point) | {
        "unit": setting.unit,
        "result_unit": setting.result_unit,
        "assumed": [
            {"name": name, "title": titles[name], "unit": setting.equations.units[name], "value": plain(value)}
            for name, value in assumed.items()
        ],
    }


def trial_point(definition: Definition, values: Mapping[str, Decimal]) -> tuple[Setting, Json, dict[str, Decimal]]:
    """The made-up section, its one point, and the figures that were assumed for it."""
    unit = definition.unit or ANY_UNIT
    stated = [point for point in definition.points if not point.endswith("%") and Decimal(point)]
    nominal = values.get(NOMINAL, Decimal(stated[-1] if stated else 10))
    units = {NOMINAL: unit, **{input.name: definition.unit_of(input, unit) for input in definition.inputs}}
    entered = [input for input in definition.inputs if input.source in ("readings", "condition") and not input.ambient]
    assumed = {NOMINAL: nominal} | {
        input.name: values.get(input.name, _assumed(definition, input, nominal, units)) for input in entered
    }
    conditions = {input.name: plain(assumed[input.name]) for input in entered if input.source == "condition"}
    basis = {
        "procedure": {"definition": definition.as_json()},
        "range": {"name": "", **_span(nominal, unit), "mpe": ""},
        "rule": {"rule": "none"},
        "round_up": False,
        "scope": [],
        "ambient": _AMBIENT,
        "conditions": conditions,
        "pooled": {
            input.name: {"sd": plain(_step(assumed[input.name])), "dof": ""}
            for input in definition.columns
            if input.type_a == "pooled" and not input.pooled_sd
        },
        "standards": {role: _standard(definition, role, assumed, units) for role in definition.roles},
    }
    readings = {
        input.name: _readings(assumed[input.name], max(definition.repeats, 2), -1 if index % 2 else 1)
        for index, input in enumerate(definition.columns)
    }
    point = {"id": 0, "nominal": plain(nominal), "label": "", "direction": "", "conditions": conditions}
    return Setting.of(basis), point | {"readings": readings}, assumed


def _assumed(definition: Definition, input: Input, nominal: Decimal, units: dict[str, str]) -> Decimal:
    if input.default:
        return Decimal(input.default)
    if input.entered_as != "value":
        return Decimal("0.01")
    if input.difference or (input.source == "readings" and definition.kind == "material_measure"):
        return Decimal(0)
    if convertible(units[input.name], units[NOMINAL]):
        return convert(nominal, units[NOMINAL], units[input.name])
    return nominal if input.source == "readings" else Decimal(1)


def _step(value: Decimal) -> Decimal:
    return Decimal(significant((abs(value) or 100) * _SCATTER, 1))


def _span(value: Decimal, unit: str) -> dict[str, str]:
    return {"unit": unit, "low": plain(value), "high": plain(value), "resolution": plain(_step(value))}


def _readings(mean: Decimal, count: int, sign: int) -> list[Json]:
    offsets = [sign, -sign] * (count // 2) + [0] * (count % 2)
    return [{"text": plain(mean + offset * _step(mean)), "excluded": False} for offset in offsets]


def _standard(definition: Definition, role: str, assumed: dict[str, Decimal], units: dict[str, str]) -> Json:
    """A standard that has a value wherever this role's inputs look one up."""
    by_name = {input.name: input for input in definition.inputs}
    places = []
    for name in dict.fromkeys(input.at or NOMINAL for input in definition.inputs if input.role == role):
        if name in assumed:
            places.append((assumed[name], units[name]))
        elif ambient := by_name[name].ambient:
            places.append((convert(Decimal(_AMBIENT[ambient]), AMBIENT_UNITS[ambient], units[name]), units[name]))
        else:
            places.append((evaluate(by_name[name].value or "0", {NOMINAL: assumed[NOMINAL]}), units[name]))
    return {
        "id": role,
        "name": role,
        "number": "",
        "type": "",
        "form": "set",
        "correlated": True,
        "drift": "0.001 dB" if any(unit == "dBm" for _at, unit in places) else "0.005 % of reading",
        "values": [
            {"label": "", "nominal": plain(at), "value": plain(at), "U": plain(_step(at)), "k": "2", "unit": unit}
            for at, unit in places
        ],
        "ranges": [{"name": "", **_span(at, unit), "mpe": plain(_step(at))} for at, unit in places],
    }

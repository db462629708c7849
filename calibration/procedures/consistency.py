"""Whether a definition's parts fit together, and its model in the units of a range."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from accounts.rules import RULES_WITH_GUARD_BAND
from calibration.procedures.definition import AMBIENT_UNITS, NOMINAL, Definition
from calibration.procedures.temperatures import with_differences
from metrology import Refusal, compute
from metrology.expression import names, parse
from metrology.units import convertible, difference_unit, in_units

# A procedure for any quantity is tried in this unit.
ANY_UNIT = "V"


@dataclass(frozen=True)
class Equations:
    """The model and the indication, rewritten to take each input's number in its own unit."""

    model: str
    indication: str
    units: dict[str, str]
    result_unit: str


def equations(definition: Definition, range_unit: str) -> Equations:
    result_unit = difference_unit(definition.result_unit or range_unit).symbol
    for field, own in {"unit": definition.unit or range_unit, "result_unit": result_unit}.items():
        if not convertible(own, range_unit, difference=field == "result_unit"):
            detail = _("the procedure works in %(own)s, which does not convert to %(range)s")
            raise Refusal(field, detail % {"own": own, "range": range_unit})
    units = {NOMINAL: range_unit, **{input.name: definition.unit_of(input, range_unit) for input in definition.inputs}}

    def rewritten(differences: Collection[str]) -> tuple[str, str]:
        model = in_units(definition.model, units, result_unit, differences=differences)
        return model, in_units(
            definition.indication,
            units,
            range_unit,
            differences=differences,
            result_is_difference=False,
            field="indication",
        )

    model, indication = with_differences(definition, units, rewritten)
    return Equations(model, indication, units, result_unit)


def check(definition: Definition) -> None:
    """Raise a `Refusal` that names the first field at fault."""
    _check_inputs(definition)
    _check_equations(definition)
    _check_statistics(definition)
    _check_decision(definition)


def _check_inputs(definition: Definition) -> None:
    by_name = {input.name: input for input in definition.inputs}
    for index, input in enumerate(definition.inputs):
        path = f"inputs.{index}"
        if by_name[input.name] is not input:
            raise Refusal(f"{path}.name", _("two inputs are called %s") % input.name)
        partner, place = by_name.get(input.paired_with), by_name.get(input.at)
        if input.paired_with and (partner is input or partner not in definition.columns):
            raise Refusal(f"{path}.paired_with", _("name another input whose source is readings"))
        if partner and (partner.type_a != "scatter" or partner.pooled_sd):
            raise Refusal(f"{path}.paired_with", _("paired readings take their uncertainty from their own scatter"))
        if input.at and (not place or place.source in ("standard", "resolution")):
            raise Refusal(f"{path}.at", _("name an input whose source is readings, a condition or a constant"))
        if place and place.source == "readings" and input.source == "standard" and input.gives == "value":
            detail = _("the readings' scatter would be lost; take the correction, and add it to %s in the model")
            raise Refusal(f"{path}.gives", detail % place.name)
        if input.ambient and input.unit and not convertible(input.unit, AMBIENT_UNITS[input.ambient]):
            raise Refusal(f"{path}.unit", _("this must convert to %s") % AMBIENT_UNITS[input.ambient])
        if input.role:
            general = definition.unit or ANY_UNIT
            own, there = definition.unit_of(input, general), definition.unit_of(place, general) if place else general
            if not convertible(own, there, difference=input.is_difference):
                detail = _("this is in %(own)s but is looked up at a value in %(there)s; name an input in %(own)s here")
                raise Refusal(f"{path}.at", detail % {"own": own, "there": there})
    if not definition.columns:
        raise Refusal("inputs", _("at least one input must have readings as its source"))
    if not any(input.source == "standard" and input.gives in ("value", "correction") for input in definition.inputs):
        raise Refusal("inputs", _("a result is traceable only if an input takes a standard's value or correction"))


def _check_equations(definition: Definition) -> None:
    known = [NOMINAL, *(input.name for input in definition.inputs)]
    used = {field: names(parse(getattr(definition, field), field)) for field in ("model", "indication")}
    for field, needed in used.items():
        if strangers := sorted(needed - set(known)):
            detail = _("%(name)s is not an input; add it, or use one of %(known)s")
            raise Refusal(field, detail % {"name": strangers[0], "known": ", ".join(known)})
    places = {input.at for input in definition.inputs}
    for index, input in enumerate(definition.inputs):
        if input.name not in used["model"] and input.name not in places:
            raise Refusal(f"inputs.{index}.name", _("%s is not in the model; use it or remove it") % input.name)
    if definition.kind == "material_measure" and definition.indication != NOMINAL:
        raise Refusal("indication", _("the indication of a material measure is its nominal value; write nominal"))
    try:
        equations(definition, definition.unit or ANY_UNIT)
    except Refusal as refusal:
        if definition.unit:
            raise
        hint = _(" (The procedure names no unit, so it must suit any range, and was tried with one in %s.)") % ANY_UNIT
        raise Refusal(refusal.field, refusal.detail + hint) from None


def _check_statistics(definition: Definition) -> None:
    """The engine itself judges correlations and coverage, on a stand-in budget with the same inputs."""
    together = [set(group) for group in definition.pairings]
    for index, correlation in enumerate(definition.correlations):
        if any({correlation.a, correlation.b} <= group for group in together):
            raise Refusal(f"correlations.{index}", _("these two are paired, so their readings give r"))
    if together and definition.second_order:
        raise Refusal("second_order", _("second-order terms cannot be combined with paired readings"))
    stand_in = {
        "model": definition.inputs[0].name,
        "inputs": [{"name": input.name, "value": 0, "u": 1} for input in definition.inputs],
        "correlations": [correlation.model_dump() for correlation in definition.correlations],
        "coverage": definition.coverage.model_dump(exclude_defaults=True),
        "second_order": definition.second_order,
    }
    compute("budget", stand_in)
    if definition.curve and definition.kind == "material_measure":
        raise Refusal("curve", _("a material measure has no indication to correct, and so no curve"))


def _check_decision(definition: Definition) -> None:
    decision = definition.decision
    if decision.r and (decision.rule not in RULES_WITH_GUARD_BAND or not 0 <= Decimal(decision.r) <= 10):
        raise Refusal("decision.r", _("this is a multiple of U from 0 to 10, for guarded, four_zone and iso_14253"))
    if decision.minimum and (decision.rule != "probability" or not 0 < Decimal(decision.minimum) < 1):
        raise Refusal("decision.minimum", _("this is a probability between 0 and 1, for the probability rule"))
    if decision.q and (decision.rule == "none" or not 0 < Decimal(decision.q) <= 1000):
        raise Refusal("decision.q", _("this is a number above zero, usually 3, and needs a decision rule"))
    verification = definition.document == "verification"
    if verification and decision.rule == "none":
        raise Refusal("decision.rule", _("a verification needs a decision rule"))
    if verification != bool(definition.validity_months):
        raise Refusal("validity_months", _("a verification has a period of validity, and a calibration has none"))

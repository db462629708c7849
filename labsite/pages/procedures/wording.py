"""A definition's choices in the trade's words, for the editor and for the page that reads a procedure out."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.rules import RULES_WITH_GUARD_BAND, Rule
from calibration.procedures.definition import AMBIENT_UNITS, Definition, Input, Limits

KINDS = {"indicating": _("An indicating instrument"), "material_measure": _("A material measure")}
DOCUMENTS = {"calibration": _("A calibration certificate"), "verification": _("A verification, or a rejection")}
SOURCES = {
    "readings": _("Readings"),
    "standard": _("Standard"),
    "resolution": _("Resolution"),
    "condition": _("Condition"),
    "constant": _("Constant"),
}
TYPE_A = {
    "scatter": _("From their scatter"),
    "pooled": _("From a pooled deviation"),
    "if_repeated": _("From their scatter, if repeated"),
}
GIVES = {
    "value": _("Its certified value"),
    "correction": _("Its certified correction"),
    "drift": _("The limit of its drift"),
    "mpe": _("Its data sheet’s MPE"),
}
PER = {"session": _("Once a session"), "point": _("At each point")}
AMBIENT = {"temperature": _("Temperature"), "humidity": _("Humidity"), "pressure": _("Air pressure")}
ENTERED_AS = {"value": _("Its value"), "u": _("Its standard uncertainty"), "half_width": _("Its half-width")}
SPREADS = {"u": _("A standard uncertainty u"), "U": _("An expanded uncertainty U"), "half_width": _("A half-width")}
SHAPES = {
    "rectangular": _("Rectangular"),
    "triangular": _("Triangular"),
    "arcsine": _("Arcsine"),
    "trapezoidal": _("Trapezoidal"),
}
COVERAGE_METHODS = {
    "student": _("Student’s t"),
    "dominant": _("Dominant contribution"),
    "monte_carlo": _("Monte Carlo"),
}
CURVE_METHODS = {
    "ols": _("Ordinary least squares"),
    "wls": _("Weighted least squares"),
    "gls": _("Generalised least squares"),
}


def describe(input: Input) -> str:
    """All that the definition says about an input, beyond its name, source and unit."""
    parts = _origin(input)
    if input.at:
        parts.append(gettext("looked up at %s") % input.at)
    if input.u:
        parts.append(f"u = {input.u}")
    if input.U:
        parts.append(f"U = {input.U} (k = {input.k})")
    if input.half_width:
        parts.append(gettext("half-width %s") % input.half_width)
    if input.half_width or input.entered_as == "half_width" or input.gives in ("drift", "mpe"):
        parts.append(
            SHAPES[input.distribution or "rectangular"].lower() + (f", β = {input.beta}" if input.beta else "")
        )
    if input.dof:
        parts.append(gettext("%s degrees of freedom") % input.dof)
    if input.difference:
        parts.append(gettext("a difference"))
    if input.shared:
        parts.append(gettext("the same error at all points"))
    return "; ".join(parts)


def settings(definition: Definition) -> list[tuple[str, str]]:
    """Everything but the model and its inputs, as terms and their descriptions."""
    points = "; ".join(definition.points) or gettext("The standard’s values")
    curve, months = definition.curve, definition.validity_months
    described = [
        (gettext("For"), str(KINDS[definition.kind])),
        (gettext("Ends in"), str(DOCUMENTS[definition.document])),
        (gettext("Valid for"), gettext("%d months") % months if months else ""),
        (gettext("Points"), points + (gettext(", rising and falling") if definition.falling else "")),
        (gettext("Repeats"), str(definition.repeats)),
        *(
            (str(AMBIENT[name]), _limits(limits, AMBIENT_UNITS[name]))
            for name, limits in definition.environment.items()
        ),
        (gettext("Coverage"), _coverage(definition)),
        (gettext("Decision rule"), _decision(definition)),
        (
            gettext("Curve"),
            gettext("%(method)s, degree %(degree)d") % {"method": CURVE_METHODS[curve.method], "degree": curve.degree}
            if curve
            else gettext("None"),
        ),
    ]
    return [(term, text) for term, text in described if text]


def _origin(input: Input) -> list[str]:
    if input.source == "readings":
        pooled = [gettext("pooled deviation %s") % input.pooled_sd] if input.pooled_sd else []
        paired = [gettext("read together with %s") % input.paired_with] if input.paired_with else []
        return [gettext("Type A, %s") % TYPE_A[input.type_a].lower(), *pooled, *paired]
    if input.source == "standard":
        return [gettext("%(gives)s, in the role “%(role)s”") % {"gives": GIVES[input.gives], "role": input.role}]
    if input.source == "resolution":
        whose = gettext("Of the standard in the role “%s”") % input.role if input.role else gettext("Of the instrument")
        return [whose, *([gettext("a whole interval as half-width")] if input.whole_interval else [])]
    if input.source == "constant":
        return [gettext("Value %s") % (input.value or "0")]
    if input.ambient:
        return [gettext("The session’s ambient %s") % AMBIENT[input.ambient].lower()]
    entered = {"what": ENTERED_AS[input.entered_as], "when": PER[input.per].lower()}
    default = [gettext("by default %s") % input.default] if input.default else []
    value = [gettext("value %s") % input.value] if input.value else []
    return [gettext("%(what)s is entered %(when)s") % entered, *default, *value]


def _limits(limits: Limits, unit: str) -> str:
    if limits.low and limits.high:
        return f"{limits.low} … {limits.high} {unit}"
    return f"≥ {limits.low} {unit}" if limits.low else f"≤ {limits.high} {unit}" if limits.high else ""


def _coverage(definition: Definition) -> str:
    coverage = definition.coverage
    method = COVERAGE_METHODS[coverage.method or "student"]
    text = f"k = {coverage.k}" if coverage.k else f"p = {coverage.p or '0.9545'}, {method}"
    return text + (gettext(", with second-order terms") if definition.second_order else "")


def _decision(definition: Definition) -> str:
    decision = definition.decision
    parts = [str(Rule(decision.rule).label)]
    if decision.rule in RULES_WITH_GUARD_BAND:
        parts.append(gettext("guard band %s × U") % (decision.r or "1"))
    if decision.minimum:
        parts.append(gettext("at least %s") % decision.minimum)
    if decision.q:
        parts.append(f"U ≤ MPE/{decision.q}")
    if decision.fixed:
        parts.append(gettext("no other may be agreed"))
    return "; ".join(parts)

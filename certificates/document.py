"""What a certificate's pages show, from its snapshot alone."""

from decimal import Decimal

from django.utils.translation import gettext as _

from calibration import charts, tables, wording
from calibration.evaluation.setting import Json
from calibration.models import Section
from calibration.procedures.definition import Definition
from certificates.models import Certificate
from certificates.rendering import render_pdf
from metrology.rounding import significant
from metrology.units import unit

_COVARIANCE_DIGITS = 6


def certificate_pdf(snapshot: Json) -> bytes:
    return render_pdf("pdf/certificate.html", document(snapshot))


def document(snapshot: Json) -> Json:
    has_phases = any(section["phase"] == Section.Phase.AS_LEFT for section in snapshot["sections"])
    sections = [_section(section, has_phases, snapshot["marks_scope"]) for section in snapshot["sections"]]
    points = [point for section in sections for point in section["result"]["points"]]
    standards = {facts["id"]: facts for section in sections for facts in section["basis"]["standards"].values()}
    procedures = {(each["code"], each["version"]): each for each in (s["basis"]["procedure"] for s in sections)}
    return {
        "certificate": snapshot,
        "title": Certificate.Kind(snapshot["kind"]).label,
        "number": snapshot["number"] or _("DRAFT"),
        "sections": sections,
        "standards": list(standards.values()),
        "procedures": list(procedures.values()),
        "coverage": wording.coverage_text(points),
        "has_floor": any(point["raised_to_floor"] for point in points),
        "judged": [section for section in sections if section["result"]["rule"]],
        "rules": list({str(section["rule"]): section["rule"] for section in sections if section["rule"]}.values()),
        "has_phases": has_phases,
    }


def _section(section: Json, has_phases: bool, marks_scope: bool) -> Json:
    basis, result, fit = section["basis"], section["result"], section["fit"]
    phase = Section.Phase(section["phase"]).label
    rule, guidance = result["rule"], result["guidance"]
    return section | {
        "title": f"{basis['range']['name']}, {phase.lower()}" if has_phases else basis["range"]["name"],
        "unit": unit(result["unit"]).printed,
        "result_unit": unit(result["result_unit"]).printed,
        "table": tables.result_table(basis, result),
        "marks_scope": marks_scope and not all(point["in_scope"] for point in result["points"]),
        "checks": [(check, basis["checks"][check]) for check in basis["procedure"]["definition"].get("checks", [])],
        "definition": wording.definition(basis),
        "conditions": _conditions(basis),
        "chart": charts.deviation_chart(result) if len(result["points"]) > 2 and not fit else "",
        "rule": rule and {"name": wording.rule_name(rule), "text": wording.rule_text(rule)},
        "curve": fit
        and {
            "formula": wording.curve_formula(result, fit),
            "chart": charts.curve_chart(result, fit),
            "table": tables.curve_table(result, fit),
            "method": Section.CurveMethod(fit["method"]).label,
            "covariance": [
                [wording.scientific(Decimal(significant(entry, _COVARIANCE_DIGITS))) for entry in row]
                for row in fit["calculation"]["answer"]["covariance"]
            ],
        },
        "guidance": guidance
        and {
            "advice": wording.advice_text(guidance),
            "table": tables.guidance_table(result),
            "statement": guidance["chosen"] and wording.statement_text(result, guidance["chosen"]),
        },
    }


def _conditions(basis: Json) -> list[Json]:
    """The values that were entered for the section. Those that are the size of an uncertainty belong to the budget."""
    definition = Definition.model_validate(basis["procedure"]["definition"])
    return [
        {
            "title": input.label,
            "value": basis["conditions"].get(input.name) or input.default,
            "unit": definition.unit_of(input, basis["range"]["unit"]),
        }
        for input in definition.conditions("session")
        if input.entered_as == "value"
    ]

"""What a certificate's pages show, from its snapshot alone."""

from decimal import Decimal

from django.utils.translation import gettext as _

from calibration import charts, tables, wording
from calibration.evaluation.setting import Json
from calibration.models import Section
from calibration.procedures.definition import Definition
from certificates.models import Certificate
from certificates.qr import qr_code
from certificates.rendering import render_html
from metrology.rounding import significant
from metrology.units import unit

_COVARIANCE_DIGITS = 6


def certificate_html(snapshot: Json, *, with_charts: bool = True) -> str:
    mark, address = snapshot["look"]["decimal_mark"], snapshot["verify_url"]
    context = document(snapshot, mark, with_charts=with_charts) | {"qr": address and qr_code(address)}
    return render_html("pdf/certificate.html", context, mark)


def document(snapshot: Json, mark: str = ".", *, with_charts: bool = True) -> Json:
    has_phases = any(section["phase"] == Section.Phase.AS_LEFT for section in snapshot["sections"])
    sections = [
        _section(section, has_phases, snapshot["marks_scope"], mark, with_charts) for section in snapshot["sections"]
    ]
    points = [point for section in sections for point in section["result"]["points"]]
    procedures = {(each["code"], each["version"]): each for each in (s["basis"]["procedure"] for s in sections)}
    return {
        "certificate": snapshot,
        "title": Certificate.Kind(snapshot["kind"]).label,
        "number": snapshot["number"] or _("DRAFT"),
        "sections": sections,
        "procedures": list(procedures.values()),
        "coverage": wording.coverage_text(points, mark),
        "has_floor": any(point["raised_to_floor"] for point in points),
        "judged": [section for section in sections if section["result"]["rule"]],
        "rules": list({str(section["rule"]): section["rule"] for section in sections if section["rule"]}.values()),
        "has_phases": has_phases,
        "chain": snapshot["chain"],
    }


def _section(section: Json, has_phases: bool, marks_scope: bool, mark: str, with_charts: bool) -> Json:
    basis, result, fit = section["basis"], section["result"], section["fit"]
    phase = Section.Phase(section["phase"]).label
    rule, guidance = result["rule"], result["guidance"]
    # A curve's chart shows the points too, but not the limits.
    is_charted = with_charts and len(result["points"]) > 2 and (rule or not fit)
    return section | {
        "title": f"{basis['range']['name']}, {phase.lower()}" if has_phases else basis["range"]["name"],
        "unit": unit(result["unit"]).printed,
        "result_unit": unit(result["result_unit"]).printed,
        "table": tables.result_table(basis, result),
        "marks_scope": marks_scope and not all(point["in_scope"] for point in result["points"]),
        "checks": [(check, basis["checks"][check]) for check in basis["procedure"]["definition"].get("checks", [])],
        "definition": wording.definition(basis),
        "conditions": conditions(basis),
        "chart": charts.deviation_chart(result, decimal_mark=mark) if is_charted else "",
        "rule": rule and {"name": wording.rule_name(rule), "text": wording.rule_text(rule, mark)},
        "curve": fit
        and {
            "formula": wording.curve_formula(result, fit, mark),
            "chart": charts.curve_chart(result, fit, decimal_mark=mark) if with_charts else "",
            "table": tables.curve_table(result, fit),
            "method": Section.CurveMethod(fit["method"]).label,
            "covariance": [
                [wording.scientific(Decimal(significant(entry, _COVARIANCE_DIGITS)), mark) for entry in row]
                for row in fit["calculation"]["answer"]["covariance"]
            ],
        },
        "guidance": guidance
        and {
            "advice": wording.advice_text(guidance),
            "table": tables.guidance_table(result),
            "statement": guidance["chosen"] and wording.statement_text(result, guidance["chosen"], mark),
        },
    }


def conditions(basis: Json) -> list[Json]:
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

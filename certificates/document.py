"""What a certificate shows, in its PDF and on its page, from its snapshot alone."""

from dataclasses import replace

from django.utils.translation import gettext as _

from calibration import charts, tables, use_wording, wording
from calibration.evaluation.setting import Json
from calibration.models import Section
from certificates import annex, statements
from certificates.models import Certificate
from certificates.qr import qr_code
from certificates.rendering import render_html
from certificates.sections import conditions, point_conditions, titles, verdict_as_found, was_adjusted
from metrology.rounding import plain
from metrology.units import unit


def certificate_html(snapshot: Json, *, with_charts: bool = True) -> str:
    mark, address = snapshot["look"]["decimal_mark"], snapshot["verify_url"]
    context: Json = document(snapshot, mark, with_charts=with_charts) | {"qr": address and qr_code(address)}
    for section in context["sections"] if snapshot["annex"] else ():
        section["budgets"] = annex.budgets(section["result"])
        if section["fit"]:
            centre, matrix = annex.covariance(section["fit"])
            section["covariance"] = [[wording.scientific(entry, mark) for entry in row] for row in matrix]
            section["shift"] = (
                f"{'−' if centre > 0 else '+'} {wording.figure(plain(abs(centre)), mark)}" if centre else ""
            )
    return render_html("pdf/certificate.html", context, mark)


def document(snapshot: Json, mark: str = ".", *, with_charts: bool = True) -> Json:
    sections: list[Json] = [
        _section(snapshot, section, mark, with_charts) | {"title": title}
        for section, title in zip(snapshot["sections"], titles(snapshot["sections"]), strict=True)
    ]
    procedures = {(each["code"], each["version"]): each for each in (s["basis"]["procedure"] for s in sections)}
    return {
        "certificate": snapshot,
        "title": Certificate.Kind(snapshot["kind"]).label,
        "number": snapshot["number"] or _("DRAFT"),
        "sections": sections,
        "procedures": list(procedures.values()),
        "on_uncertainty": statements.on_uncertainty(sections, mark),
        "on_conformity": statements.on_conformity(sections),
        "judged": [section for section in sections if section["result"]["rule"]],
        "rules": list({str(section["rule"]): section["rule"] for section in sections if section["rule"]}.values()),
        "has_phases": any(section["phase"] == Section.Phase.AS_LEFT for section in sections),
        "verdict_as_found": verdict_as_found(snapshot["sections"]),
        "marks_scope": any(section["marks_scope"] for section in sections),
        "chain": snapshot["chain"],
    }


def _section(snapshot: Json, section: Json, mark: str, with_charts: bool) -> Json:
    basis, result, fit = section["basis"], section["result"], section["fit"]
    rule, adjusted = result["rule"], was_adjusted(snapshot["sections"], section)
    guidance = None if adjusted else result["guidance"]
    # A curve's chart shows the points too, but not the limits.
    is_charted = with_charts and len(result["points"]) > 2 and (rule or not fit)
    rows = [*result["points"], *(fit["table"] if fit else ())]
    return section | {
        "unit": unit(result["unit"]).printed,
        "result_unit": unit(result["result_unit"]).printed,
        "table": _result_table(basis, result),
        "was_adjusted": adjusted,
        "marks_scope": snapshot["marks_scope"] and not all(row["in_scope"] for row in rows),
        "checks": [(check, basis["checks"][check]) for check in basis["procedure"]["definition"].get("checks", [])],
        "definition": wording.definition(basis),
        "conditions": conditions(basis),
        "chart": charts.deviation_chart(result, decimal_mark=mark) if is_charted else "",
        "rule": rule and {"name": wording.rule_name(rule), "text": wording.rule_text(rule, mark)},
        "curve": fit
        and {
            "lead": use_wording.curve_lead(result, fit, mark),
            "formula": wording.curve_formula(result, fit, mark),
            "chart": charts.curve_chart(result, fit, decimal_mark=mark) if with_charts else "",
            "table": tables.curve_table(result, fit),
            "notes": use_wording.curve_notes(fit, mark),
            "warnings": use_wording.curve_warnings(fit, was_adjusted=adjusted),
        },
        "guidance": guidance
        and {
            "text": use_wording.guidance_text(result, mark, has_curve=bool(fit)),
            "table": tables.guidance_table(result),
        },
    }


def _result_table(basis: Json, result: Json) -> tables.Table:
    """With the conditions of each point after its nominal value and label."""
    table = tables.result_table(basis, result)
    for condition in reversed(point_conditions(basis)):
        at = sum(column.name in ("nominal", "label") for column in table.columns)
        symbol = "" if condition["unit"] == "1" else unit(condition["unit"]).printed
        places = max(len(value.partition(".")[2]) for value in condition["values"])
        column = replace(table.columns[0], name="condition", title=condition["title"], unit=symbol, places=places)
        table.columns.insert(at, column)
        for row, value in zip(table.rows, condition["values"], strict=True):
            row.cells.insert(at, (column, value))
    return table

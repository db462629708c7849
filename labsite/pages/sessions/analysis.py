"""What follows from a section's points together: chart, curve and guidance. It is loaded apart from the grid."""

from decimal import Decimal

from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import STAFF
from calibration import charts, tables, wording
from calibration.evaluation.setting import Json
from calibration.models import Section
from calibration.selectors.sessions import earlier_sections, matching_points
from calibration.services.results import FIT_TASK
from calibration.use_wording import guidance_text
from jobs.selectors import latest_job
from labsite.pages.guards import Request, allowed
from labsite.pages.sessions.lookup import may_change_work, section_as_stored
from labsite.pages.sessions.versions import showing
from metrology.rounding import significant

EARLIER_SHOWN = 4


@allowed(STAFF)
def show(request: Request, pk: int) -> HttpResponse:
    """With `?curve`, the curve alone, for a page that is waiting for the worker."""
    section = section_as_stored(request, pk)
    context = {
        "section": section,
        "editable": may_change_work(request.user, section.session),
        "job": latest_job(FIT_TASK, pk) if section.wants_fit and not section.has_current_fit else None,
        "curve": _curve(section) if section.has_current_fit and "refusal" not in section.fit else None,
    }
    if "curve" in request.GET:
        return showing(section.session.version, render(request, "sessions/_curve.html", context))
    guidance = _guidance(section) if section.result["guidance"] else None
    context |= {"chart": charts.deviation_chart(section.result), "guidance": guidance}
    return showing(section.session.version, render(request, "sessions/_analysis.html", context))


def _curve(section: Section) -> Json:
    result, fit = section.result, section.fit
    answer = fit["calculation"]["answer"]
    return {
        "formula": wording.curve_formula(result, fit),
        "chart": charts.curve_chart(result, fit),
        "residual_chart": charts.residual_chart(result, fit),
        "table": tables.curve_table(result, fit),
        "residuals": list(zip(result["points"], fit["residuals"], strict=True)),
        "coefficients": [
            [wording.scientific(Decimal(significant(figure, digits))) for figure, digits in ((a, 5), (u, 3))]
            for a, u in zip(answer["coefficients"], answer["u_coefficients"], strict=True)
        ],
    }


def _guidance(section: Section) -> Json:
    result, guidance = section.result, section.result["guidance"]
    earlier = [(each.session, matching_points(section, each)) for each in earlier_sections(section)[:EARLIER_SHOWN]]
    return {
        "text": guidance_text(result, has_curve=section.curve_degree is not None),
        "table": tables.guidance_table(result),
        "statements": [
            {"name": name, "label": Section.Statement(name).label, "text": wording.statement_text(result, name), **each}
            for name, each in guidance["statements"].items()
        ],
        "earlier": [session for session, _points in earlier],
        "history": [(point, [points.get(point["id"]) for _session, points in earlier]) for point in result["points"]],
    }

"""Findings that block."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from calibration.evaluation.section import problems
from calibration.evaluation.setting import Json
from calibration.findings.finding import Finding, about
from calibration.models import Section, Session
from calibration.procedures.definition import AMBIENT_UNITS
from calibration.selectors.sessions import live_sections


def obstacles(session: Session) -> list[Finding]:
    """What keeps a session from being submitted. `field` is a path of ids: `sections.7.points.31.readings.x.2`."""
    sections = list(live_sections(session))
    found = [finding for section in sections for finding in _problems(section)]
    documents = {section.procedure.parsed.document for section in sections}
    if session.keeps_results and session.amends and session.performed_on != session.amends.performed_on:
        # Release 0.1.0 could let this through, and such an amendment may still be open.
        text = _("An amendment of the wording cannot move the day of the work. Cancel it, and start another.")
        found.append(_of_the_session("performed_on", text))
    if not sections:
        found.append(_of_the_session("sections", _("Add a section: a range, a procedure and a standard.")))
    elif len(documents) > 1:
        text = _("A verification and a calibration end in different documents. Give each a session of its own.")
        found.append(_of_the_session("sections", text))
    elif documents == {"verification"} and session.verdict == "pass" and not session.mark_number:
        found.append(_of_the_session("mark_number", _("Enter the number of the verification mark.")))
    elif documents == {"verification"} and session.verdict not in ("", "pass", "fail"):
        text = _("U is too large to decide this verification. Repeat the test with a better standard.")
        found.append(Finding(code="undecided_verification", text=text, blocks=True, field="sections"))
    return found


def unfinished_work(session: Session) -> Iterator[Finding]:
    """What keeps it from being approved until a worker has finished."""
    sections = list(live_sections(session))
    for section in sections:
        if section.wants_fit and not section.has_current_fit:
            yield about(section, "fit_pending", _("The curve is still being fitted."), blocks=True)
    if session.state == Session.State.SUBMITTED and not all(section.has_current_simulation for section in sections):
        yield Finding(code="simulation_pending", text=_("The Monte Carlo check has not finished yet."), blocks=True)


def _of_the_session(field: str, text: str) -> Finding:
    return Finding(code="problem", text=text, blocks=True, field=field)


def _problems(section: Section) -> Iterator[Finding]:
    points = {point["id"]: point for point in section.result["points"]}
    missing: list[Json] = []
    for problem in problems(section.result):
        if problem.get("missing"):
            missing.append(problem)
        else:
            at = [points[problem["point"]]] if "point" in problem else []
            yield about(section, "problem", problem["detail"], at, blocks=True, field=_path(section, problem))
    if missing:
        at = [points[id] for id in dict.fromkeys(problem["point"] for problem in missing)]
        text = _("Readings are missing (%d). Enter them, exclude them with a reason, or lower the number of readings.")
        yield about(section, "problem", text % len(missing), at, blocks=True, field=_path(section, missing[0]))
    if section.has_current_fit and "refusal" in section.fit:
        text = _("The curve cannot be fitted: %s.") % section.fit["refusal"]
        yield about(section, "fit_refused", text, blocks=True, field=f"sections.{section.pk}.curve_degree")


def _path(section: Section, problem: Json) -> str:
    if problem["field"] in AMBIENT_UNITS:
        return str(problem["field"])
    point = f"points.{problem['point']}." if "point" in problem else ""
    return f"sections.{section.pk}.{point}{problem['field'].replace('point_conditions', 'conditions')}"

"""What workers do. Each stores its result only if the basis that it started from still holds."""

from accounts.access import BENCH, require
from accounts.models import User
from calibration.evaluation.curve import fit_curve
from calibration.models import Section, Session
from calibration.selectors.sessions import live_sections
from calibration.services.results import FIT_TASK, SIMULATION_TASK
from jobs.services import Progress, enqueue
from metrology import Refusal
from metrology.budget import review_check


def fit_section(section_id: int, progress: Progress) -> None:
    section = Section.objects.filter(pk=section_id).first()
    if section is None or not section.wants_fit or section.has_current_fit:
        return
    progress(5)
    try:
        fit = fit_curve(section.basis, section.result, progress)
    except Refusal as refusal:
        fit = {"refusal": refusal.detail}
    unchanged = Section.objects.filter(pk=section_id, digest=section.digest)
    unchanged.exclude(session__state=Session.State.APPROVED).update(fit=fit | {"digest": section.digest})


def simulate_session(session_id: int, progress: Progress) -> None:
    """Check every budget by Monte Carlo."""
    sections = [each for each in live_sections(Session(pk=session_id)) if not each.has_current_simulation]
    total, done = sum(len(section.result["points"]) for section in sections), 0
    for section in sections:
        reviews = {}
        for point in section.result["points"]:
            if "calculations" in point:
                reviews[str(point["id"])] = review_check(point["calculations"][0]["request"])
            done += 1
            if done % 5 == 0:
                progress(100 * done // total)
        unchanged = Section.objects.filter(pk=section.pk, digest=section.digest)
        simulation = {"digest": section.digest, "points": reviews}
        unchanged.exclude(session__state=Session.State.APPROVED).update(simulation=simulation)


def retry_background_work(*, actor: User, session: Session) -> None:
    """Queue again whatever is not finished, after a job has failed for good."""
    require(actor, BENCH)
    sections = list(live_sections(session)) if session.is_open else []
    for section in sections:
        if section.wants_fit and not section.has_current_fit:
            enqueue(FIT_TASK, section.pk)
    if session.state == Session.State.SUBMITTED and not all(each.has_current_simulation for each in sections):
        enqueue(SIMULATION_TASK, session.pk)

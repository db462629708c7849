"""Keeps a session's stored results equal to what its records give, until it is approved."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import BENCH, require
from accounts.errors import Conflict, Stale
from accounts.models import Lab, User
from accounts.selectors import the_lab
from audit.services import record_event
from calibration.basis import digest, entered_points, section_basis, session_header
from calibration.evaluation.section import evaluate_section
from calibration.evaluation.setting import Json
from calibration.models import Point, Procedure, Section, Session
from calibration.procedures.definition import Definition, Input
from calibration.selectors.sessions import final_sections, live_sections
from jobs.services import enqueue
from metrology.conformity import worst

FIT_TASK = "calibration.fit_curve"
SIMULATION_TASK = "calibration.simulate_budgets"


@contextmanager
def editing(actor: User, session: Session, version: int | None = None) -> Iterator[Session]:
    """One transaction around a change to a draft. It gives the locked session, and recomputes it afterwards.

    What others changed meanwhile is caught up with first, so that it is not taken for the caller's own change.
    """
    with transaction.atomic():
        session = _draft(actor, session, version)
        catch_up(session)
        kept = _bases(session) if session.keeps_results else None
        yield session
        session.refresh_from_db()
        if kept is not None and kept != _bases(session):
            raise _results_are_kept()
        _recompute(session, the_lab())
        session.version += 1
        session.save()


def open_for_entry(actor: User, session: Session, version: int | None = None) -> Session:
    """The locked draft, for a transaction that changes only points and readings and ends with `recompute_points`."""
    session = _draft(actor, session, version)
    if session.keeps_results:
        raise _results_are_kept()
    return session


def recompute_points(session: Session, changed: Collection[Point]) -> dict[int, Section]:
    """Evaluates the `changed` points against the rest of their section's stored basis. Gives the live sections.

    Not gathering standards, MPE and scope again keeps the grid quick. A change to those is caught up with whenever
    the session is shown, submitted or approved.
    """
    sections = live_sections(session).defer("simulation").in_bulk()
    for section in sections.values():
        section.session = session
        if own := [point.pk for point in changed if point.section_id == section.pk]:
            _evaluate(section, section.basis | {"points": entered_points(section, own)})
    session.verdict, session.version = _verdict(sections.values()), session.version + 1
    session.save(update_fields=["verdict", "version"])
    return sections


def bring_up_to_date(session: Session) -> Session:
    """The session, recomputed if a procedure, standard, MPE, rule or scope has changed. Call it before showing one."""
    session = Session.objects.select_related("instrument__type", "instrument__owner").get(pk=session.pk)
    if not session.is_open or not _is_behind(session, the_lab()):
        return session
    with transaction.atomic():
        session = locked(session)
        catch_up(session)
    return session


def locked(session: Session, *states: Session.State) -> Session:
    sessions = Session.objects.select_for_update(of=["self"]).select_related("instrument__type", "instrument__owner")
    session = sessions.get(pk=session.pk)
    if states and session.state not in states:
        names = {"number": session.number, "state": session.get_state_display().lower()}
        if session.state == Session.State.SUBMITTED:
            raise Conflict(_("Session %(number)s is in review. It must be returned first.") % names)
        raise Conflict(_("This cannot be done, because the state of session %(number)s is “%(state)s”.") % names)
    return session


def check_version(session: Session, version: int | None) -> None:
    if version is not None and version != session.version:
        raise Stale(_("Session %s has changed since you saw it. Look at it again.") % session.number)


def catch_up(session: Session) -> None:
    """For a locked session. The new version number makes a reviewer look again before approving."""
    if not session.is_open:
        return
    for section in live_sections(session).filter(procedure__state=Procedure.State.RETIRED).defer(*Section.COMPUTED):
        if successor := _successor(session, section):
            Section.objects.filter(pk=section.pk).update(procedure=successor)
    if causes := _recompute(session, the_lab()):
        session.version += 1
        session.recomputed = {"at": timezone.now().isoformat(), "causes": causes}
        session.save()
        record_event(actor=None, action="recomputed", about=session, reason=", ".join(causes))
        if session.state == Session.State.SUBMITTED:
            enqueue(SIMULATION_TASK, session.pk)


def can_move(section: Section, procedure: Procedure) -> bool:
    """Whether all that has been entered means the same under another procedure."""
    old, new, unit = section.procedure.parsed, procedure.parsed, section.range.unit

    def meaning(definition: Definition, input: Input) -> tuple[object, ...]:
        way = (input.source, input.entered_as, input.per, input.ambient, input.difference)
        return input.name, definition.unit_of(input, unit), *way

    kept, names = {meaning(new, input) for input in new.inputs}, {input.name for input in new.inputs}
    entered = {*section.conditions, *section.pooled}
    for column, conditions in section.points.values_list("readings__column", "conditions").distinct():
        entered |= {column, *conditions} - {None}
    at_stake = [each for each in old.inputs if each.name in entered and (each in old.columns or each.name in names)]
    return (old.kind == new.kind or not entered) and all(meaning(old, input) in kept for input in at_stake)


def _draft(actor: User, session: Session, version: int | None) -> Session:
    require(actor, BENCH)
    session = locked(session, Session.State.DRAFT)
    check_version(session, version)
    return session


def _results_are_kept() -> Conflict:
    return Conflict(_("This amendment keeps the results. To change them, cancel it and start one that recomputes."))


def _successor(session: Session, section: Section) -> Procedure | None:
    """An amendment stays with the version under which the work was done."""
    if session.state != Session.State.DRAFT or section.procedure.state != Procedure.State.RETIRED or session.amends_id:
        return None
    current = Procedure.objects.filter(code=section.procedure.code, state=Procedure.State.APPROVED).first()
    return current if current and can_move(section, current) else None


def _bases(session: Session) -> list[tuple[str, Json]]:
    lab = the_lab()
    return [(section.phase, section_basis(session, section, lab)) for section in live_sections(session)]


def _basis(session: Session, section: Section, lab: Lab) -> Json:
    return section.basis if session.keeps_results else section_basis(session, section, lab)


def _is_behind(session: Session, lab: Lab) -> bool:
    return session.header != session_header(session, lab) or any(
        section.basis != _basis(session, section, lab) or _successor(session, section)
        for section in live_sections(session)
    )


def _recompute(session: Session, lab: Lab) -> list[str]:
    """Saves the sections and sets the session's own figures. Returns what had changed, in words."""
    header = session_header(session, lab)
    causes = [] if header == session.header else [_("the details of the lab, the customer or the instrument")]
    sections = list(live_sections(session))
    for section in sections:
        basis = _basis(session, section, lab)
        causes += _causes(section.basis, basis)
        _evaluate(section, basis)
    session.header, session.verdict = header, _verdict(sections)
    return list(dict.fromkeys(causes))


def _evaluate(section: Section, basis: Json) -> None:
    if basis == section.basis:
        return
    section.result = evaluate_section(basis, section.basis, section.result)
    if basis["standards"] != section.basis.get("standards"):
        for role, facts in basis["standards"].items():
            section.standards.filter(role=role).update(certificate=facts.get("id"))
    section.basis, section.digest = basis, digest(basis)
    section.save(update_fields=["basis", "digest", "result"])
    if section.wants_fit:
        enqueue(FIT_TASK, section.pk)


def _verdict(sections: Iterable[Section]) -> str:
    verdicts = [section.result["verdict"] for section in final_sections(sections) if section.result["rule"]]
    return worst(verdicts) if verdicts and all(verdicts) else ""


def _causes(old: Json, new: Json) -> list[str]:
    words = {
        "procedure": _("the procedure"),
        "standards": _("a standard or its certificate"),
        "range": _("the range or its MPE"),
        "rule": _("the decision rule"),
        "scope": _("the accredited scope"),
        "round_up": _("the lab's rounding policy"),
        "software": _("the version of Etalon"),
    }
    changed = {key for key in new if old.get(key) != new[key]} - {"points"}
    return [words.get(key, _("its records")) for key in sorted(changed)]

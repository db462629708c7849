"""Keeps a session's stored results equal to what its records give, until it is approved.

Evaluating a large session takes seconds, and SQLite has one write lock for the whole lab. So a change only notes that
its session awaits results. They are computed once it has committed, with no lock held, and are stored if the session
is still at the version that was read. After a crash in between, whoever looks at the session next computes them.
"""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.selectors import the_lab
from audit.services import record_event
from calibration.basis import digest, entered_points, section_basis, session_header
from calibration.evaluation.section import evaluate_section
from calibration.evaluation.setting import Json
from calibration.models import Point, Section, Session
from calibration.selectors.sessions import final_sections, unskipped_sections
from calibration.services.locking import check_version, locked
from calibration.services.succession import successor
from jobs.services import enqueue
from metrology.conformity import worst

FIT_TASK = "calibration.fit_curve"
SIMULATION_TASK = "calibration.simulate_budgets"
# After so many evaluations that another change overtook, the next holds the lock. Each builds on the one before.
_MOST_ROUNDS = 5


@dataclass
class Results:
    """A session as it was read, with the header and sections that its records give."""

    session: Session
    header: Json
    sections: dict[int, Section]
    # Ids of the sections that differ from their rows: at all, and in more than their points.
    changed: set[int] = field(default_factory=set)
    set_up_anew: set[int] = field(default_factory=set)
    # What changed outside the session, in words.
    causes: list[str] = field(default_factory=list)

    @property
    def is_stored(self) -> bool:
        return not (self.session.awaits_results or self.changed or self.causes)


@dataclass
class Change:
    """To a session; with `points`, to those points and their readings alone. `results` follow once it has committed."""

    session: Session
    points: set[int] | None = None
    results: Results = field(init=False)


_changes: ContextVar[list[Change] | None] = ContextVar("changes that await results", default=None)


@contextmanager
def results_afterwards() -> Iterator[list[Change]]:
    """The changes that are added to this list are evaluated as the outermost such block ends.

    Put it around any transaction that changes sessions, or they are evaluated inside that transaction.
    """
    if (changes := _changes.get()) is not None:
        yield changes
        return
    changes = []
    token = _changes.set(changes)
    try:
        yield changes
    finally:
        _changes.reset(token)
    for change in changes:
        session = change.session
        change.results = current_results(session) if change.points is None else _of_points(session, change.points)
        for name in ("header", "verdict", "version", "recomputed", "awaits_results"):
            setattr(session, name, getattr(change.results.session, name))


def bring_up_to_date(session: Session) -> Session:
    """The session, recomputed if a procedure, standard, MPE, rule or scope has changed. Call it before showing one."""
    return current_results(session).session


def current_results(session: Session, earlier: Results | None = None) -> Results:
    """Stored, and up to date. `earlier` spares evaluating the points that it has already."""
    for _round in range(_MOST_ROUNDS):
        earlier = _gather(
            Session.objects.select_related("instrument__type", "instrument__owner").get(pk=session.pk), earlier
        )
        if _store(earlier):
            return earlier
    with transaction.atomic():
        results = _gather(locked(session), earlier)
        _store(results)
    return results


def catch_up(session: Session) -> None:
    """For a locked session that was brought up to date just before, so that there is seldom anything to evaluate."""
    _store(_gather(session))


def version_after_catching_up(session: Session, version: int | None) -> int | None:
    """For a change that was made at `version` and is no decision: being recomputed does not make it stale."""
    check_version(Session.objects.only("version").get(pk=session.pk), version)
    was_recomputed = bool(current_results(session).causes)
    return None if version is None else version + was_recomputed


def _of_points(session: Session, points: Collection[int]) -> Results:
    """Evaluates these points against the rest of their section's stored basis.

    Not gathering standards, MPE and scope again keeps the grid quick. A change to those is caught up with whenever
    the session is shown, submitted or approved.
    """
    results = Results(session, session.header, _sections(session))
    sections = Point.objects.filter(pk__in=points).values_list("section", flat=True)
    for id in set(sections if len(results.sections) > 1 else results.sections):
        if (section := results.sections.get(id)) and section.basis:
            _evaluate(results, section, section.basis | {"points": entered_points(section, points)}, section)
    is_whole = all(section.result for section in results.sections.values())
    return results if is_whole and _store(results) else current_results(session, results)


def _sections(session: Session) -> dict[int, Section]:
    sections = unskipped_sections(session).defer("simulation").in_bulk()
    for section in sections.values():
        section.session = session
    return sections


def _gather(session: Session, earlier: Results | None = None) -> Results:
    """Reads and computes, and writes nothing."""
    if not session.is_open:
        return Results(session, session.header, {})
    lab = the_lab()
    results = Results(session, session_header(session, lab), _sections(session))
    causes = [_("the details of the lab, the customer or the instrument")] if results.header != session.header else []
    for section in results.sections.values():
        section.procedure = successor(session, section) or section.procedure
        basis = section.basis if session.keeps_results else section_basis(session, section, lab)
        causes += _causes(section.basis, basis)
        _evaluate(results, section, basis, earlier.sections.get(section.pk, section) if earlier else section)
    # A change to the set-up has caught up with all else before it was made, so what differs now is its own doing.
    if session.awaits_results != Session.Awaited.ALL:
        results.causes = list(dict.fromkeys(causes))
    return results


def _evaluate(results: Results, section: Section, basis: Json, known: Section) -> None:
    if basis == section.basis:
        return
    results.changed.add(section.pk)
    if basis | {"points": None} != section.basis | {"points": None}:
        results.set_up_anew.add(section.pk)
    section.result = evaluate_section(basis, known.basis, known.result)
    section.basis, section.digest = basis, digest(basis)


def _store(results: Results) -> bool:
    """False if the session has changed since it was read. A new version makes a reviewer look again."""
    if results.is_stored:
        return True
    session = results.session
    verdict = _verdict(results.sections.values())
    values: dict[str, object] = {"header": results.header, "verdict": verdict, "awaits_results": ""}
    if results.causes:
        recomputed = {"at": timezone.now().isoformat(), "causes": results.causes}
        values |= {"version": session.version + 1, "recomputed": recomputed}
    as_read = Session.objects.filter(pk=session.pk, version=session.version, awaits_results=session.awaits_results)
    with transaction.atomic():
        if not as_read.update(**values):
            return False
        for id in sorted(results.changed):
            _store_section(results.sections[id], with_standards=id in results.set_up_anew)
        if results.causes:
            record_event(actor=None, action="recomputed", about=session, reason=", ".join(results.causes))
            if session.state == Session.State.SUBMITTED:
                enqueue(SIMULATION_TASK, session.pk)
    vars(session).update(values)
    return True


def _store_section(section: Section, *, with_standards: bool) -> None:
    section.save(update_fields=["procedure", "basis", "digest", "result"])
    if with_standards:
        # Incidents find work by these rows, so they name just the certificates that the results rest on.
        standards = section.basis["standards"]
        section.standards.exclude(role__in=standards).delete()
        for role, facts in standards.items():
            section.standards.filter(role=role).update(certificate=facts.get("id"))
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
        **dict.fromkeys(("choices", "chosen_for"), _("the version of Etalon")),  # release 0.1.0 had neither
    }
    changed = {key for key in old | new if old.get(key) != new.get(key)} - {"points"}
    return [words.get(key, _("its records")) for key in sorted(changed)]

"""Two standards become one with the records of both, as if these had been entered there in the first place."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from datetime import date
from functools import partial

from django.utils.translation import gettext as _

from audit.services import record_event
from calibration.models import SectionStandard, Session
from instruments.chain import below
from instruments.consequences import plan as consequences
from instruments.consequences import unanswered
from instruments.doubts import doubts_in
from instruments.models import CheckPlan, Incident, Standard, StandardCertificate
from instruments.records import Records
from instruments.services.following import open_incident, revise
from sheets.sameness import key_of
from twins.plan import Plan

State = StandardCertificate.State


def plan_standards(plan: Plan, kept: Standard, twin: Standard) -> None:
    plan.settle_fields(kept, twin, ["drift", "drift_is_yearly"], ["drift_rate", "follows_history"], others=["name"])
    ours, theirs = Records.read(kept), Records.read(twin)
    if _one_served_the_other(ours, theirs) or _one_served_the_other(theirs, ours):
        advice = _("One of “%(twin)s” and “%(kept)s” was calibrated with the other, so they are two standards.")
        plan.obstacles.append(advice % {"twin": twin, "kept": kept})
    doubles = {each.pk: each for each in _plan_doubles(plan, ours, theirs)}
    for model, sentence in {
        StandardCertificate: _("Certificates of the standard that move: %d."),
        CheckPlan: _("Plans for intermediate checks that move, with their checks: %d."),
        Incident: _("Incidents that move: %d."),
        SectionStandard: _("Uses in sessions that move, with their results as they are: %d."),
    }.items():
        plan.move(model._base_manager.filter(standard=twin), sentence, standard=kept)
    if twin.is_quarantined and not kept.is_quarantined:
        plan.sentences.append(_("The quarantine of “%s” then holds for the standard that is kept.") % twin)
    _plan_incidents(plan, ours, theirs, doubles)
    plan.absorb(kept, twin)


def _one_served_the_other(upper: Records, lower: Records) -> bool:
    uses = SectionStandard.objects.filter(standard=upper.standard).exclude(
        section__session__state=Session.State.CANCELLED
    )
    is_in_chain = below(upper.certificates, date.min) & lower.certificates.keys()
    return bool(is_in_chain) or uses.filter(section__session__instrument=lower.standard.instrument_id).exists()


def _plan_doubles(plan: Plan, ours: Records, theirs: Records) -> Iterator[StandardCertificate]:
    """A certificate that both have counts once. Gives the twin's copies as they will be: replaced by the kept ones."""
    known = {key_of(each.number): each for each in ours.calibrations}
    for double in theirs.calibrations:
        if not (first := known.get(key_of(double.number))):
            continue
        if _content(first) != _content(double):
            advice = _("Both have the certificate %s, with other dates or figures. Correct or withdraw the wrong one.")
            plan.obstacles.append(advice % double.number)
            continue
        plan.sentences.append(
            _("Both have the certificate %s. One copy stays in use, and replaces the other.") % first.number
        )
        replaced = copy(double)
        replaced.state, replaced.replaced_by = State.SUPERSEDED, first
        plan.steps.append(partial(replaced.save, update_fields=["state", "replaced_by"]))
        changes = {"state": [State.RELEASED.value, State.SUPERSEDED.value]}
        plan.steps.append(partial(record_event, actor=plan.actor, action="superseded", about=double, changes=changes))
        # What the one rested on or was held by, so does the other.
        plan.steps.append(partial(first.rests_on.add, *double.rests_on.all()))
        plan.steps.append(partial(first.held_by.add, *double.held_by.all()))
        yield replaced


def _content(certificate: StandardCertificate) -> tuple[object, ...]:
    dates = certificate.calibrated_on, certificate.valid_until
    return dates, certificate.figures(), certificate.as_found, certificate.out_of_tolerance


def _plan_incidents(plan: Plan, ours: Records, theirs: Records, doubles: dict[int, StandardCertificate]) -> None:
    """To the incidents of each, the records of the other are like ones that were entered late."""
    joined = replace(
        ours,
        certificates=ours.certificates | theirs.certificates | doubles,
        checks=ours.checks + theirs.checks,
        incidents=ours.incidents + theirs.incidents,
        suspects=ours.suspects | theirs.suspects,
        holds=ours.holds | theirs.holds,
    )
    known = doubts_in(ours) + doubts_in(theirs)
    for side in (ours, theirs):
        for revision in consequences(side, replace(joined, incidents=side.incidents)).revisions:
            revision.incident.standard = ours.standard
            ends = _("Incident %s is closed, since the records of both together show no fault.")
            sentence = _("Incident %s is revised with the records of both.") if revision.doubt else ends
            plan.sentences.append(sentence % revision.incident.number)
            plan.steps.append(partial(revise, plan.actor, revision))
    for doubt in unanswered(joined, doubts_in(joined)):
        if not any(map(doubt.is_same_finding, known)):
            quarantines = _("An incident is opened, and the standard is quarantined: %s")
            plan.sentences.append((quarantines if doubt.quarantines else _("An incident is opened: %s")) % doubt.detail)
            plan.steps.append(partial(open_incident, plan.actor, ours.standard, doubt))

"""Amending the affected certificates, once that is the decision."""

from collections.abc import Callable, Collection
from functools import partial

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from accounts.access import REVIEWERS, require
from accounts.errors import Conflict
from accounts.models import User
from audit.services import record_event
from calibration.models import Session
from calibration.services.results import results_afterwards
from certificates.amendments import open_amendment, start_amendment
from certificates.models import Certificate
from instruments.models import Incident
from instruments.services.incidents import decided
from traceability.models import Effect
from traceability.notifying import notify_customers as notify_customers
from traceability.selectors import changing, named

MOST_AMENDMENTS_AT_ONCE = 50


def start_amendments(
    *,
    actor: User,
    incident: Incident,
    certificates: Collection[int] | None = None,
    version: int | None = None,
    step: Callable[[Callable[[], Session]], Session] = lambda change: change(),
) -> list[Session]:
    """For the certificates named; else for those that change, and for the standards in between. At most 50 a call.

    Each has a transaction of its own, which `step` runs, so that nobody waits for all of them.
    """
    require(actor, REVIEWERS)
    with transaction.atomic():
        incident = _to_be_amended(incident, version)
        chosen = to_amend(incident) if certificates is None else _unamended(named(incident, certificates))
        effects = list(chosen.select_related("certificate").order_by("certificate_id")[:MOST_AMENDMENTS_AT_ONCE])
    return [step(partial(_start, actor, incident, effect)) for effect in effects]


def to_amend(incident: Incident) -> QuerySet[Effect]:
    return _unamended(changing(incident))


@results_afterwards()
@transaction.atomic
def _start(actor: User, incident: Incident, effect: Effect) -> Session:
    incident = _to_be_amended(incident)
    reason = _("Recomputed with corrected values of the standard %(name)s (%(number)s).")
    effect.amendment = session = open_amendment(effect.certificate) or start_amendment(
        actor=actor,
        certificate=effect.certificate,
        reason=reason % {"name": incident.standard, "number": incident.number},
    )
    effect.save(update_fields=["amendment"])
    record_event(actor=actor, action="amendment started", about=incident, changes={"session": [None, session.number]})
    return session


def _to_be_amended(incident: Incident, version: int | None = None) -> Incident:
    incident = decided(incident, version)
    if incident.decision != Incident.Decision.AMEND:
        raise Conflict(_("The decision on %s is not to amend. Record that first.") % incident.number)
    return incident


def _unamended(listed: QuerySet[Effect]) -> QuerySet[Effect]:
    waiting = Q(amendment=None) | Q(amendment__state=Session.State.CANCELLED)
    return listed.filter(waiting, certificate__status=Certificate.Status.ISSUED)

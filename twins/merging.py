"""Making one record of two. Rows that may change are pointed at the record that is kept.

Certificates, approved sessions and notices to customers are frozen, so they go on naming the twin, whose row stays.
Whoever reads them asks `accounts.twins` for the ids of both.
"""

import hashlib
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import REVIEWERS, require
from accounts.errors import Conflict, Stale
from accounts.models import Customer, User
from accounts.twins import Mergeable
from audit.selectors import version_of
from audit.services import recording
from calibration.models.session import REASON_LENGTH
from instruments.locking import lock_standards
from instruments.models import Instrument, InstrumentType, Standard
from twins.customers import plan_customers
from twins.instruments import plan_instruments
from twins.plan import Plan
from twins.types import plan_types


@dataclass(frozen=True)
class Preview:
    """`version` changes with either record, and with anything that the merge would do."""

    consequences: list[str]
    obstacles: list[str]
    version: int


def preview_merge(*, actor: User, twin: Mergeable, into: Mergeable) -> Preview:
    require(actor, REVIEWERS)
    return _planned(actor, twin, into)[1]


@transaction.atomic
def merge(*, actor: User, twin: Mergeable, into: Mergeable, reason: str, version: int | None = None) -> None:
    require(actor, REVIEWERS)
    if not 0 < len(reason.strip()) <= REASON_LENGTH:
        raise ValidationError({"reason": _("Say why these are one, in at most %d characters.") % REASON_LENGTH})
    # So that no certificate is issued to the twin meanwhile, and no other merge runs.
    lock_standards()
    locked = type(twin).objects.select_for_update().order_by("pk").in_bulk([twin.pk, into.pk])
    if gone := [each for each in (twin, into) if each.pk not in locked]:
        raise Conflict(_("Nothing was done: %s has been merged or removed already.") % gone[0])
    plan, preview = _planned(actor, locked[twin.pk], locked[into.pk])
    if version not in (None, preview.version):
        raise Stale(_("Nothing was merged: the records have changed since you saw them. Look again, and decide."))
    if preview.obstacles:
        raise Conflict(" ".join(preview.obstacles))
    with recording(reason.strip()):
        for step in plan.steps:
            step()


def _planned(actor: User, twin: Mergeable, kept: Mergeable) -> tuple[Plan, Preview]:
    plan, versions = Plan(actor), (twin.pk, kept.pk, version_of(twin), version_of(kept))
    if twin != kept and not kept.twins().filter(pk=twin.pk).exists():
        plan.sentences.append(_("They differ in more than case, spacing and accents. Make sure that they are one."))
    match kept, twin:
        case _ if kept == twin:
            plan.obstacles.append(_("These are one record. Choose another to merge it into."))
        case Customer(), Customer():
            plan_customers(plan, kept, twin)
        case InstrumentType(), InstrumentType():
            plan_types(plan, kept, twin)
        case Instrument(), Instrument():
            _plan_items(plan, kept, twin)
        case Standard(), Standard():
            _plan_items(plan, kept.instrument, twin.instrument)
    seen = hashlib.sha256(repr((versions, plan.sentences, plan.obstacles)).encode()).digest()
    # Six bytes, which a JSON number holds exactly.
    return plan, Preview(plan.sentences, plan.obstacles, int.from_bytes(seen[:6]))


def _plan_items(plan: Plan, kept: Instrument, twin: Instrument) -> None:
    """A standard and its instrument are one thing, so they are merged together."""
    if kept.type_id == twin.type_id:
        plan_instruments(plan, kept, twin)
    elif kept.type.twins().filter(pk=twin.type_id).exists():
        advice = _("Merge their types “%(twin)s” and “%(kept)s”, which merges the instruments that both have.")
        plan.obstacles.append(advice % {"twin": twin.type, "kept": kept.type})
    else:
        advice = _("One is a %(twin)s and the other a %(kept)s. Correct the type of one, or merge the types.")
        plan.obstacles.append(advice % {"twin": twin.type, "kept": kept.type})

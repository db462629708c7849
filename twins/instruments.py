from collections.abc import Mapping
from datetime import date
from functools import partial

from django.db.models import F
from django.utils.translation import gettext as _

from accounts.twins import with_merged
from attachments.models import Attachment
from calibration.models import Session
from certificates.due import note_last_certificate
from certificates.models import Certificate
from instruments.models import Instrument, MpeOverride, Standard
from twins.plan import Plan
from twins.standards import plan_standards

_EARLIER = ("earlier_calibration_on", "earlier_due_on")


def plan_instruments(plan: Plan, kept: Instrument, twin: Instrument, ranges: Mapping[int, int] | None = None) -> None:
    """`ranges` is for two types that are being merged: by the id of a range of the twin's, that of its equal."""
    if kept.owner_id != twin.owner_id:
        advice = _("%(item)s belongs to %(twin)s in one record and to %(kept)s in the other.") + " "
        advice += _("Merge the customers, or correct the owner.")
        owners = {"twin": twin.owner or _("the lab"), "kept": kept.owner or _("the lab")}
        plan.obstacles.append(advice % {"item": kept, **owners})
        return
    if (twin.earlier_calibration_on or date.min) > (kept.earlier_calibration_on or date.min):
        plan.take_fields(kept, twin, _EARLIER)
    else:
        plan.settle_fields(kept, twin, _EARLIER)
    plan.settle_fields(kept, twin, ["asset_tag"], ["interval"], others=["status"])
    _plan_own_limits(plan, kept, twin, ranges or {})
    unfrozen = Session.objects.filter(instrument=twin).exclude(state=Session.State.APPROVED)
    plan.move(unfrozen, _("Sessions without a certificate that move: %d."), instrument=kept, version=F("version") + 1)
    issued = Certificate.objects.filter(instrument__in=with_merged(Instrument, twin.pk))
    plan.count(issued, _("Certificates that stay as issued, and join its history and count for its due date: %d."))
    plan.move(Attachment.objects.filter(instrument=twin), _("Files that move: %d."), instrument=kept)
    ours, theirs = (Standard.objects.filter(instrument=each).first() for each in (kept, twin))
    if ours and theirs:
        plan_standards(plan, ours, theirs)
    elif theirs:
        plan.sentences.append(_("It goes on serving as the standard “%s”.") % theirs)
        plan.steps.append(lambda: Standard.objects.filter(pk=theirs.pk).update(instrument=kept))
    plan.absorb(kept, twin)
    plan.steps.append(partial(note_last_certificate, kept.pk))


def _plan_own_limits(plan: Plan, kept: Instrument, twin: Instrument, ranges: Mapping[int, int]) -> None:
    ours = {each.range_id: each.mpe for each in kept.mpe_overrides.all()}
    for override in twin.mpe_overrides.select_related("range").order_by("pk"):
        row, mpe = (
            MpeOverride.objects.filter(pk=override.pk),
            ours.get(ranges.get(override.range_id, override.range_id)),
        )
        names = {"range": override.range, "twin": override.mpe, "kept": mpe}
        if mpe is None:
            plan.sentences.append(_("Its own MPE on “%(range)s”: “%(twin)s” is taken over.") % names)
            plan.steps.append(partial(row.update, instrument=kept))
            continue
        if mpe != override.mpe:
            plan.sentences.append(_("Its own MPE on “%(range)s”: “%(kept)s” stays, and “%(twin)s” is dropped.") % names)
        plan.steps.append(row.delete)

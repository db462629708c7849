"""Where the lab calibrates one of its own standards, the certificate becomes the standard's, with nothing retyped."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from accounts.access import MANAGERS, require
from accounts.errors import Conflict
from accounts.models import User
from accounts.twins import present_id, with_merged
from accounts.versions import require_version
from audit.services import record_event, save_recorded
from calibration.evaluation.setting import Json
from certificates.certified_figures import certified_figures, found_out_of_tolerance
from certificates.models import Certificate
from certificates.record import readable
from certificates.sections import with_distinct_range_names
from instruments.doubts import fault_on
from instruments.due import due_on
from instruments.locking import lock_standards
from instruments.models import Incident, Instrument, Standard, StandardCertificate
from instruments.records import Records
from instruments.services import save_standard
from instruments.services.certificates import link, move, retract
from instruments.services.following import following, hold_if_in_doubt, open_incident

USUAL_INTERVAL_MONTHS = 12
State = StandardCertificate.State


def issued(actor: User, certificate: Certificate) -> None:
    """Inside approval, once the certificate is stored. It never keeps a certificate from being issued."""
    standard = Standard.objects.filter(instrument=certificate.instrument).first()
    if standard is None:
        return
    replaced = certificate.replaces.as_standard if certificate.replaces else None
    if certificate.kind == Certificate.Kind.REJECTION:
        detail = _("It failed its verification (%s).") % certificate.number
        if replaced:
            retract(actor, replaced, detail)
        day, cause = certificate.session.performed_on, Incident.Cause.OUT_OF_TOLERANCE
        records = Records.read(standard)
        doubt = fault_on(records, day, cause, detail)
        # The withdrawal lists the work since that day, and an amended rejection has its incident already.
        is_known = certificate.replaces and any(map(doubt.is_answered_by, records.incidents))
        if not (is_known or (replaced and doubt.since == day)):
            open_incident(actor, standard, doubt)
        return
    try:
        with transaction.atomic():
            _take(actor, certificate, standard, _range_that_served(certificate, standard), replaced)
    except ValidationError as refusal:
        why = " ".join(refusal.messages)
        summary = certificate.number
        record_event(actor=actor, action="could not take its certificate", about=standard, summary=summary, reason=why)
        if replaced:
            retract(actor, replaced, _("It is superseded by %s.") % certificate.number)


def retracted(actor: User, certificate: Certificate, reason: str) -> None:
    """After a withdrawal or an amendment is stored. `issued` deals with an amendment, since it has the new figures."""
    status, own = Certificate.objects.values_list("status", "as_standard").get(pk=certificate.pk)
    served = StandardCertificate.objects.select_for_update().filter(pk=own, state=State.RELEASED).first()
    if served and status == Certificate.Status.WITHDRAWN:
        retract(actor, served, reason)


@transaction.atomic
def use_as_standard(
    *, actor: User, certificate: Certificate, range_name: str = "", version: int | None = None
) -> StandardCertificate:
    """Make an instrument of the lab's own a standard, on the strength of a certificate that was issued for it.

    A verified one is known only to lie within its MPE (Sommer et al.). Where several ranges were verified,
    `range_name` says which one serves.
    """
    require(actor, MANAGERS)
    lock_standards()
    certificate = Certificate.objects.select_for_update().get(pk=certificate.pk)
    require_version(certificate, version)
    instrument = certificate.instrument.present
    if certificate.kind == Certificate.Kind.REJECTION or certificate.status != Certificate.Status.ISSUED:
        raise Conflict(_("Only a calibration or verification certificate that is in force can do this."))
    if instrument.owner_id:
        raise Conflict(_("Only an instrument of the lab's own can be a standard."))
    own = Certificate.objects.filter(instrument__in=with_merged(Instrument, instrument.pk))
    rejections = own.filter(kind=Certificate.Kind.REJECTION, status=Certificate.Status.ISSUED)
    day = certificate.session.performed_on
    later = Q(session__performed_on__gt=day) | Q(session__performed_on=day, pk__gt=certificate.pk)
    if rejection := rejections.filter(later).first():
        raise Conflict(_("The instrument has been rejected since (%s). Verify it again.") % rejection.number)
    if certificate.as_standard:
        raise Conflict(_("%s serves as a standard already.") % instrument)
    standard = Standard.objects.filter(instrument=instrument).first() or save_standard(
        actor=actor, instrument=instrument, name=f"{instrument.type.description} {instrument.serial_number}"[:200]
    )
    taken = _take(actor, certificate, standard, range_name, None)
    # The work behind it may already be in doubt.
    parents = taken.rests_on.all()
    doubts = Q(held__in=parents) | Q(suspect__in=parents, since__lte=taken.calibrated_on)
    for incident in Incident.objects.filter(doubts, opened_at__gte=certificate.issued_at):
        incident.held.add(taken)
    return taken


def _take(
    actor: User, certificate: Certificate, standard: Standard, range_name: str, replaced: StandardCertificate | None
) -> StandardCertificate:
    snapshot = readable(certificate.snapshot)
    performed_on, lab = date.fromisoformat(snapshot["performed_on"]), snapshot["lab"]
    if certificate.kind == Certificate.Kind.VERIFICATION:
        stated = _verification(snapshot, range_name)
    else:
        earlier = standard.certificates.exclude(state=State.DRAFT).first()
        interval = certificate.instrument.present.interval or USUAL_INTERVAL_MONTHS
        stated = certified_figures(snapshot["sections"], interpolated=bool(earlier and earlier.form == "table"))
        stated["valid_until"] = due_on(performed_on, interval)
    if replaced and certificate.session.keeps_results:
        # An earlier release may have taken the same results over in another shape.
        stated |= replaced.figures() | {"as_found": replaced.as_found}
    accreditation = f"{lab['accreditation_body']} {lab['accreditation_number']}"
    values = {
        "standard": standard,
        "number": certificate.number,
        "issuer": lab["name"],
        "issuer_kind": StandardCertificate.IssuerKind.THIS_LAB,
        "accreditation": accreditation[:200] if snapshot["accreditation_mark"] else "",
        "calibrated_on": performed_on,
        "out_of_tolerance": found_out_of_tolerance(snapshot["sections"]),
    }
    same_work = certificate.replaces is not None and _work(certificate.replaces) == _work(certificate)
    is_recomputed = bool(same_work and replaced and (certificate.session.keeps_results or _awaits_values(replaced)))
    record = StandardCertificate(is_derived=True, is_recomputed=is_recomputed)
    taken = save_recorded(actor=actor, record=record, values=values | stated)
    ids = {facts["id"] for section in snapshot["sections"] for facts in section["basis"]["standards"].values()}
    link(actor, taken, list(StandardCertificate.objects.filter(pk__in=ids)))
    certificate.as_standard = taken
    certificate.save(update_fields=["as_standard"])
    record_event(actor=actor, action="taken as a standard's certificate", about=certificate)
    reason = certificate.session.amendment_reason
    with following(actor, standard, reason, same_work=same_work):
        move(actor, taken, State.RELEASED)
        if replaced:
            replaced.replaced_by = taken
            move(actor, replaced, State.SUPERSEDED, reason)
            # An amendment of the wording alone leaves every doubt about the figures as it was.
            if certificate.session.keeps_results:
                taken.held_by.add(*replaced.held_by.all())
        hold_if_in_doubt(actor, taken)
    return taken


def _awaits_values(certificate: StandardCertificate) -> bool:
    """Whether it is on hold for values that were found later, and not for those of a mended certificate."""
    amending = certificate.held_by.filter(decision=Incident.Decision.AMEND)
    return amending.exclude(cause=Incident.Cause.CORRECTED).exists()


def _without_blanks(value: object) -> object:
    """A later release adds keys to a basis, and leaves them empty for work that does not use them."""
    if isinstance(value, dict):
        return {key: _without_blanks(each) for key, each in value.items() if each not in (None, "", [], {})}
    return [_without_blanks(each) for each in value] if isinstance(value, list) else value


def _work(certificate: Certificate) -> object:
    """All that its results follow from, but for what the standards' certificates state."""
    bases = [
        basis
        | {
            "software": None,
            "standards": {
                role: present_id(Standard, facts["standard_id"]) for role, facts in basis["standards"].items()
            },
            "points": [point | {"id": None} for point in basis["points"]],
            # An amendment keeps the scope, but gathers its lines anew.
            "scope": None,
        }
        for basis in (section["basis"] for section in certificate.snapshot["sections"])
    ]
    return _without_blanks(bases)


def _verification(snapshot: Json, range_name: str) -> dict[str, Any]:
    ranges = verified_ranges(snapshot)
    if range_name not in ranges and (range_name or len(ranges) > 1):
        raise ValidationError({"range_name": _("Choose the range that is to serve: %s.") % ", ".join(ranges)})
    span = ranges.get(range_name) or next(iter(ranges.values()))
    return {
        "valid_until": date.fromisoformat(snapshot["valid_until"]),
        "form": StandardCertificate.Form.VERIFIED,
        **{name: span[name] for name in ("mpe", "unit", "low", "high", "resolution")},
    }


def _range_that_served(certificate: Certificate, standard: Standard) -> str:
    last = standard.certificates.filter(form=StandardCertificate.Form.VERIFIED).first()
    served = (last.unit, last.low, last.high) if last else None
    spans = verified_ranges(certificate.snapshot)
    return next((name for name, span in spans.items() if (span["unit"], span["low"], span["high"]) == served), "")


def verified_ranges(snapshot: Json) -> dict[str, Json]:
    """By the names that `use_as_standard` takes."""
    spans = (section["basis"]["range"] for section in with_distinct_range_names(snapshot["sections"]))
    return {span["name"]: span for span in spans}

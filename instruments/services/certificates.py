"""A standard's certificate is a draft, then released, and in the end perhaps superseded or withdrawn."""

from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.forms import model_to_dict
from django.utils.translation import gettext as _

from accounts.access import MANAGERS, REVIEWERS, STAFF, require
from accounts.errors import Conflict
from accounts.models import User
from accounts.versions import require_version
from audit.services import record_event, save_recorded, store_document
from instruments.chain import above
from instruments.due import work_out_dates
from instruments.locking import lock_standards
from instruments.models import Instrument, StandardCertificate
from instruments.outlook import rehearse
from instruments.releasing import Objection, objections
from instruments.services.following import following, hold_if_in_doubt
from instruments.services.incidents import needed
from instruments.values import true_values

MAX_DOCUMENT_BYTES = 20 * 2**20
State = StandardCertificate.State


def save_standard_certificate(
    *,
    actor: User,
    certificate: StandardCertificate | None = None,
    file: tuple[str, bytes] | None = None,
    rests_on: Sequence[StandardCertificate] | None = None,
    release: bool = False,
    reason: str = "",
    version: int | None = None,
    despite_objections: bool = False,
    **values: Any,
) -> StandardCertificate:
    """Any of the staff may enter a draft. Approved work keeps the figures that it used.

    `file` is the name and content of the issuer's document. Rows may state a `deviation` or a `correction` in place of
    the true `value`. For `despite_objections`, see `release_standard_certificate`.
    """
    require(actor, STAFF)
    values |= {field: true_values(values[field], field) for field in ("values", "as_found") if values.get(field)}
    if release or (certificate and certificate.is_released):
        rehearse(certificate, values)
    with transaction.atomic():
        saved = _save(actor, certificate, values, file, rests_on, reason, version, despite_objections)
        if release and not saved.is_released:
            return release_standard_certificate(actor=actor, certificate=saved, despite_objections=despite_objections)
    return saved


def _save(
    actor: User,
    certificate: StandardCertificate | None,
    values: dict[str, Any],
    file: tuple[str, bytes] | None,
    rests_on: Sequence[StandardCertificate] | None,
    reason: str,
    version: int | None,
    despite_objections: bool,
) -> StandardCertificate:
    lock_standards()
    before = _locked(certificate, version) if certificate else None
    as_it_was = _stated(before) if before else {}
    if before:
        _check_change(actor, before, only_attaches=not values and rests_on is None)
        if values.get("standard", before.standard).pk != before.standard_id:
            raise ValidationError({"standard": _("A certificate stays with its standard.")})
    if file:
        name, content = file
        if not 0 < len(content) <= MAX_DOCUMENT_BYTES:
            raise ValidationError({"file": _("The file must not be empty, nor larger than 20 MB.")})
        media_type = "application/pdf" if content.startswith(b"%PDF-") else "application/octet-stream"
        values["document"] = store_document(name=name, media_type=media_type, content=content)
    is_released = bool(before and before.is_released)
    with following(actor, before.standard, reason) if before and is_released else nullcontext():
        saved = save_recorded(actor=actor, record=certificate or StandardCertificate(), values=values, reason=reason)
        if rests_on is not None:
            link(actor, saved, rests_on, reason)
        if before and is_released:
            if _stated(saved) != as_it_was and not reason.strip():
                raise ValidationError({"reason": _("This certificate has been released. Say why it is changed.")})
            if not despite_objections:
                _refuse(each for each in objections(saved) if getattr(saved, each.field) != getattr(before, each.field))
            hold_if_in_doubt(actor, saved)
            work_out_dates(Instrument.objects.filter(pk=saved.standard.instrument_id))
    return saved


def release_standard_certificate(
    *, actor: User, certificate: StandardCertificate, version: int | None = None, despite_objections: bool = False
) -> StandardCertificate:
    """If it shows that the standard was out of tolerance or has moved, this opens an incident.

    A day in the future, or a number that is released already, is refused unless it is `despite_objections`.
    """
    require(actor, REVIEWERS)
    rehearse(certificate, {})
    with following(actor, certificate.standard):
        certificate = _locked(certificate, version)
        if certificate.state != State.DRAFT:
            raise Conflict(_("%s has been released before.") % certificate.number)
        if not despite_objections:
            _refuse(objections(certificate))
        move(actor, certificate, State.RELEASED)
        hold_if_in_doubt(actor, certificate)
    return certificate


@transaction.atomic
def withdraw_standard_certificate(
    *, actor: User, certificate: StandardCertificate, reason: str, version: int | None = None
) -> StandardCertificate:
    """A draft is only set aside. One that was released quarantines its standard."""
    lock_standards()
    certificate = _locked(certificate, version)
    require(actor, STAFF if certificate.state == State.DRAFT else REVIEWERS)
    if certificate.is_derived and not certificate.applies_from:
        raise Conflict(_("This lab issued %s. Withdraw it on its page under Certificates.") % certificate.number)
    if certificate.state not in (State.DRAFT, State.RELEASED):
        raise Conflict(_("%s is no longer in force.") % certificate.number)
    return retract(actor, certificate, needed(reason, "reason"))


def why_unchangeable(actor: User, certificate: StandardCertificate, *, only_attaches: bool = False) -> str:
    """Empty if the actor may edit it."""
    names = {"number": certificate.number}
    if certificate.state == State.DRAFT:
        return ""
    if certificate.is_derived:
        return _("%(number)s comes from this lab's own records. Amend it there.") % names
    if not certificate.is_released:
        return _("%(number)s is no longer in force. Add a new certificate instead.") % names
    if not actor.has(*(MANAGERS if only_attaches else REVIEWERS)):
        return _("%(number)s has been released, so only a QA manager can change it.") % names
    return ""


# The functions below are for a service that has checked the actor and holds the transaction.


def retract(actor: User, certificate: StandardCertificate, reason: str) -> StandardCertificate:
    with following(actor, certificate.standard, reason):
        certificate.withdrawal_reason = reason
        move(actor, certificate, State.WITHDRAWN, reason)
    return certificate


def move(actor: User, certificate: StandardCertificate, state: State, reason: str = "") -> None:
    changes = {"state": [certificate.state, state.value]}
    certificate.state = state
    certificate.save()
    work_out_dates(Instrument.objects.filter(pk=certificate.standard.instrument_id))
    record_event(actor=actor, action=state.value, about=certificate, changes=changes, reason=reason)


def link(
    actor: User, certificate: StandardCertificate, rests_on: Sequence[StandardCertificate], reason: str = ""
) -> None:
    for parent in rests_on:
        if parent.pk == certificate.pk or certificate.pk in above([parent]):
            message = _("%s rests on this certificate itself, so the chain would go round in a circle.")
            raise ValidationError({"rests_on": message % parent})
    old, new = sorted(map(str, certificate.rests_on.all())), sorted(map(str, set(rests_on)))
    certificate.rests_on.set(rests_on)
    if old != new:
        record_event(actor=actor, action="changed", about=certificate, changes={"rests_on": [old, new]}, reason=reason)


def _locked(certificate: StandardCertificate, version: int | None) -> StandardCertificate:
    certificate = StandardCertificate.objects.select_for_update().get(pk=certificate.pk)
    require_version(certificate, version)
    return certificate


def _refuse(found: Iterable[Objection]) -> None:
    if errors := {each.field: each.detail for each in found}:
        raise ValidationError(errors)


def _stated(certificate: StandardCertificate) -> dict[str, Any]:
    return model_to_dict(certificate, exclude=["document"])


def _check_change(actor: User, certificate: StandardCertificate, *, only_attaches: bool) -> None:
    if certificate.state == State.DRAFT:
        return
    require(actor, MANAGERS if only_attaches else REVIEWERS)
    if reason := why_unchangeable(actor, certificate, only_attaches=only_attaches):
        raise Conflict(reason)

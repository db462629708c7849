"""A standard's certificate is a draft, then released, and in the end perhaps superseded or withdrawn."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.forms import model_to_dict
from django.utils.translation import gettext as _

from accounts.access import MANAGERS, REVIEWERS, STAFF, require
from accounts.errors import Conflict
from accounts.models import User
from audit.services import record_event, save_recorded, store_document
from instruments.chain import above
from instruments.due import work_out_dates
from instruments.models import Instrument, StandardCertificate
from instruments.services import incidents
from instruments.values import true_values

MAX_DOCUMENT_BYTES = 20 * 2**20
State = StandardCertificate.State


@transaction.atomic
def save_standard_certificate(
    *,
    actor: User,
    certificate: StandardCertificate | None = None,
    file: tuple[str, bytes] | None = None,
    rests_on: Sequence[StandardCertificate] | None = None,
    release: bool = False,
    reason: str = "",
    **values: Any,
) -> StandardCertificate:
    """Any of the staff may enter a draft. Approved work keeps the figures that it used.

    `file` is the name and content of the issuer's document. Rows may state a `deviation` or a `correction` in place of
    the true `value`.
    """
    require(actor, STAFF)
    before = _locked(certificate) if certificate else None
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
    values |= {field: true_values(values[field], field) for field in ("values", "as_found") if values.get(field)}
    saved = save_recorded(actor=actor, record=certificate or StandardCertificate(), values=values, reason=reason)
    if rests_on is not None:
        link(actor, saved, rests_on, reason)
    if before and before.is_released:
        if _stated(saved) != as_it_was and not reason.strip():
            raise ValidationError({"reason": _("This certificate has been released. Say why it is changed.")})
        incidents.after_correction(actor, before, saved, reason)
        work_out_dates(Instrument.objects.filter(pk=saved.standard.instrument_id))
    elif release:
        saved = release_standard_certificate(actor=actor, certificate=saved)
    return saved


@transaction.atomic
def release_standard_certificate(*, actor: User, certificate: StandardCertificate) -> StandardCertificate:
    """If it shows that the standard was out of tolerance or has moved, this opens an incident."""
    require(actor, REVIEWERS)
    certificate = _locked(certificate)
    if certificate.state != State.DRAFT:
        raise Conflict(_("%s has been released before.") % certificate.number)
    move(actor, certificate, State.RELEASED)
    incidents.after_release(actor, certificate)
    return certificate


@transaction.atomic
def withdraw_standard_certificate(*, actor: User, certificate: StandardCertificate, reason: str) -> StandardCertificate:
    """A draft is only set aside. One that was released quarantines its standard."""
    certificate = _locked(certificate)
    require(actor, STAFF if certificate.state == State.DRAFT else REVIEWERS)
    if certificate.is_derived and not certificate.applies_from:
        raise Conflict(_("This lab issued %s. Withdraw it on its page under Certificates.") % certificate.number)
    if certificate.state not in (State.DRAFT, State.RELEASED):
        raise Conflict(_("%s is no longer in force.") % certificate.number)
    return retract(actor, certificate, incidents.needed(reason, "reason"))


# The functions below are for a service that has checked the actor and holds the transaction.


def retract(actor: User, certificate: StandardCertificate, reason: str) -> StandardCertificate:
    was_released = certificate.is_released
    certificate.withdrawal_reason = reason
    move(actor, certificate, State.WITHDRAWN, reason)
    if was_released:
        incidents.after_withdrawal(actor, certificate, reason)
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


def _locked(certificate: StandardCertificate) -> StandardCertificate:
    return StandardCertificate.objects.select_for_update().get(pk=certificate.pk)


def _stated(certificate: StandardCertificate) -> dict[str, Any]:
    return model_to_dict(certificate, exclude=["document"])


def _check_change(actor: User, certificate: StandardCertificate, *, only_attaches: bool) -> None:
    if certificate.state == State.DRAFT:
        return
    require(actor, MANAGERS if only_attaches else REVIEWERS)
    if certificate.is_derived:
        raise Conflict(_("%s comes from this lab's own records. Amend it there.") % certificate.number)
    if not certificate.is_released:
        raise Conflict(_("%s is no longer in force. Add a new certificate instead.") % certificate.number)

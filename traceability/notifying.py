"""Telling customers of an incident, by e-mail or by other means. Each time is kept as a `Notice`."""

from collections.abc import Collection
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import REVIEWERS, require
from accounts.errors import Conflict
from accounts.mail import addresses_of, cancel_message, send_later
from accounts.models import Customer, User
from accounts.selectors import the_lab
from accounts.twins import of_record
from audit.services import record_event
from instruments.models import Incident
from instruments.services.incidents import MAX_TEXT_LENGTH, decided
from traceability.letters import letter
from traceability.models import Effect, Notice
from traceability.selectors import effects, named
from traceability.telling import untold


@transaction.atomic
def notify_customers(
    *,
    actor: User,
    incident: Incident,
    message: str = "",
    certificates: Collection[int] | None = None,
    version: int | None = None,
) -> tuple[list[Customer], list[Customer]]:
    """One e-mail for each customer, about their own certificates, and again only if the decision or a figure changes.

    Gives those who are written to, and those who have no address.
    """
    require(actor, REVIEWERS)
    incident = decided(incident, version)
    if certificates is not None:
        named(incident, certificates)
    written: list[Customer] = []
    unreachable: list[Customer] = []
    for each in (each for each in untold(incident, certificates and set(certificates)) if each.unwritten):
        own = list(effects(actor).filter(pk__in=each.unwritten).order_by("certificate_id"))
        text = "\n".join(letter(incident, own, message.strip(), follows_another=each.has_been_told))
        mail = send_later(
            to=addresses_of(each.customer),
            subject=_("%s: a finding that concerns your calibration certificates") % the_lab(),
            body=text,
            key=f"incident {incident.pk} notice {incident.notices.count() + 1}",
        )
        if mail:
            _cancel_earlier(actor, incident, own)
            _keep(Notice(incident=incident, customer=each.customer, text=text, message=mail), actor, own)
        (written if mail else unreachable).append(each.customer)
    return written, unreachable


@transaction.atomic
def record_telling(
    *,
    actor: User,
    incident: Incident,
    customer: Customer,
    text: str,
    day: date | None = None,
    version: int | None = None,
) -> Notice:
    """The actor's word that the customer was told the present decision and figures, by telephone or letter, say."""
    require(actor, REVIEWERS)
    incident, today = decided(incident, version), the_lab().today()
    day = day or today
    if not 0 < len(text.strip()) <= MAX_TEXT_LENGTH or "\x00" in text:
        raise ValidationError(
            {"text": _("Say who was told what, and how, in at most %d characters.") % MAX_TEXT_LENGTH}
        )
    if day > today:
        raise ValidationError({"day": _("This day is in the future.")})
    if day < (opened := incident.opened_on()):
        raise ValidationError({"day": _("This is before the incident was opened, on %s.") % opened})
    own = (
        effects(actor)
        .filter(of_record("certificate__customer", Customer, customer.pk), incident=incident)
        .order_by("certificate_id")
    )
    if not own:
        raise Conflict(
            _("%(number)s lists no certificate of %(name)s.") % {"number": incident.number, "name": customer}
        )
    return _keep(Notice(incident=incident, customer=customer, text=text.strip(), day=day), actor, list(own))


def _cancel_earlier(actor: User, incident: Incident, about: list[Effect]) -> None:
    """So that nobody sends the same word a second time."""
    certificates = {effect.certificate_id for effect in about}
    for notice in incident.notices.filter(message__isnull=False, message__sent_at=None).select_related("message"):
        if notice.message and not notice.has_arrived and certificates.intersection(notice.certificates):
            cancel_message(actor, notice.message, _("It has been written anew."))


def _keep(notice: Notice, actor: User, about: list[Effect]) -> Notice:
    notice.decision, notice.recorded_by = notice.incident.decision, actor
    notice.findings = {str(effect.certificate_id): [effect.outcome, effect.digest_of_figures()] for effect in about}
    notice.save()
    record_event(
        actor=actor,
        # Whether an e-mail then leaves is the message's own state.
        action="e-mail written" if notice.message else "customer told",
        about=notice.incident,
        summary=str(notice.customer),
        changes={"certificates": [None, [effect.certificate.number for effect in about]]},
        reason="" if notice.message else notice.text,
    )
    return notice

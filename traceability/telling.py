"""What each customer has really been told about an incident, and what they have yet to hear."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime

from django.db.models import QuerySet
from django.db.models.functions import Coalesce

from accounts.mail import addresses_of, can_send, is_queued
from accounts.models import Customer, Message
from instruments.models import Incident
from traceability.models import Effect, Notice

# Of an effect: the customer that its certificate was issued to, or the one that they were merged into.
_HOLDER = Coalesce("certificate__customer__merged_into", "certificate__customer")


@dataclass
class Untold:
    """One customer's certificates whose present decision and figures have not reached them."""

    customer: Customer
    # The ids of the effects, and of those among them that no e-mail on its way is about.
    effects: list[int] = field(default_factory=list)
    unwritten: list[int] = field(default_factory=list)
    has_been_told: bool = False


def untold(incident: Incident, certificates: Collection[int] | None = None) -> list[Untold]:
    """About the certificates named; else about those that change or are in doubt, or that they were told of before."""
    told: dict[int, Notice] = {}
    on_its_way: dict[int, Notice] = {}
    for notice in incident.notices.select_related("customer", "message").order_by("pk"):
        if notice.has_arrived:
            told |= dict.fromkeys(notice.certificates, notice)
            on_its_way = {pk: each for pk, each in on_its_way.items() if str(pk) not in notice.findings}
        elif _may_yet_leave(notice):
            on_its_way |= dict.fromkeys(notice.certificates, notice)
    listed = incident.effects.filter(certificate__customer__isnull=False).order_by("certificate_id")
    rows = list(listed.values_list("pk", "certificate", _HOLDER, "outcome", "digest"))
    found = {customer.pk: Untold(customer) for customer in customers_of(incident).order_by("pk")}
    for pk, certificate, customer, outcome, digest in rows:
        last, waiting = told.get(certificate), on_its_way.get(certificate)
        found[customer].has_been_told |= bool(last)
        matters = outcome != Effect.Outcome.WITHIN or last or waiting
        if not (matters if certificates is None else certificate in certificates):
            continue
        newest = waiting or last
        is_written = newest and newest.says(incident.decision, certificate, outcome, digest)
        if waiting or not is_written:
            found[customer].effects.append(pk)
        if not is_written:
            found[customer].unwritten.append(pk)
    return [each for each in found.values() if each.effects]


def customers_of(incident: Incident) -> QuerySet[Customer]:
    return Customer.objects.filter(pk__in=incident.effects.values(holder=_HOLDER))


def last_told(incident: int) -> dict[int, datetime]:
    """By a certificate's id, when word of the incident last reached its customer."""
    listed = Notice.objects.filter(incident=incident).select_related("message").order_by("pk")
    return {pk: told_at for each in listed if (told_at := each.told_at) for pk in each.certificates}


def _may_yet_leave(notice: Notice) -> bool:
    """One is written anew if there is a mail server but no worker will try it, or if its addresses are outdated."""
    message, present = notice.message, {address.casefold() for address in addresses_of(notice.customer.present)}
    if message is None or message.state != Message.State.UNSENT or (can_send() and not is_queued(message)):
        return False
    return any(each.address.casefold() in present for each in notice.recipients if each.state != "refused")

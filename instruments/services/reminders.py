from typing import Any

from django.db import transaction

from accounts.access import MANAGERS, STAFF, require
from accounts.models import Customer, Role, User
from audit.services import record_event, save_recorded
from instruments.due import work_out_dates
from instruments.models import DuePolicy, Instrument, Subscription


@transaction.atomic
def save_due_policy(*, actor: User, **values: Any) -> DuePolicy:
    require(actor, MANAGERS)
    before = any(policy.month_end for policy in DuePolicy.objects.select_for_update())
    policy = save_recorded(actor=actor, record=DuePolicy.current(), values=values)
    if policy.month_end != before:
        work_out_dates(Instrument.objects.all())
    return policy


@transaction.atomic
def subscribe(*, actor: User, customer: Customer, wanted: bool) -> None:
    """By the customer's own user, or by staff on their behalf."""
    require(actor, (Role.CUSTOMER,) if actor.customer_id == customer.pk else STAFF)
    if wanted:
        changed = Subscription.objects.get_or_create(customer=customer)[1]
    else:
        changed = bool(Subscription.objects.filter(customer=customer).delete()[0])
    if changed:
        record_event(actor=actor, action="reminders set", about=customer, changes={"reminders": [not wanted, wanted]})

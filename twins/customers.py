from functools import partial

from django.utils.translation import gettext as _

from accounts.models import Customer
from accounts.twins import with_merged
from attachments.models import Attachment
from audit.services import save_recorded
from certificates.models import Certificate
from instruments.models import Instrument, Subscription
from twins.plan import Plan

_AGREED = ("prints_due_date", "decision_rule", "guard_band", "minimum_probability")


def plan_customers(plan: Plan, kept: Customer, twin: Customer) -> None:
    plan.settle_fields(kept, twin, ["address"], ["email"], others=_AGREED)
    if kept.agreed_rule() and not twin.agreed_rule():
        plan.sentences.append(_("The decision rule that is agreed with %s will hold for all its work.") % kept)
    plan.count(twin.instruments.all(), _("Instruments that change their owner: %d."))
    plan.steps.append(lambda: Instrument._base_manager.filter(owner=twin).update(owner=kept))
    issued = Certificate.objects.filter(customer__in=with_merged(Customer, twin.pk))
    plan.count(issued, _("Certificates that stay as issued, and are listed with those of the customer kept: %d."))
    plan.move(Attachment.objects.filter(shared_with=twin), _("Files that stay shared: %d."), shared_with=kept)
    if people := [*kept.users.order_by("pk"), *twin.users.order_by("pk")]:
        names = ", ".join(f"{person} ({person.username})" for person in people)
        plan.sentences.append(_("These users will see the instruments and certificates of both: %s.") % names)
    for person in twin.users.all():
        plan.steps.append(partial(save_recorded, actor=plan.actor, record=person, values={"customer": kept}))
    reminders = Subscription.objects.filter(customer=twin)
    if reminders.exists() and not Subscription.objects.filter(customer=kept).exists():
        plan.sentences.append(_("Reminders of due dates go on, for the instruments of both."))
        plan.steps.append(lambda: reminders.update(customer=kept))
    plan.steps.append(reminders.delete)
    plan.absorb(kept, twin)

"""Reminders of what falls due. Each reader gets one for each period, however often this runs."""

from collections.abc import Iterable, Iterator
from datetime import date

from django.utils.translation import gettext as _

from accounts.access import BENCH
from accounts.mail import addresses_of, public_url, send_later
from accounts.models import Customer, Lab, User
from instruments.control import due_checks
from instruments.due import falling_due
from instruments.models import CheckPlan, DuePolicy, Instrument

MOST_LISTED = 200


def send_digests() -> int:
    """Gives the number of new messages. Nobody gets an empty one."""
    if not (lab := Lab.objects.first()):
        return 0
    policy, today = DuePolicy.current(), lab.today()
    due = falling_due(Instrument.objects.select_related("type", "owner"), policy.notice_days)
    subject, sent = _("%s: what falls due") % lab, []
    if period := _period(policy.staff_digest, today):
        checks = [f"{day}  {plan.standard}: {plan}" for plan, day in due_checks(CheckPlan.objects.all(), today)]
        lines = [
            *_part(_("The lab's own standards and instruments"), _lines(due.filter(owner=None), today)),
            *_part(_("Intermediate checks"), checks),
            *_part(_("Customers' instruments"), _lines(due.exclude(owner=None), today, owners=True)),
        ]
        body = "\n".join([*lines, public_url("/due/")])
        for user in (user for user in User.objects.filter(customer=None) if lines and user.has(*BENCH)):
            sent.append(send_later(to=[user.email], subject=subject, body=body, key=f"due user {user.pk} {period}"))
    if period := _period(policy.customer_digest, today):
        for customer in Customer.objects.filter(subscription__isnull=False):
            if lines := _part(
                _("These instruments are due for calibration"), _lines(due.filter(owner=customer), today)
            ):
                body = "\n".join([*lines, _("See them all, or stop these reminders:"), public_url("/due/")])
                key = f"due customer {customer.pk} {period}"
                sent.append(send_later(to=addresses_of(customer), subject=subject, body=body, key=key))
    return sum(message is not None for message in sent)


def _period(rhythm: str, today: date) -> str:
    return today.strftime({"daily": "%Y-%m-%d", "weekly": "%G-W%V", "monthly": "%Y-%m"}.get(rhythm, ""))


def _lines(instruments: Iterable[Instrument], today: date, *, owners: bool = False) -> Iterator[str]:
    for instrument in instruments:
        due_on = instrument.due_on
        remarks = [
            str(instrument.owner) if owners else "",
            instrument.asset_tag,
            _("overdue") if due_on and due_on < today else "",
        ]
        yield ", ".join(filter(None, [f"{due_on}  {instrument}", *remarks]))


def _part(heading: str, lines: Iterable[str]) -> list[str]:
    listed = list(lines)
    more = [_("… and %d more") % (len(listed) - MOST_LISTED)] if len(listed) > MOST_LISTED else []
    return [f"{heading}:", *listed[:MOST_LISTED], *more, ""] if listed else []

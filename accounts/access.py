"""Who may do what. Services and selectors ask here, so a rule holds at every door."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts.models import Role, User
from audit.services import Record

Roles = tuple[Role, ...]

STAFF: Roles = (Role.ADMINISTRATOR, Role.TECHNICIAN, Role.QA)
EVERYONE: Roles = (*STAFF, Role.CUSTOMER)
ADMINISTRATORS: Roles = (Role.ADMINISTRATOR,)
MANAGERS: Roles = (Role.ADMINISTRATOR, Role.QA)
BENCH: Roles = (Role.TECHNICIAN, Role.QA)
REVIEWERS: Roles = (Role.QA,)


def require(actor: User, roles: Roles) -> None:
    if not actor.has(*roles):
        raise PermissionDenied(_("This needs one of these roles: %s.") % ", ".join(str(role.label) for role in roles))


def for_staff(actor: User, records: QuerySet[Record]) -> QuerySet[Record]:
    """To a customer, the lab's internal records do not exist."""
    return records if actor.has(*STAFF) else records.none()


def for_staff_or_customer(actor: User, records: QuerySet[Record], field: str) -> QuerySet[Record]:
    """To a customer, only those exist that name it in this field."""
    if actor.has(*STAFF):
        return records
    # By its id and not through a join, so that the database knows how many records to expect.
    return records.filter(**{field: actor.customer_id}) if actor.customer_id else records.none()

from django.db.models import QuerySet

from accounts.access import STAFF
from accounts.models import User
from certificates.models import Certificate


def certificates(actor: User) -> QuerySet[Certificate]:
    """The snapshot is large, so it is loaded only when it is asked for."""
    issued = Certificate.objects.select_related("instrument__type", "customer", "session").defer("snapshot")
    return issued if actor.has(*STAFF) else issued.filter(customer__users=actor)

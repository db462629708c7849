from django.db.models import QuerySet

from accounts.access import STAFF
from accounts.models import Customer, User
from accounts.twins import with_merged
from certificates.models import Certificate
from certificates.standing import as_seen_by


def certificates(actor: User) -> QuerySet[Certificate]:
    """The snapshot is large, so it is loaded only when it is asked for."""
    issued = Certificate.objects.select_related("instrument__type", "customer", "session", "replaced_by")
    issued = issued.defer("snapshot", "replaced_by__snapshot")
    if not actor.has(*STAFF):
        # By ids and not through a join, so that the database knows how many to expect.
        issued = issued.filter(customer__in=list(with_merged(Customer, actor.customer_id)) if actor.customer_id else [])
    return as_seen_by(actor, issued)


def certificate_with_token(token: str) -> Certificate | None:
    """For anyone who has read its QR code. Show them no figures, and nothing of the customer."""
    return as_seen_by(None, Certificate.objects.filter(token=token)).first()


def hashes(certificate: Certificate) -> dict[str, str | None]:
    """The SHA-256 of its `pdf` and its `dcc`; None until they are made."""
    pdf, dcc = Certificate.objects.values_list("pdf__sha256", "dcc__sha256").get(pk=certificate.pk)
    return {"pdf": pdf, "dcc": dcc}

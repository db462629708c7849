from django.db.models import QuerySet

from accounts.access import for_staff_or_customer
from accounts.models import User
from certificates.models import Certificate
from certificates.standing import as_seen_by


def certificates(actor: User) -> QuerySet[Certificate]:
    """The snapshot is large, so it is loaded only when it is asked for."""
    issued = Certificate.objects.select_related("instrument__type", "customer", "session", "replaced_by")
    issued = issued.defer("snapshot", "replaced_by__snapshot")
    return as_seen_by(actor, for_staff_or_customer(actor, issued, "customer"))


def certificate_with_token(token: str) -> Certificate | None:
    """For anyone who has read its QR code. Show them no figures, and nothing of the customer."""
    return as_seen_by(None, Certificate.objects.filter(token=token)).first()


def hashes(certificate: Certificate) -> dict[str, str | None]:
    """The SHA-256 of its `pdf` and its `dcc`; None until they are made."""
    pdf, dcc = Certificate.objects.values_list("pdf__sha256", "dcc__sha256").get(pk=certificate.pk)
    return {"pdf": pdf, "dcc": dcc}

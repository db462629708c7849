from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.models import Customer
from audit.models import Document
from calibration.models import Session
from instruments.models import Instrument, StandardCertificate


class Certificate(models.Model):
    """What was issued. The database refuses to change its number, its snapshot or, once it is there, its PDF."""

    class Kind(models.TextChoices):
        CALIBRATION = "calibration", _("Calibration certificate")
        VERIFICATION = "verification", _("Verification certificate")
        REJECTION = "rejection", _("Notice of rejection")

    class Status(models.TextChoices):
        ISSUED = "issued", _("Issued")
        SUPERSEDED = "superseded", _("Superseded")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    number = models.CharField(_("number"), max_length=60, unique=True)
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    status = models.CharField(_("status"), max_length=20, choices=Status, default=Status.ISSUED)
    session = models.OneToOneField(Session, models.PROTECT, related_name="certificate")
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="certificates")
    # Who it was issued to, which stays so if the instrument changes hands.
    customer = models.ForeignKey(Customer, models.PROTECT, null=True, related_name="certificates")
    issued_at = models.DateTimeField()
    snapshot = models.JSONField()
    pdf = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    # The same certificate as the lab uses it, where the instrument is one of its standards.
    as_standard = models.OneToOneField(StandardCertificate, models.PROTECT, null=True, related_name="issued_as")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number


class Counter(models.Model):
    """The last number taken in a series. Its row is locked until the certificate is stored, so there are no gaps."""

    series = models.CharField(max_length=60, unique=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.series

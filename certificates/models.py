import re

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.crypto import get_random_string
from django.utils.translation import gettext_lazy as _

from accounts.models import Customer
from audit.models import Document
from calibration.models import Session
from instruments.models import Instrument, StandardCertificate

COUNT = re.compile(r"\{count(?::([1-9]))?\}")
# All that a customer is told where the amendment of their certificate goes to someone else.
PASSED_ON = _("The laboratory's records no longer show this item as yours.")


def new_token() -> str:
    """120 random bits, in characters that cannot be mistaken for each other on paper."""
    return get_random_string(24, "abcdefghijkmnpqrstuvwxyz23456789")


class Certificate(models.Model):
    """What was issued. The database refuses to change its number, its snapshot or, once they are there, its files."""

    class Kind(models.TextChoices):
        CALIBRATION = "calibration", _("Calibration certificate")
        VERIFICATION = "verification", _("Verification certificate")
        REJECTION = "rejection", _("Notice of rejection")

    class Status(models.TextChoices):
        ISSUED = "issued", _("Issued")
        SUPERSEDED = "superseded", _("Superseded")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    number = models.CharField(_("number"), max_length=100, unique=True)
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    status = models.CharField(_("status"), max_length=20, choices=Status, default=Status.ISSUED)
    session = models.OneToOneField(Session, models.PROTECT, related_name="certificate")
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="certificates")
    # Who it was issued to, which stays so if the instrument changes hands.
    customer = models.ForeignKey(Customer, models.PROTECT, null=True, related_name="certificates")
    issued_at = models.DateTimeField()
    snapshot = models.JSONField()
    pdf = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    dcc = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    # The secret part of the address that its QR code leads to.
    token = models.CharField(max_length=24, unique=True, default=new_token)
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="replaced_by")
    # When and why it was superseded or withdrawn.
    retracted_at = models.DateTimeField(null=True)
    retraction_reason = models.TextField(blank=True)
    # The same certificate as the lab uses it, where the instrument is one of its standards.
    as_standard = models.OneToOneField(StandardCertificate, models.PROTECT, null=True, related_name="issued_as")

    # Set by `selectors` for a reader outside the lab, where its amendment went to another customer. To them it is
    # withdrawn: they cannot open the amendment, and its reason may name that customer. The `seen_` names follow this.
    is_passed_on = False

    VOUCHED = (
        "number",
        "kind",
        "session_id",
        "instrument_id",
        "customer_id",
        "issued_at",
        "snapshot",
        "token",
        "replaces_id",
    )

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["issued_at", "id"]),
            # For a span of days in the order of the ids, without reading the rows outside it.
            models.Index(fields=["id", "issued_at"]),
            models.Index(fields=["customer", "issued_at", "id"]),
            models.Index(fields=["status", "id"]),
            models.Index(fields=["kind", "id"]),
        ]

    def __str__(self) -> str:
        return self.number

    @property
    def holder(self) -> Customer | None:
        """The customer that it was issued to, or the one that they were merged into."""
        return self.customer.present if self.customer else None

    @property
    def seen_status(self) -> str:
        return self.Status.WITHDRAWN if self.is_passed_on else self.status

    @property
    def seen_status_display(self) -> str:
        return str(self.Status(self.seen_status).label)

    @property
    def seen_reason(self) -> str:
        """That of a withdrawal was written for its customer, and that of an amendment for the new one."""
        is_hidden = self.is_passed_on and self.status == self.Status.SUPERSEDED
        return str(PASSED_ON) if is_hidden else self.retraction_reason

    @property
    def seen_successor(self) -> "Certificate | None":
        return None if self.is_passed_on else getattr(self, "replaced_by", None)


class Counter(models.Model):
    """The last number taken in a series. Its row is locked until the certificate is stored, so there are no gaps."""

    series = models.CharField(max_length=100, unique=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.series


class CertificateSettings(models.Model):
    """How the lab's certificates are numbered, set and signed. Each certificate freezes what held at its issue."""

    class Mark(models.TextChoices):
        POINT = ".", _("Point: 10.02")
        COMMA = ",", _("Comma: 10,02")

    class Paper(models.TextChoices):
        A4 = "A4", "A4"
        LETTER = "Letter", "Letter"

    IMAGES = ("logo", "accreditation_symbol", "second_symbol")

    number_pattern = models.CharField(
        _("pattern of the numbers"),
        max_length=40,
        default="{prefix}-{year}-{count:4}",
        help_text=_(
            "{count:4} is a running number of at least four digits. It starts again at 1 whenever the rest changes."
            " You can also use {prefix}, {year}, {yy} and {month}."
        ),
    )
    decimal_mark = models.CharField(_("decimal mark"), max_length=1, choices=Mark, default=Mark.POINT)
    paper = models.CharField(_("paper"), max_length=10, choices=Paper, default=Paper.A4)
    country = models.CharField(
        _("country code"),
        max_length=2,
        blank=True,
        validators=[RegexValidator(r"^[A-Z]{2}\Z", _("Give two capital letters, such as EE (ISO 3166-1)."))],
        help_text=_("For the digital certificate, such as EE. Empty means the country of the lab's time zone."),
    )
    embeds_record = models.BooleanField(
        _("put the calculation record inside the PDF"),
        default=True,
        help_text=_("With it, anyone can recompute the results, and can read the readings, procedures and budgets."),
    )
    logo = models.ForeignKey(Document, models.PROTECT, null=True, blank=True, related_name="+")
    accreditation_symbol = models.ForeignKey(Document, models.PROTECT, null=True, blank=True, related_name="+")
    second_symbol = models.ForeignKey(Document, models.PROTECT, null=True, blank=True, related_name="+")
    # Each is the `name` and `sha256` of a document.
    fonts = models.JSONField(default=list, blank=True)
    # The fingerprint of the key that signs. Empty means the one that Etalon made first.
    signing_key = models.CharField(max_length=64, blank=True)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_certificate_settings")]

    def __str__(self) -> str:
        return str(_("Certificate settings"))

    def clean(self) -> None:
        if len(COUNT.findall(self.number_pattern)) != 1:
            raise ValidationError({"number_pattern": _("Put {count} or {count:4} in it, once.")})
        rest = re.sub(r"\{(prefix|year|yy|month)\}", "0", COUNT.sub("0", self.number_pattern))
        if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9 ./_-]*", rest):
            message = _(
                "Use letters, digits, spaces and . / _ - around {count}, {prefix}, {year}, {yy} and {month}, and begin"
                " with a letter, a digit or one of those."
            )
            raise ValidationError({"number_pattern": message})

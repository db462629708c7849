import hashlib
import json
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Customer, Message, User
from accounts.selectors import the_lab
from accounts.smtp import Recipient
from calibration.models import Session
from certificates.models import Certificate
from instruments.models import Incident


class Effect(models.Model):
    """What an incident does to one certificate. The certificate itself is never touched."""

    class Outcome(models.TextChoices):
        FLIPS = "flips", _("A verdict changes")
        MOVES = "moves", _("Moves by more than U")
        WIDENS = "widens", _("U was too small")
        UNKNOWN = "unknown", _("Cannot be recomputed")
        WITHIN = "within", _("Stays within U")

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="effects")
    certificate = models.ForeignKey(Certificate, models.PROTECT, related_name="effects")
    revision = models.PositiveIntegerField()
    outcome = models.CharField(max_length=10, choices=Outcome)
    # The outcome's place in the list above, so that the worst come first.
    rank = models.PositiveSmallIntegerField()
    # Why it cannot be recomputed.
    problem = models.TextField(blank=True)
    verdict = models.CharField(max_length=20, blank=True)
    points = models.JSONField(default=list)
    amendment = models.ForeignKey(Session, models.PROTECT, null=True, related_name="+")
    # Of the figures that a customer is told. Empty where release 0.1.0 computed them.
    digest = models.CharField(max_length=64, blank=True, default="")

    class Meta:
        ordering = ["rank", "certificate_id"]
        constraints = [models.UniqueConstraint(fields=["incident", "certificate"], name="one_effect_a_certificate")]

    def __str__(self) -> str:
        return f"{self.incident.number}, {self.certificate}"

    @property
    def changed_points(self) -> list[dict[str, object]]:
        return [point for point in self.points if point["flips"] or point["beyond_U"] or point.get("widens")]

    def digest_of_figures(self) -> str:
        return hashlib.sha256(json.dumps(self.changed_points, sort_keys=True).encode()).hexdigest()


class Notice(models.Model):
    """What one customer was told of an incident, or was written. The database refuses to change it."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="notices")
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="+")
    decision = models.CharField(max_length=10, choices=Incident.Decision)
    # By a certificate's id, the outcome and digest that its effect then had.
    findings = models.JSONField(default=dict)
    # The e-mail's text, or a person's account of who was told what, and how.
    text = models.TextField()
    # An e-mail has a `message`, whose state says whom it reached. Telling by other means has a `day`.
    message = models.OneToOneField(Message, models.PROTECT, null=True, related_name="+")
    day = models.DateField(null=True)
    recorded_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.incident.number}, {self.customer}"

    @property
    def certificates(self) -> list[int]:
        return sorted(map(int, self.findings))

    @property
    def state(self) -> str:
        return self.message.state.value if self.message else "told"

    @property
    def recipients(self) -> list[Recipient]:
        return self.message.recipients if self.message else []

    @property
    def has_arrived(self) -> bool:
        """An e-mail counts once the mail server has accepted it for one of the customer's addresses."""
        return not self.message or self.message.first_sent_at is not None

    @property
    def told_at(self) -> datetime | None:
        if self.day:
            return datetime.combine(self.day, time(), ZoneInfo(the_lab().time_zone))
        return self.message.first_sent_at if self.message else None

    @property
    def told_on(self) -> date | None:
        return self.day or (self.told_at.astimezone(ZoneInfo(the_lab().time_zone)).date() if self.told_at else None)

    def says(self, decision: str, certificate: int, outcome: str, digest: str) -> bool:
        its_outcome, its_digest = self.findings[str(certificate)]
        return (self.decision, its_outcome) == (decision, outcome) and (
            its_digest == digest or "" in (its_digest, digest)
        )


# A job's record is the id of the newest certificate that it reads. See `traceability.look_back`.
LOOK_BACK_TASK = "traceability.look_back"


class LookBack(models.Model):
    """A certificate that a fault of an earlier release may have touched, and who has looked at it."""

    certificate = models.OneToOneField(Certificate, models.PROTECT, related_name="look_back")
    # Each has a `code`, and its `detail` in words.
    reasons = models.JSONField(default=list)
    looked_at = models.DateTimeField(null=True)
    looked_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    note = models.TextField(blank=True)

    class Meta:
        ordering = ["-certificate_id"]

    def __str__(self) -> str:
        return str(self.certificate)

    @property
    def to_amend(self) -> Certificate | None:
        """The certificate in force that still has its figures."""
        certificate = self.certificate
        while (new := getattr(certificate, "replaced_by", None)) and new.session.keeps_results:
            certificate = new
        return certificate if certificate.status == Certificate.Status.ISSUED else None

    @property
    def why(self) -> str:
        return " ".join(reason["detail"] for reason in self.reasons)

import re
from datetime import date
from zoneinfo import ZoneInfo

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Lab, User
from instruments.models.standard import Standard, StandardCertificate


def with_minus_signs(sentence: str) -> str:
    return re.sub(r"(?<= )-(?=[0-9])", "−", sentence)


class Incident(models.Model):
    """A doubt about a standard, and so about the work that rests on it (ISO/IEC 17025 6.4.9 and 7.10)."""

    class Cause(models.TextChoices):
        OUT_OF_TOLERANCE = "out_of_tolerance", _("Found out of tolerance")
        SHIFT = "shift", _("Moved by more than its uncertainties allow")
        WITHDRAWN = "withdrawn", _("Certificate withdrawn")
        CORRECTED = "corrected", _("Certified values corrected")
        FAILED_CHECK = "failed_check", _("Intermediate check failed")
        REPORTED = "reported", _("Reported as suspect")

    class Decision(models.TextChoices):
        ACCEPTED = "accepted", _("The work stands")
        AMEND = "amend", _("Amend the certificates that change")
        RECALL = "recall", _("Recall the instruments and calibrate them again")

    standard = models.ForeignKey(Standard, models.PROTECT, related_name="incidents", editable=False)
    cause = models.CharField(_("cause"), max_length=20, choices=Cause, editable=False)
    detail = models.TextField(editable=False)
    opened_at = models.DateTimeField(default=timezone.now, editable=False)
    since = models.DateField(_("last known good on"))
    # The day of the calibration, check or verification that found the fault, and the certificate that shows it.
    found_on = models.DateField(null=True, editable=False)
    found_by = models.ForeignKey(StandardCertificate, models.PROTECT, null=True, related_name="+", editable=False)
    # Work from `since` on that used one of the `suspect` certificates is affected. So is all work that used one of
    # the `held`: the certificates of other standards that rest on such work, at any depth.
    suspect = models.ManyToManyField(StandardCertificate, related_name="suspected_by", editable=False)
    held = models.ManyToManyField(StandardCertificate, related_name="held_by", editable=False)
    corrected = models.ForeignKey(
        StandardCertificate,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="corrects",
        verbose_name=_("certificate with the corrected values"),
    )
    # The copy of those values that holds for the period, once the decision is to amend.
    backdated = models.ForeignKey(StandardCertificate, models.PROTECT, null=True, related_name="+", editable=False)
    quarantines = models.BooleanField(default=True, editable=False)
    # Rises whenever the work must be recomputed, so that an older run cannot pass for the present one.
    revision = models.PositiveIntegerField(default=0, editable=False)
    assessed_revision = models.PositiveIntegerField(default=0, editable=False)

    decision = models.CharField(_("decision"), max_length=10, choices=Decision, blank=True, editable=False)
    grounds = models.TextField(_("grounds"), blank=True, editable=False)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", editable=False)
    decided_at = models.DateTimeField(null=True, editable=False)

    closed_at = models.DateTimeField(null=True, editable=False)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", editable=False)
    closing_note = models.TextField(blank=True, editable=False)
    # Closed by Etalon before any decision, because the records that opened it were mended or completed.
    is_unfounded = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.number}: {self.standard}"

    @property
    def number(self) -> str:
        return f"N-{self.pk}"

    @property
    def is_assessed(self) -> bool:
        return self.assessed_revision == self.revision

    @property
    def summary(self) -> str:
        """The detail for a page. What a person has written stays as it is."""
        is_written = self.cause in (self.Cause.REPORTED, self.Cause.WITHDRAWN, self.Cause.CORRECTED)
        return self.detail if is_written else with_minus_signs(self.detail)

    def opened_on(self) -> date:
        return self.opened_at.astimezone(ZoneInfo(Lab.objects.get().time_zone)).date()

    def ends_on(self) -> date:
        """Work from this day on that is approved after the decision was done in the knowledge of it."""
        return max(self.opened_on(), self.corrected.calibrated_on) if self.corrected else self.opened_on()

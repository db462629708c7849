from django.db import models
from django.utils.translation import gettext_lazy as _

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
    notified_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["rank", "certificate_id"]
        constraints = [models.UniqueConstraint(fields=["incident", "certificate"], name="one_effect_a_certificate")]

    def __str__(self) -> str:
        return f"{self.incident.number}, {self.certificate}"

    @property
    def changed_points(self) -> list[dict[str, object]]:
        return [point for point in self.points if point["flips"] or point["beyond_U"] or point.get("widens")]

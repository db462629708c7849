from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.models import Customer


class DuePolicy(models.Model):
    """The lab's one policy on due dates and reminders."""

    class Rhythm(models.TextChoices):
        NEVER = "never", _("Never")
        DAILY = "daily", _("Every day")
        WEEKLY = "weekly", _("Every week")
        MONTHLY = "monthly", _("Every month")

    month_end = models.BooleanField(
        _("instruments fall due at the end of a month"),
        default=False,
        help_text=_("Otherwise on the same day of the month as they were calibrated."),
    )
    notice_days = models.PositiveSmallIntegerField(
        _("days of notice"),
        default=30,
        validators=[MaxValueValidator(366)],
        help_text=_("A digest lists what is overdue, and what falls due within this time."),
    )
    staff_digest = models.CharField(_("digest for staff"), max_length=10, choices=Rhythm, default=Rhythm.WEEKLY)
    customer_digest = models.CharField(
        _("digest for customers who want one"), max_length=10, choices=Rhythm, default=Rhythm.MONTHLY
    )

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_due_policy")]

    def __str__(self) -> str:
        return gettext("Due dates and reminders")

    @classmethod
    def current(cls) -> "DuePolicy":
        return cls._default_manager.first() or cls(pk=1)


class Subscription(models.Model):
    """This customer wants the digest."""

    customer = models.OneToOneField(Customer, models.CASCADE, related_name="subscription")

    def __str__(self) -> str:
        return str(self.customer)

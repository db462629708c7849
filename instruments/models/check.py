from collections.abc import Collection
from decimal import Decimal, localcontext

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.fields import DecimalTextField
from accounts.models import User
from instruments.fields import UnitField
from instruments.models.standard import Standard
from metrology.bounded import DECIMAL_ARITHMETIC


class CheckPlan(models.Model):
    """An intermediate check of a standard (ISO/IEC 17025 6.4.10): one figure, measured again and again."""

    standard = models.ForeignKey(Standard, models.PROTECT, related_name="check_plans", verbose_name=_("standard"))
    name = models.CharField(_("what is measured"), max_length=200, help_text=_("Such as “Ice point”."))
    unit = UnitField(_("unit"))
    target = DecimalTextField(_("expected value"), unit_at="unit")
    limit = DecimalTextField(
        _("action limit"),
        unit_at="unit",
        help_text=_("The largest departure that passes. Warnings begin at two thirds of it."),
    )
    every_days = models.PositiveSmallIntegerField(
        _("days between checks"), null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(3660)]
    )
    vouches = models.BooleanField(
        _("a pass vouches for the whole standard"),
        default=False,
        help_text=_("If the standard is later found faulty, work before the last pass is then not in doubt."),
    )

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        super().clean_fields(exclude)
        if Decimal(self.limit) <= 0:
            raise ValidationError({"limit": _("A limit is above zero. It counts to both sides.")})


class Check(models.Model):
    """One result. It keeps the target and the limit that it was judged by, and the database refuses to change it."""

    plan = models.ForeignKey(CheckPlan, models.PROTECT, related_name="checks")
    performed_on = models.DateField(_("day"))
    value = DecimalTextField(_("measured value"))
    note = models.CharField(_("note"), max_length=500, blank=True)
    target = DecimalTextField()
    limit = DecimalTextField()
    performed_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["performed_on", "id"]

    def __str__(self) -> str:
        return f"{self.plan}, {self.performed_on}: {self.value} {self.plan.unit}"

    @property
    def departure(self) -> Decimal:
        with localcontext(DECIMAL_ARITHMETIC):
            return Decimal(self.value) - Decimal(self.target)

    @property
    def passed(self) -> bool:
        return self.departure.copy_abs() <= Decimal(self.limit)

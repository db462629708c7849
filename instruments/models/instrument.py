from collections.abc import Collection
from decimal import Decimal
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Replace
from django.utils.translation import gettext_lazy as _

from accounts.fields import DecimalTextField, refusals_at
from accounts.models import Customer
from accounts.twins import Mergeable, merged_index
from audit.keys import Key, same
from instruments.fields import UnitField
from instruments.intervals import LONGEST_MONTHS, Interval, IntervalUnit
from metrology.mpe import read_mpe
from metrology.units import quantity_name, unit
from sheets.sameness import key_of, key_without_zeros

MPE_LENGTH = 1000


class InstrumentType(Mergeable):
    maker = models.CharField(_("maker"), max_length=100)
    model = models.CharField(_("model"), max_length=100)
    description = models.CharField(_("description"), max_length=200, help_text=_("Such as “Digital multimeter”."))

    NAME_FIELDS = ("maker", "model")
    TWIN_MESSAGE = _("There is already a type with this maker and model.")

    class Meta:
        ordering = [Key("maker"), Key("model")]
        indexes = [merged_index("types")]
        constraints = [
            models.UniqueConstraint(
                fields=["maker", "model"],
                name="one_type_a_model",
                condition=models.Q(merged_into=None),
            )
        ]

    def __str__(self) -> str:
        return f"{self.maker} {self.model}"

    def namesakes(self) -> models.QuerySet[Self]:
        return type(self).objects.filter(same(self.maker + self.model, "maker", "model"))


class Range(models.Model):
    """One function and span of a type, such as "DC voltage, 10 V"."""

    type = models.ForeignKey(InstrumentType, models.PROTECT, related_name="ranges")
    name = models.CharField(_("name"), max_length=100)
    unit = UnitField(_("unit"))
    low = DecimalTextField(_("from"), unit_at="unit")
    high = DecimalTextField(_("to"), unit_at="unit")
    resolution = DecimalTextField(
        _("resolution"), unit_at="unit", blank=True, help_text=_("Empty for a material measure.")
    )
    mpe = models.CharField(_("MPE"), max_length=MPE_LENGTH, blank=True)
    procedure = models.SlugField(_("default procedure"), max_length=60, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        super().clean_fields(exclude)
        if Decimal(self.low) > Decimal(self.high):
            raise ValidationError({"high": _("The range ends below its start. Swap the two.")})
        if self.resolution and Decimal(self.resolution) <= 0:
            raise ValidationError({"resolution": _("A resolution is above zero. Leave it empty if there is none.")})
        self.check_mpe(self.mpe)

    def check_mpe(self, mpe: str) -> None:
        with refusals_at("mpe"):
            if mpe and read_mpe(mpe, self.unit).uses_digits and not self.resolution:
                raise ValidationError({"mpe": _("An MPE in digits needs the range's resolution. Enter that too.")})

    @property
    def quantity(self) -> str:
        return quantity_name(unit(self.unit).quantity)

    def facts(self) -> dict[str, str]:
        return {name: getattr(self, name) for name in ("name", "unit", "low", "high", "resolution", "mpe")}


class Instrument(Mergeable):
    class Status(models.TextChoices):
        IN_SERVICE = "in_service", _("In service")
        OUT_OF_SERVICE = "out_of_service", _("Out of service")
        RETIRED = "retired", _("Retired")

    type = models.ForeignKey(InstrumentType, models.PROTECT, related_name="instruments", verbose_name=_("type"))
    serial_number = models.CharField(_("serial number"), max_length=100)
    asset_tag = models.CharField(_("asset tag"), max_length=100, blank=True)
    owner = models.ForeignKey(
        Customer,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="instruments",
        verbose_name=_("owner"),
        help_text=_("Empty for the lab's own."),
    )
    status = models.CharField(_("status"), max_length=20, choices=Status, default=Status.IN_SERVICE)
    # Read and set these three as `interval`. The last two are empty for an interval that was given in months.
    interval_months = models.PositiveSmallIntegerField(
        _("calibration interval in months"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(LONGEST_MONTHS)],
    )
    interval_count = models.PositiveSmallIntegerField(_("calibration interval"), null=True, blank=True)
    interval_unit = models.CharField(_("unit of the interval"), max_length=10, choices=IntervalUnit, blank=True)
    # From the lab's earlier records. They say when the instrument is due until it has a later certificate here.
    earlier_calibration_on = models.DateField(_("last calibrated, by earlier records"), null=True, blank=True)
    earlier_due_on = models.DateField(
        _("fixed due date"),
        null=True,
        blank=True,
        help_text=_("Overrides the interval until the next certificate here. Empty lets the interval count."),
    )
    # Of its last certificate in force from this lab: the day of the work and, for a verification, the last day.
    certified_on = models.DateField(null=True, editable=False)
    verified_until = models.DateField(null=True, editable=False)
    # From `instruments.due.work_out_dates`.
    calibrated_on = models.DateField(null=True, editable=False)
    due_on = models.DateField(null=True, editable=False)
    due_is_fixed = models.BooleanField(default=False, db_default=False, editable=False)

    NAME_FIELDS = ("type", "serial_number")
    TWIN_MESSAGE = _("An instrument of this type already has this serial number.")

    class Meta:
        ordering = ["type", Key("serial_number")]
        indexes = [
            merged_index("instruments"),
            models.Index(fields=["serial_number", "id"]),
            models.Index(fields=["asset_tag", "id"]),
            models.Index(fields=["due_on", "id"]),
            models.Index(fields=["status", "id", "due_on"]),
            models.Index(fields=["owner", "due_on", "id", "status"]),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["type", "serial_number"],
                name="one_instrument_a_serial_number",
                condition=models.Q(merged_into=None),
            )
        ]

    def __str__(self) -> str:
        return f"{self.type}, {self.serial_number}"

    def namesakes(self) -> models.QuerySet[Self]:
        return self._of_its_type().filter(same(self.serial_number, "serial_number"))

    def lookalikes(self) -> list[Self]:
        key, bare = key_of(self.serial_number), key_without_zeros(self.serial_number)
        rest = Replace(Key("serial_number"), models.Value("0"), output_field=models.TextField())
        candidates: Any = self._of_its_type().alias(rest=rest).filter(rest=key.replace("0", "")).order_by("pk")
        return [
            each
            for each in candidates
            if key_without_zeros(each.serial_number) == bare and key_of(each.serial_number) != key
        ]

    def _of_its_type(self) -> models.QuerySet[Self]:
        """Or of a twin of its type."""
        return type(self).objects.filter(type__in=list(self.type.namesakes().order_by().values_list("pk", flat=True)))

    @property
    def interval(self) -> Interval | None:
        if self.interval_unit and self.interval_count is not None:
            return Interval(self.interval_count, self.interval_unit)
        return None if self.interval_months is None else Interval(self.interval_months)

    @interval.setter
    def interval(self, interval: Interval | None) -> None:
        if interval and not (interval.count > 0 and interval.whole_months <= LONGEST_MONTHS):
            raise ValidationError({"interval": _("An interval is at least 1 day and at most 50 years.")})
        self.interval_months = interval.whole_months if interval else None
        self.interval_count, self.interval_unit = None, ""
        if interval and interval.unit != IntervalUnit.MONTHS:
            self.interval_count, self.interval_unit = interval.count, interval.unit

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        super().clean_fields(exclude)
        if self.earlier_calibration_on and self.earlier_due_on and self.earlier_due_on < self.earlier_calibration_on:
            raise ValidationError({"earlier_due_on": _("This is before the last calibration.")})

    def range_facts(self, range: Range) -> dict[str, str]:
        """A range of its type, with this instrument's own MPE where it has one."""
        own = [override.mpe for override in self.mpe_overrides.all() if override.range_id == range.pk]
        return {**range.facts(), "mpe": own[0] if own else range.mpe}


class MpeOverride(models.Model):
    """An MPE agreed for one instrument, in place of its type's."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="mpe_overrides")
    range = models.ForeignKey(Range, models.PROTECT, related_name="overrides")
    mpe = models.CharField(_("MPE"), max_length=MPE_LENGTH)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["instrument", "range"], name="one_override_a_range")]

    def __str__(self) -> str:
        return f"{self.range}: {self.mpe}"

    def clean(self) -> None:
        self.range.check_mpe(self.mpe)

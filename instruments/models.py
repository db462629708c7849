from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.fields import DecimalTextField, refusals_at
from accounts.models import Customer
from audit.models import Document
from instruments.fields import UnitField
from instruments.values import clean_values
from metrology.mpe import read_mpe
from metrology.units import quantity_name, unit

MPE_LENGTH = 1000


class InstrumentType(models.Model):
    maker = models.CharField(_("maker"), max_length=100)
    model = models.CharField(_("model"), max_length=100)
    description = models.CharField(_("description"), max_length=200, help_text=_("Such as “Digital multimeter”."))

    class Meta:
        ordering = ["maker", "model"]
        constraints = [
            models.UniqueConstraint(
                fields=["maker", "model"],
                name="one_type_a_model",
                violation_error_message=_("There is already a type with this maker and model."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.maker} {self.model}"


class Range(models.Model):
    """One function and span of a type, such as "DC voltage, 10 V"."""

    type = models.ForeignKey(InstrumentType, models.PROTECT, related_name="ranges")
    name = models.CharField(_("name"), max_length=100)
    unit = UnitField(_("unit"))
    low = DecimalTextField(_("from"))
    high = DecimalTextField(_("to"))
    resolution = DecimalTextField(_("resolution"), blank=True, help_text=_("Empty for a material measure."))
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


class Instrument(models.Model):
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
    interval_months = models.PositiveSmallIntegerField(
        _("calibration interval in months"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(600)],
    )

    class Meta:
        ordering = ["type", "serial_number"]
        constraints = [
            models.UniqueConstraint(
                fields=["type", "serial_number"],
                name="one_instrument_a_serial_number",
                violation_error_message=_("An instrument of this type already has this serial number."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.type}, {self.serial_number}"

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


class Standard(models.Model):
    """An instrument of the lab's own that others are compared with."""

    instrument = models.OneToOneField(Instrument, models.PROTECT, related_name="standard", verbose_name=_("instrument"))
    name = models.CharField(_("name"), max_length=200, help_text=_("As it is printed on certificates."))
    drift = models.CharField(
        _("drift"),
        max_length=MPE_LENGTH,
        blank=True,
        help_text=_("The most it changes between calibrations, written like an MPE with units: 30 nm, or 0.002 %."),
    )

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class StandardCertificate(models.Model):
    class Form(models.TextChoices):
        SET = "set", _("Single values, such as a set of gauge blocks or weights")
        TABLE = "table", _("A table to interpolate, as for a thermometer or a calibrator")
        VERIFIED = "verified", _("A verification: only an MPE is known")

    class Verified(models.TextChoices):
        NEW = "new", _("Newly verified")
        IN_SERVICE = "in_service", _("In service since its verification")

    standard = models.ForeignKey(Standard, models.PROTECT, related_name="certificates", verbose_name=_("standard"))
    number = models.CharField(_("certificate number"), max_length=100)
    issuer = models.CharField(_("issuer"), max_length=200)
    accreditation = models.CharField(_("issuer's accreditation"), max_length=200, blank=True)
    calibrated_on = models.DateField(_("calibrated on"))
    valid_until = models.DateField(_("valid until"))
    form = models.CharField(_("what it states"), max_length=20, choices=Form, default=Form.SET)
    values = models.JSONField(_("values"), default=list, blank=True)
    correlated = models.BooleanField(
        _("its values share their errors"),
        default=True,
        help_text=_("Keep this unless the certificate says that its values are independent."),
    )
    mpe = models.CharField(_("MPE on verification"), max_length=MPE_LENGTH, blank=True)
    unit = UnitField(_("unit"), blank=True)
    low = DecimalTextField(_("verified from"), blank=True)
    high = DecimalTextField(_("verified to"), blank=True)
    resolution = DecimalTextField(_("resolution"), blank=True, help_text=_("Needed if the MPE is in digits."))
    verified = models.CharField(_("state"), max_length=20, choices=Verified, default=Verified.IN_SERVICE)
    document = models.ForeignKey(Document, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-calibrated_on", "-id"]

    def __str__(self) -> str:
        return f"{self.standard}, {self.number}"

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        super().clean_fields(exclude)
        if self.valid_until < self.calibrated_on:
            raise ValidationError({"valid_until": _("This is before the day of calibration.")})
        if self.form == self.Form.VERIFIED:
            self._clean_verification()
        else:
            self.values = clean_values(self.values)

    def _clean_verification(self) -> None:
        if missing := [name for name in ("mpe", "unit", "low", "high") if not getattr(self, name)]:
            raise ValidationError(dict.fromkeys(missing, _("A verification needs this.")))
        if self.values:
            raise ValidationError({"values": _("A verification states no values. Remove them, or choose a table.")})
        Range(unit=self.unit, low=self.low, high=self.high, resolution=self.resolution, mpe=self.mpe).clean_fields(
            exclude=["type", "name"]
        )

    def valid_on(self, day: date) -> bool:
        return self.calibrated_on <= day <= self.valid_until

    def facts(self) -> dict[str, Any]:
        """All that a calculation or a certificate takes from this certificate and its standard, as plain JSON."""
        instrument = self.standard.instrument
        stated = ("number", "issuer", "accreditation", "form", "values", "correlated")
        verification = ("mpe", "unit", "low", "high", "resolution", "verified")
        return {
            "id": self.pk,
            **{name: getattr(self, name) for name in (*stated, *verification)},
            "calibrated_on": self.calibrated_on.isoformat(),
            "valid_until": self.valid_until.isoformat(),
            "standard_id": self.standard_id,
            "name": self.standard.name,
            "drift": self.standard.drift,
            "type": str(instrument.type),
            "serial_number": instrument.serial_number,
            "ranges": [instrument.range_facts(range) for range in instrument.type.ranges.all()],
        }

from collections.abc import Collection
from datetime import date
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.fields import DecimalTextField
from accounts.twins import Mergeable, merged_index
from audit.keys import Key
from audit.models import Document
from instruments.as_found import before_adjustment
from instruments.curves import clean_curves
from instruments.fields import UnitField
from instruments.models.instrument import MPE_LENGTH, Instrument, Range
from instruments.values import clean_values, dial_units_but


class Standard(Mergeable):
    """An instrument of the lab's own that others are compared with."""

    instrument = models.OneToOneField(Instrument, models.PROTECT, related_name="standard", verbose_name=_("instrument"))
    name = models.CharField(_("name"), max_length=200, help_text=_("As it is printed on certificates."))
    drift = models.CharField(
        _("drift"),
        max_length=MPE_LENGTH,
        blank=True,
        help_text=_("The most it changes between calibrations, written like an MPE with units: 30 nm, or 0.002 %."),
    )
    drift_is_yearly = models.BooleanField(
        _("that limit is for one year"),
        default=False,
        help_text=_("It then grows with the time since calibration. Otherwise all of it counts from the first day."),
    )
    drift_rate = models.CharField(
        _("known change per year"),
        max_length=MPE_LENGTH,
        blank=True,
        help_text=_("Of the true value, with its sign: -0.02 mg, or +1.5 ppm. Sessions correct for it."),
    )
    follows_history = models.BooleanField(
        _("correct for the drift fitted to its certificates"),
        default=False,
        help_text=_("Value by value, from the third certificate on. The fit's uncertainty joins that of the value."),
    )

    # It is known by its instrument. Two sets of gauge blocks may well have one name.
    NAME_FIELDS = ("serial_number",)

    class Meta:
        ordering = [Key("name")]
        indexes = [merged_index("standards")]

    def __str__(self) -> str:
        return self.name

    def namesakes(self) -> models.QuerySet[Self]:
        return type(self).objects.filter(instrument__in=self.instrument.namesakes())

    def lookalikes(self) -> list[Self]:
        return list(type(self).objects.filter(instrument__in=self.instrument.lookalikes()))

    @property
    def is_quarantined(self) -> bool:
        return any(incident.quarantines for incident in self.incidents.all())


class StandardCertificate(models.Model):
    class Form(models.TextChoices):
        SET = "set", _("Single values, such as a set of gauge blocks or weights")
        TABLE = "table", _("A table to interpolate, as for a thermometer or a calibrator")
        CURVE = "curve", _("A correction curve with the covariance of its coefficients")
        VERIFIED = "verified", _("A verification: only an MPE is known")

    class Verified(models.TextChoices):
        NEW = "new", _("Newly verified")
        IN_SERVICE = "in_service", _("In service since its verification")

    class IssuerKind(models.TextChoices):
        NATIONAL_INSTITUTE = "national_institute", _("National metrology institute")
        REFERENCE_MATERIAL = "reference_material", _("Producer of a certified reference material")
        ACCREDITED_LAB = "accredited_lab", _("Accredited laboratory")
        THIS_LAB = "this_lab", _("This laboratory")
        OTHER = "other", _("Other, without accreditation")

    class State(models.TextChoices):
        DRAFT = "draft", _("Not released")
        RELEASED = "released", _("Released")
        SUPERSEDED = "superseded", _("Superseded")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    CHAIN_ENDS = (IssuerKind.NATIONAL_INSTITUTE, IssuerKind.REFERENCE_MATERIAL, IssuerKind.ACCREDITED_LAB)
    FIGURES = ("form", "values", "curves", "correlated", "mpe", "unit", "low", "high", "resolution", "verified")

    standard = models.ForeignKey(Standard, models.PROTECT, related_name="certificates", verbose_name=_("standard"))
    number = models.CharField(_("certificate number"), max_length=100)
    issuer = models.CharField(_("issuer"), max_length=200)
    issuer_kind = models.CharField(_("kind of issuer"), max_length=20, choices=IssuerKind)
    accreditation = models.CharField(_("issuer's accreditation"), max_length=200, blank=True)
    calibrated_on = models.DateField(_("calibrated on"))
    valid_until = models.DateField(_("valid until"))
    form = models.CharField(_("what it states"), max_length=20, choices=Form, default=Form.SET)
    values = models.JSONField(_("values"), default=list, blank=True)
    curves = models.JSONField(_("curves"), default=list, blank=True)
    as_found = models.JSONField(_("values before adjustment"), default=list, blank=True)
    out_of_tolerance = models.BooleanField(
        _("it was found out of tolerance"),
        default=False,
        help_text=_("Releasing the certificate then quarantines the standard and lists the work that rests on it."),
    )
    correlated = models.BooleanField(
        _("its values share their errors"),
        default=True,
        help_text=_("Keep this unless the certificate says that its values are independent."),
    )
    mpe = models.CharField(_("MPE on verification"), max_length=MPE_LENGTH, blank=True)
    unit = UnitField(_("unit"), blank=True)
    low = DecimalTextField(_("verified from"), unit_at="unit", blank=True)
    high = DecimalTextField(_("verified to"), unit_at="unit", blank=True)
    resolution = DecimalTextField(
        _("resolution"), unit_at="unit", blank=True, help_text=_("Needed if the MPE is in digits.")
    )
    verified = models.CharField(_("state"), max_length=20, choices=Verified, default=Verified.IN_SERVICE)
    document = models.ForeignKey(Document, models.PROTECT, null=True, blank=True, related_name="+")
    rests_on = models.ManyToManyField(
        "self", symmetrical=False, blank=True, related_name="supports", verbose_name=_("rests on")
    )

    state = models.CharField(max_length=12, choices=State, default=State.DRAFT, editable=False)
    withdrawal_reason = models.TextField(blank=True, editable=False)
    replaced_by = models.ForeignKey("self", models.PROTECT, null=True, related_name="+", editable=False)
    # Made by Etalon from the lab's own records, so it cannot be edited here.
    is_derived = models.BooleanField(default=False, editable=False)
    # After an incident, figures found on `calibrated_on` may be declared to hold from this earlier day up to that one.
    applies_from = models.DateField(null=True, editable=False)
    # It replaces another only to take the values that an incident above it has declared to hold.
    is_recomputed = models.BooleanField(null=True, editable=False)

    class Meta:
        # Newest first. Of two on one day, that which found it out of tolerance came before the repair.
        ordering = ["-calibrated_on", "out_of_tolerance", "-id"]

    def __str__(self) -> str:
        return f"{self.standard}, {self.number}"

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        super().clean_fields(exclude)
        if self.valid_until < self.calibrated_on:
            raise ValidationError({"valid_until": _("This is before the day of calibration.")})
        if self.issuer_kind == self.IssuerKind.ACCREDITED_LAB and not self.accreditation:
            raise ValidationError({"accreditation": _("Enter the accreditation number from the certificate.")})
        read_unit = dial_units_but(self._units_on_record)
        if self.form == self.Form.CURVE:
            self.curves = clean_curves(self.curves, read_unit)
        elif self.curves:
            raise ValidationError({"curves": _("Only a certificate that states a curve has these. Choose that form.")})
        if self.form == self.Form.VERIFIED:
            self._clean_verification()
        elif self.values or self.form != self.Form.CURVE:
            self.values = clean_values(self.values, "values", read_unit)
        if self.as_found:
            self.as_found = clean_values(self.as_found, "as_found", read_unit)

    def _units_on_record(self) -> set[str]:
        certified = {unit for each in self.standard.certificates.all() for unit in each.units}
        return certified | {range.unit for range in self.standard.instrument.type.ranges.all()}

    def _clean_verification(self) -> None:
        if missing := [name for name in ("mpe", "unit", "low", "high") if not getattr(self, name)]:
            raise ValidationError(dict.fromkeys(missing, _("A verification needs this.")))
        if self.values:
            raise ValidationError({"values": _("A verification states no values. Remove them, or choose a table.")})
        Range(unit=self.unit, low=self.low, high=self.high, resolution=self.resolution, mpe=self.mpe).clean_fields(
            exclude=["type", "name"]
        )

    @property
    def is_released(self) -> bool:
        return self.state == self.State.RELEASED

    @property
    def ends_chain(self) -> bool:
        return self.issuer_kind in self.CHAIN_ENDS

    @property
    def units(self) -> set[str]:
        return {part["unit"] for part in [*self.values, *self.curves]} | ({self.unit} if self.unit else set())

    def valid_on(self, day: date) -> bool:
        if self.applies_from:
            return self.applies_from <= day < self.calibrated_on
        return self.calibrated_on <= day <= self.valid_until

    def figures(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.FIGURES}

    def figures_as_found(self) -> dict[str, Any]:
        """The standard as it arrived for this calibration, before any adjustment."""
        if not self.as_found:
            return self.figures()
        form = self.Form.SET if self.form == self.Form.SET else self.Form.TABLE
        values, curves = before_adjustment(self.as_found, self.values, self.curves, is_set=form == self.Form.SET)
        return self.figures() | {"form": form.value, "values": values, "curves": curves}

    def facts(self) -> dict[str, Any]:
        """All that a calculation or a certificate takes from this certificate and its standard, as plain JSON."""
        standard, instrument = self.standard, self.standard.instrument
        return {
            "id": self.pk,
            **{name: getattr(self, name) for name in ("number", "issuer", "issuer_kind", "accreditation")},
            **self.figures(),
            "calibrated_on": self.calibrated_on.isoformat(),
            "valid_until": self.valid_until.isoformat(),
            "standard_id": self.standard_id,
            **{name: getattr(standard, name) for name in ("name", "drift", "drift_is_yearly", "drift_rate")},
            "type": str(instrument.type),
            "serial_number": instrument.serial_number,
            "ranges": [instrument.range_facts(range) for range in instrument.type.ranges.all()],
        }

from collections.abc import Collection
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.fields import DecimalTextField
from accounts.models import User
from audit.models import Document
from instruments.fields import UnitField
from metrology.units import convertible

HALF_WIDTH = "_half_width"
_OF_WEIGHTS = (
    "mass_half_width",
    "gravity_half_width",
    "air_density",
    "air_density_half_width",
    "weight_density",
    "weight_density_half_width",
)
# What each type of machine needs for its budget: Sawla eq. 5, 12 and 13.
MACHINE_INPUTS = {
    "deadweight": _OF_WEIGHTS,
    "amplified": (*_OF_WEIGHTS, "ratio_half_width"),
    "reference_transducer": ("w_reference", "reference_drift_half_width", "temperature_half_width"),
}
ALL_MACHINE_INPUTS = (*MACHINE_INPUTS["amplified"], *MACHINE_INPUTS["reference_transducer"])
MACHINE = ("machine_type", "force_unit", *ALL_MACHINE_INPUTS, "compensation", "capability")
DESCRIPTION = ("title", "item", "reference_laboratory", "performed_on", "remarks")


def above_zero(text: str) -> None:
    if Decimal(text) <= 0:
        raise ValidationError(_("Give a number above zero."))


def not_negative(text: str) -> None:
    if Decimal(text) < 0:
        raise ValidationError(_("This cannot be negative. Give its size, or 0 if it is negligible."))


def relative(text: str) -> None:
    if abs(Decimal(text)) >= 1:
        raise ValidationError(_("This is a relative figure, smaller than 1: write 0.002 % as 2e-5."))


_SIZE = {"blank": True, "validators": [not_negative, relative]}


class Comparison(models.Model):
    """What was entered. Once it is approved or cancelled, the database refuses to change it."""

    class Kind(models.TextChoices):
        FORCE_MACHINE = "force_machine", _("Link-up of a force machine")
        INTERLABORATORY = "interlaboratory", _("Interlaboratory comparison")

    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUBMITTED = "submitted", _("Submitted")
        APPROVED = "approved", _("Approved")
        CANCELLED = "cancelled", _("Cancelled")

    class MachineType(models.TextChoices):
        DEADWEIGHT = "deadweight", _("Deadweight")
        AMPLIFIED = "amplified", _("Lever or hydraulic amplification")
        REFERENCE_TRANSDUCER = "reference_transducer", _("Reference transducer")

    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    title = models.CharField(_("title"), max_length=200)
    item = models.CharField(
        _("item"), max_length=200, blank=True, help_text=_("The machine, or what was circulated, with its number.")
    )
    reference_laboratory = models.CharField(
        _("reference laboratory"), max_length=200, blank=True, help_text=_("Who gave the reference values.")
    )
    performed_on = models.DateField(_("date of measurement"), null=True, blank=True)
    remarks = models.TextField(_("remarks"), max_length=4000, blank=True, help_text=_("Printed on the report."))

    machine_type = models.CharField(_("type of machine"), max_length=20, choices=MachineType, blank=True)
    force_unit = UnitField(_("unit of force"), blank=True)
    mass_half_width = DecimalTextField(_("mass of the weights, relative half-width"), **_SIZE)
    gravity_half_width = DecimalTextField(_("local gravity, relative half-width"), **_SIZE)
    air_density = DecimalTextField(_("density of air in kg/m³"), blank=True, validators=[above_zero])
    air_density_half_width = DecimalTextField(_("density of air, relative half-width"), **_SIZE)
    weight_density = DecimalTextField(_("density of the weights in kg/m³"), blank=True, validators=[above_zero])
    weight_density_half_width = DecimalTextField(_("density of the weights, relative half-width"), **_SIZE)
    ratio_half_width = DecimalTextField(_("amplification ratio, relative half-width"), **_SIZE)
    w_reference = DecimalTextField(
        _("reference transducer, relative standard uncertainty"), blank=True, validators=[above_zero, relative]
    )
    reference_drift_half_width = DecimalTextField(_("drift of the reference transducer, relative half-width"), **_SIZE)
    temperature_half_width = DecimalTextField(_("effect of temperature, relative half-width"), **_SIZE)
    compensation = DecimalTextField(
        _("compensation"),
        blank=True,
        validators=[relative],
        help_text=_("The part of the relative deviation that is corrected by computation, with its sign: -1.5e-4."),
    )
    capability = DecimalTextField(
        _("claimed capability"),
        blank=True,
        validators=[above_zero, relative],
        help_text=_("The relative expanded uncertainty that the lab means to claim, such as 1e-4."),
    )

    # The tables, as comparisons.entries leaves them. The trail records them cell by cell.
    transfer_standards = models.JSONField(default=list, editable=False)
    points = models.JSONField(default=list, editable=False)

    result = models.JSONField(default=dict, editable=False)
    state = models.CharField(_("state"), max_length=20, choices=State, default=State.DRAFT, editable=False)
    version = models.PositiveIntegerField(default=0, editable=False)
    comment = models.TextField(blank=True, editable=False, help_text=_("Why it was returned or cancelled."))
    entered_by = models.ManyToManyField(User, related_name="+", editable=False)
    submitted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", editable=False)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        faults: dict[str, list[ValidationError]] = {}
        try:
            super().clean_fields(exclude)
        except ValidationError as error:
            error.update_error_dict(faults)
        if self.is_link_up:
            needed = MACHINE_INPUTS.get(self.machine_type, ALL_MACHINE_INPUTS)
            strays = [name for name in ALL_MACHINE_INPUTS if name not in needed]
            message = _("The budget of this type of machine has no such term. Leave it empty, or change the type.")
        else:
            strays, message = list(MACHINE), _("Only the link-up of a force machine has this. Leave it empty.")
        faults |= {name: [ValidationError(message)] for name in strays if getattr(self, name)}
        if self.force_unit and "force_unit" not in faults and not convertible(self.force_unit, "N"):
            faults["force_unit"] = [ValidationError(_("Choose a unit of force, such as kN."))]
        if faults:
            raise ValidationError(faults)

    @property
    def is_link_up(self) -> bool:
        return self.kind == self.Kind.FORCE_MACHINE

    @property
    def is_returned(self) -> bool:
        return self.state == self.State.DRAFT and bool(self.comment)


class Report(models.Model):
    """What was approved. The database refuses to change it or, once they are there, its PDF and its withdrawal."""

    class Status(models.TextChoices):
        ISSUED = "issued", _("Issued")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    number = models.CharField(_("number"), max_length=60, unique=True)
    comparison = models.OneToOneField(Comparison, models.PROTECT, related_name="report")
    approved_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    issued_at = models.DateTimeField()
    snapshot = models.JSONField()
    pdf = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    status = models.CharField(_("status"), max_length=20, choices=Status, default=Status.ISSUED)
    retracted_at = models.DateTimeField(null=True)
    retraction_reason = models.TextField(blank=True)

    VOUCHED = ("number", "comparison_id", "approved_by_id", "issued_at", "snapshot")

    def __str__(self) -> str:
        return self.number

    @property
    def is_withdrawn(self) -> bool:
        return self.status == self.Status.WITHDRAWN

from collections.abc import Collection
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.fields import DecimalTextField
from accounts.models import User
from accounts.rules import AgreedRule
from calibration.models.procedure import Procedure
from calibration.models.quick_json import Decoder, Encoder
from calibration.procedures.definition import MAX_DEGREE, MAX_REPEATS
from instruments.models import Instrument, Range, Standard, StandardCertificate
from metrology.decimal_text import MAX_LENGTH

REASON_LENGTH = 2000


class Session(AgreedRule):
    """The calibration of one instrument. `version` rises with every change to it or to what it rests on."""

    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUBMITTED = "submitted", _("Submitted")
        APPROVED = "approved", _("Approved")
        CANCELLED = "cancelled", _("Cancelled")

    class Awaited(models.TextChoices):
        POINTS = "points"
        ALL = "all"

    # No result rests on these. They need no reason, and are all that an amendment of the wording may change.
    WORDING = ("received_on", "place", "item_condition", "departures", "remarks", "mark_number", "annex")

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="sessions", verbose_name=_("instrument"))
    received_on = models.DateField(_("received on"), null=True, blank=True)
    performed_on = models.DateField(_("day of the work"))
    place = models.CharField(_("place"), max_length=300, blank=True, help_text=_("Empty means in the laboratory."))
    item_condition = models.CharField(_("condition on receipt"), max_length=500, blank=True)
    temperature = DecimalTextField(_("temperature in °C"), blank=True)
    humidity = DecimalTextField(_("relative humidity in %"), blank=True)
    pressure = DecimalTextField(_("air pressure in hPa"), blank=True)
    departures = models.TextField(_("departures from the method"), max_length=2000, blank=True)
    remarks = models.TextField(_("remarks on the certificate"), max_length=4000, blank=True)
    mark_number = models.CharField(_("number of the verification mark"), max_length=60, blank=True)
    annex = models.BooleanField(_("print budgets and curve covariance as an annex"), default=False)

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.DRAFT, editable=False)
    version = models.PositiveIntegerField(default=1, editable=False)
    opened_by = models.ForeignKey(User, models.PROTECT, related_name="+", editable=False)
    submitted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", editable=False)
    submitted_at = models.DateTimeField(null=True, editable=False)
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", editable=False)
    approved_at = models.DateTimeField(null=True, editable=False)
    # Why it was returned or cancelled.
    comment = models.TextField(blank=True, editable=False)
    # The lab, the customer and the item as the certificate will print them.
    header = models.JSONField(default=dict, editable=False)
    # What changed behind the session's back, and when it was recomputed for that.
    recomputed = models.JSONField(default=dict, editable=False)
    verdict = models.CharField(max_length=20, blank=True, editable=False)
    # Set from a change's commit until its results are stored.
    awaits_results = models.CharField(max_length=6, choices=Awaited, blank=True, editable=False)
    # The approved session that this one corrects. One that keeps the results changes only what is printed around them.
    amends = models.ForeignKey("self", models.PROTECT, null=True, related_name="amendments", editable=False)
    amendment_reason = models.TextField(blank=True, editable=False)
    keeps_results = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["state", "id"]),
            models.Index(fields=["verdict", "id"]),
            models.Index(fields=["performed_on", "id"]),
            # For a span of days in the order of the ids, without reading the rows outside it.
            models.Index(fields=["id", "performed_on"]),
        ]

    def __str__(self) -> str:
        return f"{self.number}: {self.instrument}"

    @property
    def number(self) -> str:
        return f"S-{self.pk}"

    @property
    def is_open(self) -> bool:
        return self.state in (self.State.DRAFT, self.State.SUBMITTED)

    @property
    def is_returned(self) -> bool:
        return self.state == self.State.DRAFT and self.submitted_at is not None

    @property
    def needs_reasons(self) -> bool:
        """Whether a reviewer has seen it, so that a change to anything that its results rest on must say why."""
        return self.submitted_at is not None or self.amends_id is not None

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        super().clean_fields(exclude)
        if self.received_on and self.received_on > self.performed_on:
            raise ValidationError({"received_on": _("This is after the day of the work.")})
        for name, (low, high) in {"temperature": (-90, 90), "humidity": (0, 100), "pressure": (300, 1500)}.items():
            if not low <= Decimal(getattr(self, name) or low) <= high:
                message = _("Ambient conditions lie from %(low)d to %(high)d in this unit. Check the figure.")
                raise ValidationError({name: message % {"low": low, "high": high}})


class Retraction(models.Model):
    """Marks approved work whose certificate was superseded or withdrawn. The session's own row can never change."""

    session = models.OneToOneField(Session, models.PROTECT, related_name="retraction")

    def __str__(self) -> str:
        return str(self.session)


class Section(models.Model):
    """A range under a procedure version, as found or as left."""

    class Phase(models.TextChoices):
        AS_FOUND = "as_found", _("As found")
        AS_LEFT = "as_left", _("As left")

    class CurveMethod(models.TextChoices):
        OLS = "ols", _("Equal weights (OLS)")
        WLS = "wls", _("Weighted by each point's uncertainty (WLS)")
        GLS = "gls", _("Full covariance of the points (GLS)")

    class Statement(models.TextChoices):
        RMS = "rms", _("Root mean square of the deviations")
        WORST_POINT = "worst_point", _("Worst point, in quadrature")
        LINEAR_SUM = "linear_sum", _("Worst point, added linearly")
        REGRESSION = "regression", _("Regression, one figure")
        SLOPE = "slope", _("A constant plus a share of the indication")
        ENVELOPE = "envelope", _("A straight envelope")

    session = models.ForeignKey(Session, models.PROTECT, related_name="sections")
    range = models.ForeignKey(Range, models.PROTECT, related_name="sections", verbose_name=_("range"))
    procedure = models.ForeignKey(Procedure, models.PROTECT, related_name="sections", verbose_name=_("procedure"))
    phase = models.CharField(_("phase"), max_length=10, choices=Phase, default=Phase.AS_FOUND)
    repeats = models.PositiveSmallIntegerField(
        _("readings at each point"), validators=[MinValueValidator(1), MaxValueValidator(MAX_REPEATS)]
    )
    conditions = models.JSONField(_("conditions"), default=dict, blank=True)
    checks = models.JSONField(_("checks"), default=dict, blank=True)
    # Where several of a standard's ranges or several scope lines fit a point: by the question's key, the name picked.
    choices = models.JSONField(_("choices"), default=dict, blank=True)
    # By the same key, the labels that the points had then. A pick says nothing of a later point at another frequency.
    chosen_for = models.JSONField(_("labels that the choices were made for"), default=dict, blank=True)
    # By column: `sd`, `dof` and, if it was computed, the `sessions` that it came from.
    pooled = models.JSONField(_("pooled standard deviation"), default=dict, blank=True)
    curve_degree = models.PositiveSmallIntegerField(
        _("degree of the curve"), null=True, blank=True, validators=[MaxValueValidator(MAX_DEGREE)]
    )
    curve_method = models.CharField(_("method of the fit"), max_length=4, choices=CurveMethod, default=CurveMethod.OLS)
    guidance = models.BooleanField(_("print guidance for the user"), default=False)
    statement = models.CharField(_("one U for the whole range"), max_length=20, choices=Statement, blank=True)
    statement_low = DecimalTextField(
        _("from"), unit_at="range.unit", blank=True, help_text=_("Empty means the lowest point.")
    )
    statement_high = DecimalTextField(
        _("to"), unit_at="range.unit", blank=True, help_text=_("Empty means the highest point.")
    )
    skip_reason = models.TextField(_("why it is left out"), max_length=REASON_LENGTH, blank=True)

    # `result` follows from `basis` alone. A worker's `fit` and `simulation` name the `digest` of the basis they used.
    COMPUTED = ("basis", "result", "fit", "simulation")
    basis = models.JSONField(default=dict, editable=False, encoder=Encoder, decoder=Decoder)
    digest = models.CharField(max_length=64, blank=True, editable=False)
    result = models.JSONField(default=dict, editable=False, encoder=Encoder, decoder=Decoder)
    fit = models.JSONField(default=dict, editable=False)
    simulation = models.JSONField(default=dict, editable=False)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.range}, {self.get_phase_display().lower()}"

    @property
    def wants_fit(self) -> bool:
        return bool(self.basis.get("curve") and self.result.get("complete"))

    @property
    def has_current_fit(self) -> bool:
        return self.wants_fit and self.fit.get("digest") == self.digest

    @property
    def has_current_simulation(self) -> bool:
        return bool(self.digest) and self.simulation.get("digest") == self.digest


class SectionStandard(models.Model):
    """The standard in one role, and the certificate of it that was valid on the day of the work."""

    section = models.ForeignKey(Section, models.CASCADE, related_name="standards")
    role = models.CharField(max_length=200)
    standard = models.ForeignKey(Standard, models.PROTECT, related_name="uses")
    certificate = models.ForeignKey(StandardCertificate, models.PROTECT, null=True, related_name="uses", editable=False)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["section", "role"], name="one_standard_a_role")]

    def __str__(self) -> str:
        return f"{self.role}: {self.standard}"


class Point(models.Model):
    class Direction(models.TextChoices):
        RISING = "rising", _("Rising")
        FALLING = "falling", _("Falling")

    section = models.ForeignKey(Section, models.CASCADE, related_name="points")
    nominal = DecimalTextField(_("nominal value"), unit_at="section.range.unit")
    label = models.CharField(_("label"), max_length=60, blank=True)
    direction = models.CharField(_("direction"), max_length=10, choices=Direction, blank=True)
    stack = models.CharField(
        _("pieces of the standard"),
        max_length=500,
        blank=True,
        help_text=_("Where several weights or blocks make the point: 100 + 20 + 20 (*). A label goes in brackets."),
    )
    conditions = models.JSONField(_("conditions"), default=dict, blank=True)
    # As a section's, and before those.
    choices = models.JSONField(_("choices"), default=dict, blank=True)
    skip_reason = models.TextField(_("why it is skipped"), max_length=REASON_LENGTH, blank=True)
    # The name that a browser gave a new row, so that a request sent twice adds one point.
    key = models.CharField(max_length=40, blank=True, editable=False)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        nominal = f"{self.nominal} {self.section.range.unit}"
        return ", ".join(filter(None, [nominal, self.label, self.get_direction_display().lower()]))

    @property
    def row_key(self) -> str:
        return self.key or str(self.pk)


class Reading(models.Model):
    """One entry in a cell of the grid. The newest in a cell counts; the database refuses to change or delete any."""

    point = models.ForeignKey(Point, models.PROTECT, related_name="readings")
    column = models.CharField(max_length=40)
    repeat = models.PositiveSmallIntegerField()  # from 1
    text = models.CharField(max_length=MAX_LENGTH, blank=True)  # empty where a cell was cleared
    # What was typed or stood in the file, where `text` is converted from it: "100.0 psi", "12°30′15″".
    original = models.TextField(null=True, editable=False)  # noqa: DJ001
    excluded = models.BooleanField(default=False)
    reason = models.TextField(blank=True)
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    entered_at = models.DateTimeField(default=timezone.now)

    VOUCHED = ("point_id", "column", "repeat", "text", "excluded", "reason", "entered_by_id", "entered_at")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text

from collections.abc import Collection
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.fields import DecimalTextField, refusals_at
from instruments.fields import UnitField
from metrology.expression import evaluate
from metrology.units import convertible, quantity_name, unit

_PLACES_TRIED = 20


class ScopeLine(models.Model):
    """A calibration and measurement capability: the least U that the lab may report over a span."""

    name = models.CharField(_("name"), max_length=200, help_text=_("As in the schedule of accreditation."))
    unit = UnitField(_("unit"))
    low = DecimalTextField(_("from"), unit_at="unit")
    high = DecimalTextField(_("to"), unit_at="unit")
    capability = models.CharField(
        _("capability"),
        max_length=300,
        help_text=_("A number, or a formula in the value x, such as sqrt(0.05^2 + (0.001*x)^2) or 2e-5*abs(x)."),
    )
    capability_unit = UnitField(_("unit of the capability"), blank=True, help_text=_("Empty means the line's unit."))
    procedure = models.SlugField(_("only for the procedure"), max_length=60, blank=True)
    function = models.CharField(
        _("only for the function"),
        max_length=100,
        blank=True,
        help_text=_("Words that the range's name or the point's label must hold, such as “AC voltage”."),
    )

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return f"{self.name}, {self.low} … {self.high} {self.unit}"

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        super().clean_fields(exclude)
        low, high = Decimal(self.low), Decimal(self.high)
        if low > high:
            raise ValidationError({"high": _("The line ends below its start. Swap the two.")})
        if self.capability_unit and not convertible(self.capability_unit, self.unit, difference=True):
            message = _("This must convert to %s. Write a relative capability as a formula, such as 2e-5*abs(x).")
            raise ValidationError({"capability_unit": message % self.unit})
        with refusals_at("capability"):
            places = [low + (high - low) * step / _PLACES_TRIED for step in range(_PLACES_TRIED + 1)]
            figures = [evaluate(self.capability, {"x": x}) for x in places]
        if min(figures) < 0 or not max(figures):
            raise ValidationError({"capability": _("A capability is above zero. For negative values use abs(x).")})

    @property
    def quantity(self) -> str:
        return quantity_name(unit(self.unit).quantity)

    def facts(self) -> dict[str, str]:
        names = ("name", "unit", "low", "high", "capability", "capability_unit", "procedure", "function")
        return {name: getattr(self, name) for name in names}

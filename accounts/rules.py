"""The decision rules that a lab can agree with a customer, by the names that people use."""

from collections.abc import Collection
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.fields import DecimalTextField


class Rule(models.TextChoices):
    SIMPLE = "simple", _("Simple acceptance")
    GUARDED = "guarded", _("Guarded acceptance")
    FOUR_ZONE = "four_zone", _("Guard band with conditional verdicts")
    ISO_14253 = "iso_14253", _("ISO 14253-1")
    VERIFICATION = "verification", _("Legal verification")
    Z540 = "z540_method6", _("ANSI Z540.3 method 6")
    RSS = "rss", _("Root-sum-square guard band")
    PROBABILITY = "probability", _("Minimum conformance probability")
    NONE = "none", _("No conformity statement")


RULES_WITH_GUARD_BAND = (Rule.GUARDED, Rule.FOUR_ZONE, Rule.ISO_14253)


class AgreedRule(models.Model):
    decision_rule = models.CharField(_("decision rule"), max_length=20, choices=Rule, blank=True)
    guard_band = DecimalTextField(
        _("guard band"), blank=True, help_text=_("As a multiple of U, for the rules that have one. Empty means 1.")
    )
    minimum_probability = DecimalTextField(
        _("minimum probability"), blank=True, help_text=_("For the probability rule. Empty means 0.95.")
    )

    class Meta:
        abstract = True

    def agreed_rule(self) -> dict[str, str] | None:
        """The rule as fields of a conformity request, or None where nothing was agreed."""
        if not self.decision_rule:
            return None
        rule = {"rule": self.decision_rule}
        if self.guard_band and self.decision_rule in RULES_WITH_GUARD_BAND:
            rule["r"] = self.guard_band
        if self.minimum_probability and self.decision_rule == Rule.PROBABILITY:
            rule["minimum"] = self.minimum_probability
        return rule

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        super().clean_fields(exclude)
        if self.guard_band and not 0 <= Decimal(self.guard_band) <= 10:
            raise ValidationError({"guard_band": _("Give a multiple of U from 0 to 10.")})
        if self.minimum_probability and not 0 < Decimal(self.minimum_probability) < 1:
            raise ValidationError({"minimum_probability": _("Give a probability between 0 and 1, such as 0.95.")})

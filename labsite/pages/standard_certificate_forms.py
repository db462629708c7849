"""The form of a standard's certificate, and the true values that follow from what was typed."""

import hashlib
import json
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from instruments import bare_numbers
from instruments.models import Standard, StandardCertificate
from instruments.services import MAX_DOCUMENT_BYTES
from instruments.values import clean_values, stated_figure, true_values
from labsite.pages.forms import Form
from labsite.pages.rows import Rows
from labsite.pages.units import unit_input
from labsite.pages.value_rows import FIGURE

VERIFICATION = ("mpe", "low", "high", "unit", "resolution", "verified")
CURVE = ("unit", "low", "high", "centre", "k", "label", "gives", "coefficients", "covariance")
MEANINGS = {
    "value": _("True values"),
    "correction": _("Corrections: true value = indication or nominal value + figure"),
    "deviation": _("Deviations (errors) of an instrument: true value = indication − figure"),
    "deviation_from_nominal": _("Deviations of a weight or a block from nominal: true value = nominal value + figure"),
}


class CertificateForm(Form):
    model = StandardCertificate
    names = (
        *("number", "issuer", "issuer_kind", "accreditation", "calibrated_on", "valid_until", "form", "correlated"),
        *("out_of_tolerance", "rests_on", *VERIFICATION),
    )

    meaning = forms.ChoiceField(
        label=_("The certificate’s figures are"), choices=MEANINGS.items(), widget=forms.RadioSelect, initial="value"
    )
    figure_unit = forms.CharField(
        label=_("Unit of the figures and of U"),
        widget=unit_input(),
        required=False,
        help_text=_("Such as µm beside nominal values in mm. Empty means the row's unit. True values stay in that."),
    )
    file = forms.FileField(
        label=_("The issuer’s document"), required=False, help_text=_("A PDF or a scan, up to 20 MB.")
    )
    source = forms.CharField(required=False, widget=forms.HiddenInput)
    release = forms.BooleanField(
        label=_("Release for use"), required=False, initial=True, help_text=_("Sessions can use it from then on.")
    )
    reason = forms.CharField(label=_("Reason for the change"), required=False, max_length=1000)

    def __init__(self, *args: Any, standard: Standard, may_release: bool, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["form"].widget = forms.RadioSelect(choices=StandardCertificate.Form.choices)
        issuers: Any = self.fields["issuer_kind"]
        issuers.choices = [("", _("Choose…")), *StandardCertificate.IssuerKind.choices]
        kind = self["form"].data
        for name in ("mpe", "low", "high", "unit"):
            self.fields[name].required = kind == StandardCertificate.Form.VERIFIED or not self.is_bound
        self.fields["meaning"].required = kind in ("set", "table") or not self.is_bound
        record: Any = self.record
        self.fields["reason"].required = bool(record and record.is_released and not self.is_bound)
        if not may_release or (record and record.state != StandardCertificate.State.DRAFT):
            del self.fields["release"]
        offered = (Q(state=StandardCertificate.State.RELEASED) & ~Q(standard=standard)) | Q(
            pk__in=record.rests_on.values("pk") if record else []
        )
        parents: Any = self.fields["rests_on"]
        parents.widget = forms.CheckboxSelectMultiple()
        parents.queryset = StandardCertificate.objects.filter(offered).select_related("standard").order_by("standard")

    def clean(self) -> dict[str, Any]:
        typed = {name: self.cleaned_data.get(name, "") for name in VERIFICATION}
        is_new = self.cleaned_data.get("form") == StandardCertificate.Form.VERIFIED and "mpe" in self.changed_data
        if is_new and (question := bare_numbers.of_range(typed)):
            self.add_error("mpe", question)
        return super().clean()

    def values(self) -> dict[str, Any]:
        """What was typed in the part of the page that is now hidden does not count."""
        own = ("meaning", "figure_unit", "source")
        values = {name: value for name, value in self.cleaned_data.items() if name not in own}
        if values["form"] != StandardCertificate.Form.VERIFIED:
            values.update(dict.fromkeys(VERIFICATION, ""), verified=StandardCertificate.Verified.IN_SERVICE)
        upload = values["file"]
        return {**values, "file": upload and (upload.name, upload.read(MAX_DOCUMENT_BYTES + 1))}


class CurveForm(Form):
    unit = forms.CharField(label=_("Unit of the curve"), widget=unit_input())
    low = forms.CharField(label=_("It holds from"), widget=FIGURE)
    high = forms.CharField(label=_("It holds up to"), widget=FIGURE)
    centre = forms.CharField(label="x₀", widget=FIGURE, required=False)
    k = forms.CharField(label=_("Coverage factor"), widget=FIGURE, initial="2")
    label = forms.CharField(label=_("Label of the curve"), required=False)
    gives = forms.ChoiceField(
        label=_("The curve gives"),
        widget=forms.RadioSelect,
        choices=[
            ("correction", _("The correction: true value = indication + curve")),
            ("deviation", _("The deviation (error): true value = indication − curve")),
        ],
    )
    coefficients = forms.CharField(label=_("Coefficients"), help_text=_("a₀ a₁ a₂ …, with spaces between them."))
    covariance = forms.CharField(
        label=_("Their covariance matrix"), widget=forms.Textarea, help_text=_("Paste it, one row a line.")
    )

    def __init__(self, data: Any, stored: list[dict[str, Any]]) -> None:
        first = stored[0] if stored else {}
        lines = "\n".join(" ".join(row) for row in first.get("covariance", []))
        texts = {"coefficients": " ".join(first["coefficients"]), "covariance": lines} if first else {}
        super().__init__(data, prefix="curve", initial=first | texts | ({"gives": "correction"} if first else {}))
        self.fields["centre"].label = "x₀"
        self.stored = stored

    def curves(self) -> list[dict[str, Any]]:
        """The form shows the first. Any others, which came over the API, are kept."""
        typed = self.cleaned_data
        matrix = [line.replace(";", " ").split() for line in typed["covariance"].splitlines() if line.strip()]
        lists = {"coefficients": typed["coefficients"].replace(";", " ").split(), "covariance": matrix}
        return [next(iter(self.stored), {}) | typed | lists, *self.stored[1:]]


@dataclass(frozen=True)
class Outcome:
    """The rows as they would be stored."""

    meaning: str
    values: list[dict[str, str]]
    as_found: list[dict[str, str]]

    @classmethod
    def of(cls, meaning: str, figure_unit: str, values: Rows, as_found: Rows) -> "Outcome":
        """Raises a `ValidationError` at the cell."""
        return cls(meaning, _stored(values, meaning, figure_unit, needed=True), _stored(as_found, meaning, figure_unit))

    @cached_property
    def digest(self) -> str:
        """Sent back by a page that has shown these values."""
        return hashlib.sha256(json.dumps([self.values, self.as_found]).encode()).hexdigest()

    @property
    def looks_wrong(self) -> bool:
        """Most true values are nearer to zero, or to double, than to their nominal value."""
        pairs = [(Decimal(row["nominal"]), Decimal(row["value"])) for row in self.values if Decimal(row["nominal"])]
        return 2 * sum(2 * abs(value - nominal) > abs(nominal) for nominal, value in pairs) > len(pairs)

    @property
    def needs_a_look(self) -> bool:
        return self.meaning != "value" or self.looks_wrong

    @property
    def tables(self) -> list[list[dict[str, str]]]:
        return [with_corrections(rows) for rows in (self.values, self.as_found) if rows]


def with_corrections(rows: list[dict[str, str]]) -> list[dict[str, str]]:
    return [row | {"correction": stated_figure(row, "correction")} for row in rows]


def _stored(rows: Rows, meaning: str, figure_unit: str, *, needed: bool = False) -> list[dict[str, str]]:
    """A certificate prints its k, unit and range once, so an empty one is that of the row above."""
    filled: list[dict[str, str]] = []
    for row in rows.cleaned_data:
        above = filled[-1] if filled else row
        figures = {name: text for name, text in row.items() if name != "value"} | {meaning: row["value"]}
        filled.append(
            figures | {name: row[name] or above[name] for name in ("k", "unit", "range")} | {"figure_unit": figure_unit}
        )
    try:
        return clean_values(true_values(filled, rows.name), rows.name) if filled or needed else []
    except ValidationError as refusal:
        if not (place := refusal.error_dict[rows.name][0].params):
            raise
        column = "value" if place["column"] == meaning else place["column"]
        field = column if column == "figure_unit" else f"{rows.name}.{place['row'] - 1}.{column}"
        raise ValidationError({field: place["detail"]}) from None

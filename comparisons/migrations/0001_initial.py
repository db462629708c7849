import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import accounts.fields
import comparisons.models
import instruments.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("audit", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Comparison",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("force_machine", "Link-up of a force machine"),
                            ("interlaboratory", "Interlaboratory comparison"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                (
                    "item",
                    models.CharField(
                        blank=True,
                        help_text="The machine, or what was circulated, with its number.",
                        max_length=200,
                        verbose_name="item",
                    ),
                ),
                (
                    "reference_laboratory",
                    models.CharField(
                        blank=True,
                        help_text="Who gave the reference values.",
                        max_length=200,
                        verbose_name="reference laboratory",
                    ),
                ),
                ("performed_on", models.DateField(blank=True, null=True, verbose_name="date of measurement")),
                (
                    "remarks",
                    models.TextField(
                        blank=True, help_text="Printed on the report.", max_length=4000, verbose_name="remarks"
                    ),
                ),
                (
                    "machine_type",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("deadweight", "Deadweight"),
                            ("amplified", "Lever or hydraulic amplification"),
                            ("reference_transducer", "Reference transducer"),
                        ],
                        max_length=20,
                        verbose_name="type of machine",
                    ),
                ),
                ("force_unit", instruments.fields.UnitField(blank=True, max_length=40, verbose_name="unit of force")),
                (
                    "mass_half_width",
                    accounts.fields.DecimalTextField(
                        blank=True,
                        max_length=40,
                        validators=[comparisons.models.not_negative, comparisons.models.relative],
                        verbose_name="mass of the weights, relative half-width",
                    ),
                ),
                (
                    "gravity_half_width",
                    accounts.fields.DecimalTextField(
                        blank=True,
                        max_length=40,
                        validators=[comparisons.models.not_negative, comparisons.models.relative],
                        verbose_name="local gravity, relative half-width",
                    ),
                ),
                (
                    "air_density",
                    accounts.fields.DecimalTextField(
                        blank=True,
                        max_length=40,
                        validators=[comparisons.models.above_zero],
                        verbose_name="density of air in kg/m³",
                    ),
                ),
                (
                    "air_density_half_width",
                    accounts.fields.DecimalTextField(
                        blank=True,
                        max_length=40,
                        validators=[comparisons.models.not_negative, comparisons.models.relative],
                        verbose_name="density of air, relative half-width",
                    ),
                ),
                (
                    "weight_density",
                    accounts.fields.DecimalTextField(
                        blank=True,
                        max_length=40,
                        validators=[comparisons.models.above_zero],
                        verbose_name="density of the weights in kg/m³",
                    ),
                ),
                (
                    "weight_density_half_width",
                    accounts.fields.DecimalTextField(
                        blank=True,
                        max_length=40,
                        validators=[comparisons.models.not_negative, comparisons.models.relative],
                        verbose_name="density of the weights, relative half-width",
                    ),
                ),
                (
                    "ratio_half_width",
                    accounts.fields.DecimalTextField(
                        blank=True,
                        max_length=40,
                        validators=[comparisons.models.not_negative, comparisons.models.relative],
                        verbose_name="amplification ratio, relative half-width",
                    ),
                ),
                (
                    "w_reference",
                    accounts.fields.DecimalTextField(
                        blank=True,
                        max_length=40,
                        validators=[comparisons.models.above_zero, comparisons.models.relative],
                        verbose_name="reference transducer, relative standard uncertainty",
                    ),
                ),
                (
                    "reference_drift_half_width",
                    accounts.fields.DecimalTextField(
                        blank=True,
                        max_length=40,
                        validators=[comparisons.models.not_negative, comparisons.models.relative],
                        verbose_name="drift of the reference transducer, relative half-width",
                    ),
                ),
                (
                    "temperature_half_width",
                    accounts.fields.DecimalTextField(
                        blank=True,
                        max_length=40,
                        validators=[comparisons.models.not_negative, comparisons.models.relative],
                        verbose_name="effect of temperature, relative half-width",
                    ),
                ),
                (
                    "compensation",
                    accounts.fields.DecimalTextField(
                        blank=True,
                        help_text="The part of the relative deviation that is corrected by computation, with its sign: -1.5e-4.",
                        max_length=40,
                        validators=[comparisons.models.relative],
                        verbose_name="compensation",
                    ),
                ),
                (
                    "capability",
                    accounts.fields.DecimalTextField(
                        blank=True,
                        help_text="The relative expanded uncertainty that the lab means to claim, such as 1e-4.",
                        max_length=40,
                        validators=[comparisons.models.above_zero, comparisons.models.relative],
                        verbose_name="claimed capability",
                    ),
                ),
                ("transfer_standards", models.JSONField(default=list, editable=False)),
                ("points", models.JSONField(default=list, editable=False)),
                ("result", models.JSONField(default=dict, editable=False)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Submitted"),
                            ("approved", "Approved"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="draft",
                        editable=False,
                        max_length=20,
                        verbose_name="state",
                    ),
                ),
                ("version", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "comment",
                    models.TextField(blank=True, editable=False, help_text="Why it was returned or cancelled."),
                ),
                ("entered_by", models.ManyToManyField(editable=False, related_name="+", to=settings.AUTH_USER_MODEL)),
                (
                    "submitted_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Report",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=60, unique=True, verbose_name="number")),
                ("issued_at", models.DateTimeField()),
                ("snapshot", models.JSONField()),
                (
                    "status",
                    models.CharField(
                        choices=[("issued", "Issued"), ("withdrawn", "Withdrawn")],
                        default="issued",
                        max_length=20,
                        verbose_name="status",
                    ),
                ),
                ("retracted_at", models.DateTimeField(null=True)),
                ("retraction_reason", models.TextField(blank=True)),
                (
                    "approved_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "comparison",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="report", to="comparisons.comparison"
                    ),
                ),
                (
                    "pdf",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="audit.document"
                    ),
                ),
            ],
        ),
    ]

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import accounts.fields
import calibration.models.quick_json
import instruments.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("audit", "0001_initial"),
        ("instruments", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Point",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("nominal", accounts.fields.DecimalTextField(max_length=40, verbose_name="nominal value")),
                ("label", models.CharField(blank=True, max_length=60, verbose_name="label")),
                (
                    "direction",
                    models.CharField(
                        blank=True,
                        choices=[("rising", "Rising"), ("falling", "Falling")],
                        max_length=10,
                        verbose_name="direction",
                    ),
                ),
                (
                    "stack",
                    models.CharField(
                        blank=True,
                        help_text="Where several weights or blocks make the point: 100 + 20 + 20 (*). A label goes in brackets.",
                        max_length=500,
                        verbose_name="pieces of the standard",
                    ),
                ),
                ("conditions", models.JSONField(blank=True, default=dict, verbose_name="conditions")),
                ("skip_reason", models.TextField(blank=True, max_length=2000, verbose_name="why it is skipped")),
                ("key", models.CharField(blank=True, editable=False, max_length=40)),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="ScopeLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "name",
                    models.CharField(
                        help_text="As in the schedule of accreditation.", max_length=200, verbose_name="name"
                    ),
                ),
                ("unit", instruments.fields.UnitField(max_length=40, verbose_name="unit")),
                ("low", accounts.fields.DecimalTextField(max_length=40, verbose_name="from")),
                ("high", accounts.fields.DecimalTextField(max_length=40, verbose_name="to")),
                (
                    "capability",
                    models.CharField(
                        help_text="A number, or a formula in the value x, such as sqrt(0.05^2 + (0.001*x)^2) or 2e-5*abs(x).",
                        max_length=300,
                        verbose_name="capability",
                    ),
                ),
                (
                    "capability_unit",
                    instruments.fields.UnitField(
                        blank=True,
                        help_text="Empty means the line's unit.",
                        max_length=40,
                        verbose_name="unit of the capability",
                    ),
                ),
                ("procedure", models.SlugField(blank=True, max_length=60, verbose_name="only for the procedure")),
                (
                    "function",
                    models.CharField(
                        blank=True,
                        help_text="Words that the range's name or the point's label must hold, such as “AC voltage”.",
                        max_length=100,
                        verbose_name="only for the function",
                    ),
                ),
            ],
            options={
                "ordering": ["name", "id"],
            },
        ),
        migrations.CreateModel(
            name="Procedure",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.SlugField(max_length=60, verbose_name="code")),
                ("version", models.PositiveIntegerField(verbose_name="version")),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                ("definition", models.JSONField(verbose_name="definition")),
                (
                    "state",
                    models.CharField(
                        choices=[("draft", "Draft"), ("approved", "Approved"), ("retired", "Retired")],
                        default="draft",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("approved_at", models.DateTimeField(blank=True, null=True)),
                (
                    "approved_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["code", "-version"],
            },
        ),
        migrations.CreateModel(
            name="Reading",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("column", models.CharField(max_length=40)),
                ("repeat", models.PositiveSmallIntegerField()),
                ("text", models.CharField(blank=True, max_length=40)),
                ("excluded", models.BooleanField(default=False)),
                ("reason", models.TextField(blank=True)),
                ("entered_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "entered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="readings", to="calibration.point"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Section",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "phase",
                    models.CharField(
                        choices=[("as_found", "As found"), ("as_left", "As left")],
                        default="as_found",
                        max_length=10,
                        verbose_name="phase",
                    ),
                ),
                (
                    "repeats",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="readings at each point",
                    ),
                ),
                ("conditions", models.JSONField(blank=True, default=dict, verbose_name="conditions")),
                ("checks", models.JSONField(blank=True, default=dict, verbose_name="checks")),
                ("pooled", models.JSONField(blank=True, default=dict, verbose_name="pooled standard deviation")),
                (
                    "curve_degree",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(10)],
                        verbose_name="degree of the curve",
                    ),
                ),
                (
                    "curve_method",
                    models.CharField(
                        choices=[
                            ("ols", "Equal weights (OLS)"),
                            ("wls", "Weighted by each point's uncertainty (WLS)"),
                            ("gls", "Full covariance of the points (GLS)"),
                        ],
                        default="ols",
                        max_length=4,
                        verbose_name="method of the fit",
                    ),
                ),
                ("guidance", models.BooleanField(default=False, verbose_name="print guidance for the user")),
                (
                    "statement",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("rms", "Root mean square of the deviations"),
                            ("worst_point", "Worst point, in quadrature"),
                            ("linear_sum", "Worst point, added linearly"),
                            ("regression", "Regression, one figure"),
                            ("slope", "A constant plus a share of the indication"),
                            ("envelope", "A straight envelope"),
                        ],
                        max_length=20,
                        verbose_name="one U for the whole range",
                    ),
                ),
                (
                    "statement_low",
                    accounts.fields.DecimalTextField(
                        blank=True, help_text="Empty means the lowest point.", max_length=40, verbose_name="from"
                    ),
                ),
                (
                    "statement_high",
                    accounts.fields.DecimalTextField(
                        blank=True, help_text="Empty means the highest point.", max_length=40, verbose_name="to"
                    ),
                ),
                ("skip_reason", models.TextField(blank=True, max_length=2000, verbose_name="why it is left out")),
                (
                    "basis",
                    models.JSONField(
                        decoder=calibration.models.quick_json.Decoder,
                        default=dict,
                        editable=False,
                        encoder=calibration.models.quick_json.Encoder,
                    ),
                ),
                ("digest", models.CharField(blank=True, editable=False, max_length=64)),
                (
                    "result",
                    models.JSONField(
                        decoder=calibration.models.quick_json.Decoder,
                        default=dict,
                        editable=False,
                        encoder=calibration.models.quick_json.Encoder,
                    ),
                ),
                ("fit", models.JSONField(default=dict, editable=False)),
                ("simulation", models.JSONField(default=dict, editable=False)),
                (
                    "procedure",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sections",
                        to="calibration.procedure",
                        verbose_name="procedure",
                    ),
                ),
                (
                    "range",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sections",
                        to="instruments.range",
                        verbose_name="range",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="ReadingsFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("uploaded_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("applied", models.BooleanField(default=False)),
                ("options", models.JSONField(default=dict)),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="audit.document"
                    ),
                ),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "section",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="files", to="calibration.section"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.AddField(
            model_name="point",
            name="section",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="points", to="calibration.section"
            ),
        ),
        migrations.CreateModel(
            name="SectionStandard",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("role", models.CharField(max_length=200)),
                (
                    "certificate",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="uses",
                        to="instruments.standardcertificate",
                    ),
                ),
                (
                    "section",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="standards", to="calibration.section"
                    ),
                ),
                (
                    "standard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="uses", to="instruments.standard"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Session",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "decision_rule",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("simple", "Simple acceptance"),
                            ("guarded", "Guarded acceptance"),
                            ("four_zone", "Guard band with conditional verdicts"),
                            ("iso_14253", "ISO 14253-1"),
                            ("verification", "Legal verification"),
                            ("z540_method6", "ANSI Z540.3 method 6"),
                            ("rss", "Root-sum-square guard band"),
                            ("probability", "Minimum conformance probability"),
                            ("none", "No conformity statement"),
                        ],
                        max_length=20,
                        verbose_name="decision rule",
                    ),
                ),
                (
                    "guard_band",
                    accounts.fields.DecimalTextField(
                        blank=True,
                        help_text="As a multiple of U, for the rules that have one. Empty means 1.",
                        max_length=40,
                        verbose_name="guard band",
                    ),
                ),
                (
                    "minimum_probability",
                    accounts.fields.DecimalTextField(
                        blank=True,
                        help_text="For the probability rule. Empty means 0.95.",
                        max_length=40,
                        verbose_name="minimum probability",
                    ),
                ),
                ("received_on", models.DateField(blank=True, null=True, verbose_name="received on")),
                ("performed_on", models.DateField(verbose_name="day of the work")),
                (
                    "place",
                    models.CharField(
                        blank=True, help_text="Empty means in the laboratory.", max_length=300, verbose_name="place"
                    ),
                ),
                ("item_condition", models.CharField(blank=True, max_length=500, verbose_name="condition on receipt")),
                (
                    "temperature",
                    accounts.fields.DecimalTextField(blank=True, max_length=40, verbose_name="temperature in °C"),
                ),
                (
                    "humidity",
                    accounts.fields.DecimalTextField(blank=True, max_length=40, verbose_name="relative humidity in %"),
                ),
                (
                    "pressure",
                    accounts.fields.DecimalTextField(blank=True, max_length=40, verbose_name="air pressure in hPa"),
                ),
                (
                    "departures",
                    models.TextField(blank=True, max_length=2000, verbose_name="departures from the method"),
                ),
                ("remarks", models.TextField(blank=True, max_length=4000, verbose_name="remarks on the certificate")),
                (
                    "mark_number",
                    models.CharField(blank=True, max_length=60, verbose_name="number of the verification mark"),
                ),
                (
                    "annex",
                    models.BooleanField(default=False, verbose_name="print budgets and curve covariance as an annex"),
                ),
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
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("submitted_at", models.DateTimeField(editable=False, null=True)),
                ("approved_at", models.DateTimeField(editable=False, null=True)),
                ("comment", models.TextField(blank=True, editable=False)),
                ("header", models.JSONField(default=dict, editable=False)),
                ("recomputed", models.JSONField(default=dict, editable=False)),
                ("verdict", models.CharField(blank=True, editable=False, max_length=20)),
                ("amendment_reason", models.TextField(blank=True, editable=False)),
                ("keeps_results", models.BooleanField(default=False, editable=False)),
                (
                    "amends",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="amendments",
                        to="calibration.session",
                    ),
                ),
                (
                    "approved_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sessions",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
                (
                    "opened_by",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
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
        migrations.AddField(
            model_name="section",
            name="session",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="sections", to="calibration.session"
            ),
        ),
        migrations.CreateModel(
            name="Retraction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "session",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="retraction", to="calibration.session"
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="procedure",
            constraint=models.UniqueConstraint(fields=("code", "version"), name="one_row_a_version"),
        ),
        migrations.AddConstraint(
            model_name="procedure",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "approved")), fields=("code",), name="one_approved_version"
            ),
        ),
        migrations.AddConstraint(
            model_name="sectionstandard",
            constraint=models.UniqueConstraint(fields=("section", "role"), name="one_standard_a_role"),
        ),
        migrations.AddIndex(
            model_name="session",
            index=models.Index(fields=["state", "id"], name="calibration_state_122177_idx"),
        ),
        migrations.AddIndex(
            model_name="session",
            index=models.Index(fields=["verdict", "id"], name="calibration_verdict_6861c2_idx"),
        ),
        migrations.AddIndex(
            model_name="session",
            index=models.Index(fields=["performed_on", "id"], name="calibration_perform_8f78ec_idx"),
        ),
        migrations.AddIndex(
            model_name="session",
            index=models.Index(fields=["id", "performed_on"], name="calibration_id_958391_idx"),
        ),
    ]

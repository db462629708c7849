import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import accounts.fields
import instruments.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("audit", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="CheckPlan",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "name",
                    models.CharField(help_text="Such as “Ice point”.", max_length=200, verbose_name="what is measured"),
                ),
                ("unit", instruments.fields.UnitField(max_length=40, verbose_name="unit")),
                ("target", accounts.fields.DecimalTextField(max_length=40, verbose_name="expected value")),
                (
                    "limit",
                    accounts.fields.DecimalTextField(
                        help_text="The largest departure that passes. Warnings begin at two thirds of it.",
                        max_length=40,
                        verbose_name="action limit",
                    ),
                ),
                (
                    "every_days",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(3660),
                        ],
                        verbose_name="days between checks",
                    ),
                ),
                (
                    "vouches",
                    models.BooleanField(
                        default=False,
                        help_text="If the standard is later found faulty, work before the last pass is then not in doubt.",
                        verbose_name="a pass vouches for the whole standard",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Check",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("performed_on", models.DateField(verbose_name="day")),
                ("value", accounts.fields.DecimalTextField(max_length=40, verbose_name="measured value")),
                ("note", models.CharField(blank=True, max_length=500, verbose_name="note")),
                ("target", accounts.fields.DecimalTextField(max_length=40)),
                ("limit", accounts.fields.DecimalTextField(max_length=40)),
                (
                    "performed_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="checks", to="instruments.checkplan"
                    ),
                ),
            ],
            options={
                "ordering": ["performed_on", "id"],
            },
        ),
        migrations.CreateModel(
            name="DuePolicy",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "month_end",
                    models.BooleanField(
                        default=False,
                        help_text="Otherwise on the same day of the month as they were calibrated.",
                        verbose_name="instruments fall due at the end of a month",
                    ),
                ),
                (
                    "notice_days",
                    models.PositiveSmallIntegerField(
                        default=30,
                        help_text="A digest lists what is overdue, and what falls due within this time.",
                        validators=[django.core.validators.MaxValueValidator(366)],
                        verbose_name="days of notice",
                    ),
                ),
                (
                    "staff_digest",
                    models.CharField(
                        choices=[
                            ("never", "Never"),
                            ("daily", "Every day"),
                            ("weekly", "Every week"),
                            ("monthly", "Every month"),
                        ],
                        default="weekly",
                        max_length=10,
                        verbose_name="digest for staff",
                    ),
                ),
                (
                    "customer_digest",
                    models.CharField(
                        choices=[
                            ("never", "Never"),
                            ("daily", "Every day"),
                            ("weekly", "Every week"),
                            ("monthly", "Every month"),
                        ],
                        default="monthly",
                        max_length=10,
                        verbose_name="digest for customers who want one",
                    ),
                ),
            ],
            options={
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_due_policy")],
            },
        ),
        migrations.CreateModel(
            name="InstrumentType",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("maker", models.CharField(max_length=100, verbose_name="maker")),
                ("model", models.CharField(max_length=100, verbose_name="model")),
                (
                    "description",
                    models.CharField(
                        help_text="Such as “Digital multimeter”.", max_length=200, verbose_name="description"
                    ),
                ),
            ],
            options={
                "ordering": ["maker", "model"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("maker", "model"),
                        name="one_type_a_model",
                        violation_error_message="There is already a type with this maker and model.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Instrument",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("serial_number", models.CharField(max_length=100, verbose_name="serial number")),
                ("asset_tag", models.CharField(blank=True, max_length=100, verbose_name="asset tag")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("in_service", "In service"),
                            ("out_of_service", "Out of service"),
                            ("retired", "Retired"),
                        ],
                        default="in_service",
                        max_length=20,
                        verbose_name="status",
                    ),
                ),
                (
                    "interval_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(600),
                        ],
                        verbose_name="calibration interval in months",
                    ),
                ),
                (
                    "earlier_calibration_on",
                    models.DateField(blank=True, null=True, verbose_name="last calibrated, by earlier records"),
                ),
                (
                    "earlier_due_on",
                    models.DateField(
                        blank=True,
                        help_text="Counts until its first certificate here. Empty means the last calibration plus the interval.",
                        null=True,
                        verbose_name="due, by earlier records",
                    ),
                ),
                ("certified_on", models.DateField(editable=False, null=True)),
                ("verified_until", models.DateField(editable=False, null=True)),
                ("calibrated_on", models.DateField(editable=False, null=True)),
                ("due_on", models.DateField(editable=False, null=True)),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        help_text="Empty for the lab's own.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instruments",
                        to="accounts.customer",
                        verbose_name="owner",
                    ),
                ),
                (
                    "type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instruments",
                        to="instruments.instrumenttype",
                        verbose_name="type",
                    ),
                ),
            ],
            options={
                "ordering": ["type", "serial_number"],
            },
        ),
        migrations.CreateModel(
            name="Range",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("unit", instruments.fields.UnitField(max_length=40, verbose_name="unit")),
                ("low", accounts.fields.DecimalTextField(max_length=40, verbose_name="from")),
                ("high", accounts.fields.DecimalTextField(max_length=40, verbose_name="to")),
                (
                    "resolution",
                    accounts.fields.DecimalTextField(
                        blank=True, help_text="Empty for a material measure.", max_length=40, verbose_name="resolution"
                    ),
                ),
                ("mpe", models.CharField(blank=True, max_length=1000, verbose_name="MPE")),
                ("procedure", models.SlugField(blank=True, max_length=60, verbose_name="default procedure")),
                (
                    "type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="ranges",
                        to="instruments.instrumenttype",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="MpeOverride",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("mpe", models.CharField(max_length=1000, verbose_name="MPE")),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="mpe_overrides",
                        to="instruments.instrument",
                    ),
                ),
                (
                    "range",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="overrides", to="instruments.range"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Standard",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "name",
                    models.CharField(
                        help_text="As it is printed on certificates.", max_length=200, verbose_name="name"
                    ),
                ),
                (
                    "drift",
                    models.CharField(
                        blank=True,
                        help_text="The most it changes between calibrations, written like an MPE with units: 30 nm, or 0.002 %.",
                        max_length=1000,
                        verbose_name="drift",
                    ),
                ),
                (
                    "drift_is_yearly",
                    models.BooleanField(
                        default=False,
                        help_text="It then grows with the time since calibration. Otherwise all of it counts from the first day.",
                        verbose_name="that limit is for one year",
                    ),
                ),
                (
                    "drift_rate",
                    models.CharField(
                        blank=True,
                        help_text="Of the true value, with its sign: -0.02 mg, or +1.5 ppm. Sessions correct for it.",
                        max_length=1000,
                        verbose_name="known change per year",
                    ),
                ),
                (
                    "follows_history",
                    models.BooleanField(
                        default=False,
                        help_text="Value by value, from the third certificate on. The fit's uncertainty joins that of the value.",
                        verbose_name="correct for the drift fitted to its certificates",
                    ),
                ),
                (
                    "instrument",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="standard",
                        to="instruments.instrument",
                        verbose_name="instrument",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.AddField(
            model_name="checkplan",
            name="standard",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="check_plans",
                to="instruments.standard",
                verbose_name="standard",
            ),
        ),
        migrations.CreateModel(
            name="StandardCertificate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=100, verbose_name="certificate number")),
                ("issuer", models.CharField(max_length=200, verbose_name="issuer")),
                (
                    "issuer_kind",
                    models.CharField(
                        choices=[
                            ("national_institute", "National metrology institute"),
                            ("reference_material", "Producer of a certified reference material"),
                            ("accredited_lab", "Accredited laboratory"),
                            ("this_lab", "This laboratory"),
                            ("other", "Other, without accreditation"),
                        ],
                        max_length=20,
                        verbose_name="kind of issuer",
                    ),
                ),
                ("accreditation", models.CharField(blank=True, max_length=200, verbose_name="issuer's accreditation")),
                ("calibrated_on", models.DateField(verbose_name="calibrated on")),
                ("valid_until", models.DateField(verbose_name="valid until")),
                (
                    "form",
                    models.CharField(
                        choices=[
                            ("set", "Single values, such as a set of gauge blocks or weights"),
                            ("table", "A table to interpolate, as for a thermometer or a calibrator"),
                            ("curve", "A correction curve with the covariance of its coefficients"),
                            ("verified", "A verification: only an MPE is known"),
                        ],
                        default="set",
                        max_length=20,
                        verbose_name="what it states",
                    ),
                ),
                ("values", models.JSONField(blank=True, default=list, verbose_name="values")),
                ("curves", models.JSONField(blank=True, default=list, verbose_name="curves")),
                ("as_found", models.JSONField(blank=True, default=list, verbose_name="values before adjustment")),
                (
                    "out_of_tolerance",
                    models.BooleanField(
                        default=False,
                        help_text="Releasing the certificate then quarantines the standard and lists the work that rests on it.",
                        verbose_name="it was found out of tolerance",
                    ),
                ),
                (
                    "correlated",
                    models.BooleanField(
                        default=True,
                        help_text="Keep this unless the certificate says that its values are independent.",
                        verbose_name="its values share their errors",
                    ),
                ),
                ("mpe", models.CharField(blank=True, max_length=1000, verbose_name="MPE on verification")),
                ("unit", instruments.fields.UnitField(blank=True, max_length=40, verbose_name="unit")),
                ("low", accounts.fields.DecimalTextField(blank=True, max_length=40, verbose_name="verified from")),
                ("high", accounts.fields.DecimalTextField(blank=True, max_length=40, verbose_name="verified to")),
                (
                    "resolution",
                    accounts.fields.DecimalTextField(
                        blank=True,
                        help_text="Needed if the MPE is in digits.",
                        max_length=40,
                        verbose_name="resolution",
                    ),
                ),
                (
                    "verified",
                    models.CharField(
                        choices=[("new", "Newly verified"), ("in_service", "In service since its verification")],
                        default="in_service",
                        max_length=20,
                        verbose_name="state",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Not released"),
                            ("released", "Released"),
                            ("superseded", "Superseded"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="draft",
                        editable=False,
                        max_length=12,
                    ),
                ),
                ("withdrawal_reason", models.TextField(blank=True, editable=False)),
                ("is_derived", models.BooleanField(default=False, editable=False)),
                ("applies_from", models.DateField(editable=False, null=True)),
                (
                    "document",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="audit.document",
                    ),
                ),
                (
                    "replaced_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.standardcertificate",
                    ),
                ),
                (
                    "rests_on",
                    models.ManyToManyField(
                        blank=True,
                        related_name="supports",
                        to="instruments.standardcertificate",
                        verbose_name="rests on",
                    ),
                ),
                (
                    "standard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="instruments.standard",
                        verbose_name="standard",
                    ),
                ),
            ],
            options={
                "ordering": ["-calibrated_on", "-id"],
            },
        ),
        migrations.CreateModel(
            name="Incident",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "cause",
                    models.CharField(
                        choices=[
                            ("out_of_tolerance", "Found out of tolerance"),
                            ("shift", "Moved by more than its uncertainties allow"),
                            ("withdrawn", "Certificate withdrawn"),
                            ("corrected", "Certified values corrected"),
                            ("failed_check", "Intermediate check failed"),
                            ("reported", "Reported as suspect"),
                        ],
                        editable=False,
                        max_length=20,
                        verbose_name="cause",
                    ),
                ),
                ("detail", models.TextField(editable=False)),
                ("opened_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("since", models.DateField(verbose_name="last known good on")),
                ("quarantines", models.BooleanField(default=True, editable=False)),
                ("revision", models.PositiveIntegerField(default=0, editable=False)),
                ("assessed_revision", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "decision",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("accepted", "The work stands"),
                            ("amend", "Amend the certificates that change"),
                            ("recall", "Recall the instruments and calibrate them again"),
                        ],
                        editable=False,
                        max_length=10,
                        verbose_name="decision",
                    ),
                ),
                ("grounds", models.TextField(blank=True, editable=False, verbose_name="grounds")),
                ("decided_at", models.DateTimeField(editable=False, null=True)),
                (
                    "decided_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "standard",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="incidents",
                        to="instruments.standard",
                    ),
                ),
                (
                    "backdated",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="instruments.standardcertificate",
                    ),
                ),
                (
                    "corrected",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="corrects",
                        to="instruments.standardcertificate",
                        verbose_name="certificate with the corrected values",
                    ),
                ),
                (
                    "held",
                    models.ManyToManyField(
                        editable=False, related_name="held_by", to="instruments.standardcertificate"
                    ),
                ),
                (
                    "suspect",
                    models.ManyToManyField(
                        editable=False, related_name="suspected_by", to="instruments.standardcertificate"
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Subscription",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "customer",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="subscription", to="accounts.customer"
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="instrument",
            index=models.Index(fields=["serial_number", "id"], name="instruments_serial__63bd3b_idx"),
        ),
        migrations.AddIndex(
            model_name="instrument",
            index=models.Index(fields=["asset_tag", "id"], name="instruments_asset_t_2786e2_idx"),
        ),
        migrations.AddIndex(
            model_name="instrument",
            index=models.Index(fields=["due_on", "id"], name="instruments_due_on_f82bd1_idx"),
        ),
        migrations.AddIndex(
            model_name="instrument",
            index=models.Index(fields=["status", "id", "due_on"], name="instruments_status_8abbe2_idx"),
        ),
        migrations.AddIndex(
            model_name="instrument",
            index=models.Index(fields=["owner", "due_on", "id", "status"], name="instruments_owner_i_343c94_idx"),
        ),
        migrations.AddConstraint(
            model_name="instrument",
            constraint=models.UniqueConstraint(
                fields=("type", "serial_number"),
                name="one_instrument_a_serial_number",
                violation_error_message="An instrument of this type already has this serial number.",
            ),
        ),
        migrations.AddConstraint(
            model_name="mpeoverride",
            constraint=models.UniqueConstraint(fields=("instrument", "range"), name="one_override_a_range"),
        ),
    ]

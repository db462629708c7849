import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import certificates.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("audit", "0001_initial"),
        ("calibration", "0001_initial"),
        ("instruments", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Counter",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("series", models.CharField(max_length=100, unique=True)),
                ("last", models.PositiveIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Certificate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=100, unique=True, verbose_name="number")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("calibration", "Calibration certificate"),
                            ("verification", "Verification certificate"),
                            ("rejection", "Notice of rejection"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[("issued", "Issued"), ("superseded", "Superseded"), ("withdrawn", "Withdrawn")],
                        default="issued",
                        max_length=20,
                        verbose_name="status",
                    ),
                ),
                ("issued_at", models.DateTimeField()),
                ("snapshot", models.JSONField()),
                ("token", models.CharField(default=certificates.models.new_token, max_length=24, unique=True)),
                ("retracted_at", models.DateTimeField(null=True)),
                ("retraction_reason", models.TextField(blank=True)),
                (
                    "as_standard",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="issued_as",
                        to="instruments.standardcertificate",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="accounts.customer",
                    ),
                ),
                (
                    "dcc",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="audit.document"
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="instruments.instrument",
                    ),
                ),
                (
                    "pdf",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="audit.document"
                    ),
                ),
                (
                    "replaces",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replaced_by",
                        to="certificates.certificate",
                    ),
                ),
                (
                    "session",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificate",
                        to="calibration.session",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "indexes": [
                    models.Index(fields=["issued_at", "id"], name="certificate_issued__1019c7_idx"),
                    models.Index(fields=["id", "issued_at"], name="certificate_id_58cc5d_idx"),
                    models.Index(fields=["customer", "issued_at", "id"], name="certificate_custome_204d49_idx"),
                    models.Index(fields=["status", "id"], name="certificate_status_14038f_idx"),
                    models.Index(fields=["kind", "id"], name="certificate_kind_b6c40c_idx"),
                ],
            },
        ),
        migrations.CreateModel(
            name="CertificateSettings",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "number_pattern",
                    models.CharField(
                        default="{prefix}-{year}-{count:4}",
                        help_text="{count:4} is a running number of at least four digits. It starts again at 1 whenever the rest changes. You can also use {prefix}, {year}, {yy} and {month}.",
                        max_length=40,
                        verbose_name="pattern of the numbers",
                    ),
                ),
                (
                    "decimal_mark",
                    models.CharField(
                        choices=[(".", "Point: 10.02"), (",", "Comma: 10,02")],
                        default=".",
                        max_length=1,
                        verbose_name="decimal mark",
                    ),
                ),
                (
                    "paper",
                    models.CharField(
                        choices=[("A4", "A4"), ("Letter", "Letter")], default="A4", max_length=10, verbose_name="paper"
                    ),
                ),
                (
                    "country",
                    models.CharField(
                        blank=True,
                        help_text="For the digital certificate, such as EE. Empty means the country of the lab's time zone.",
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{2}\\Z", "Give two capital letters, such as EE (ISO 3166-1)."
                            )
                        ],
                        verbose_name="country code",
                    ),
                ),
                (
                    "embeds_record",
                    models.BooleanField(
                        default=True,
                        help_text="With it, anyone can recompute the results, and can read the readings, procedures and budgets.",
                        verbose_name="put the calculation record inside the PDF",
                    ),
                ),
                ("fonts", models.JSONField(blank=True, default=list)),
                ("signing_key", models.CharField(blank=True, max_length=64)),
                (
                    "accreditation_symbol",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="audit.document",
                    ),
                ),
                (
                    "logo",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="audit.document",
                    ),
                ),
                (
                    "second_symbol",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="audit.document",
                    ),
                ),
            ],
            options={
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_certificate_settings")],
            },
        ),
    ]

import django.contrib.auth.validators
import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import accounts.fields
import accounts.models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Customer",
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
                (
                    "name",
                    models.CharField(
                        error_messages={
                            "unique": "There is a customer of this name already. Add the town to tell two apart."
                        },
                        max_length=200,
                        unique=True,
                        verbose_name="name",
                    ),
                ),
                ("address", models.TextField(blank=True, max_length=500, verbose_name="address")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                (
                    "prints_due_date",
                    models.BooleanField(
                        default=False,
                        help_text="Without the customer's agreement, ISO/IEC 17025 allows no interval on either.",
                        verbose_name="has agreed to due dates on certificates and labels",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                (
                    "username",
                    models.CharField(
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="As it is printed on certificates.", max_length=200, verbose_name="full name"
                    ),
                ),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                ("roles", models.JSONField(default=list, verbose_name="roles")),
                ("is_active", models.BooleanField(default=True, verbose_name="may sign in")),
                ("totp_key", models.CharField(blank=True, editable=False, max_length=32)),
                ("totp_step", models.BigIntegerField(default=0, editable=False)),
                ("sign_in_epoch", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="users",
                        to="accounts.customer",
                        verbose_name="customer",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Lab",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("address", models.TextField(max_length=500, verbose_name="address")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                ("phone", models.CharField(blank=True, max_length=40, verbose_name="phone")),
                (
                    "public_url",
                    models.CharField(
                        blank=True,
                        help_text="Where customers reach this site, for QR codes and e-mail. Empty means the address it serves at.",
                        max_length=120,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^https?://([A-Za-z0-9.-]+|\\[[0-9A-Fa-f:]+\\])(:[0-9]{1,5})?/?\\Z",
                                "Give an address such as https://lab.example.org, without a path.",
                            )
                        ],
                        verbose_name="public address",
                    ),
                ),
                (
                    "time_zone",
                    models.CharField(
                        choices=accounts.models.time_zones, default="UTC", max_length=60, verbose_name="time zone"
                    ),
                ),
                ("accreditation_body", models.CharField(blank=True, max_length=200, verbose_name="accreditation body")),
                (
                    "accreditation_number",
                    models.CharField(
                        blank=True,
                        help_text="Printed only on certificates with a result inside the accredited scope.",
                        max_length=60,
                        verbose_name="accreditation number",
                    ),
                ),
                (
                    "certificate_prefix",
                    models.CharField(
                        default="C",
                        help_text="Numbers are the prefix, the year and a count, such as C-2027-0001.",
                        max_length=12,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Za-z0-9][A-Za-z0-9-]*\\Z", "Use letters, digits and hyphens."
                            )
                        ],
                        verbose_name="certificate prefix",
                    ),
                ),
                (
                    "round_up",
                    models.BooleanField(
                        default=False,
                        help_text="Otherwise U is rounded to the nearest two digits.",
                        verbose_name="always round U up",
                    ),
                ),
                (
                    "self_approval",
                    models.BooleanField(
                        default=False,
                        help_text="Whoever entered readings may also approve them.",
                        verbose_name="one-person lab",
                    ),
                ),
                (
                    "totp_required",
                    models.CharField(
                        choices=[
                            ("nobody", "Nobody: each user decides"),
                            ("staff", "The lab’s staff"),
                            ("everyone", "Staff and customers"),
                        ],
                        default="nobody",
                        help_text="They must set up an authenticator app before they see another page.",
                        max_length=10,
                        verbose_name="two-step sign-in is required of",
                    ),
                ),
                (
                    "idle_minutes",
                    models.PositiveSmallIntegerField(
                        default=60,
                        help_text="Whoever does nothing for this long is signed out. From 5 to 1440.",
                        validators=[
                            django.core.validators.MinValueValidator(5),
                            django.core.validators.MaxValueValidator(1440),
                        ],
                        verbose_name="idle time-out in minutes",
                    ),
                ),
                ("is_demo", models.BooleanField(default=False)),
            ],
            options={
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_lab")],
            },
        ),
        migrations.CreateModel(
            name="Message",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=200, unique=True)),
                ("to", models.JSONField()),
                ("subject", models.CharField(max_length=250)),
                ("body", models.TextField()),
                ("written_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("sent_at", models.DateTimeField(null=True)),
            ],
            options={
                "ordering": ["-id"],
                "indexes": [
                    models.Index(fields=["subject", "id"], name="accounts_me_subject_4fb5b7_idx"),
                    models.Index(condition=models.Q(("sent_at", None)), fields=["id"], name="unsent_messages"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(blank=True, max_length=100, verbose_name="name")),
                ("begins_with", models.CharField(max_length=8)),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("made_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("expires_at", models.DateTimeField()),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="tokens", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
    ]

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("calibration", "0001_initial"),
        ("certificates", "0001_initial"),
        ("instruments", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Effect",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("revision", models.PositiveIntegerField()),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("flips", "A verdict changes"),
                            ("moves", "Moves by more than U"),
                            ("widens", "U was too small"),
                            ("unknown", "Cannot be recomputed"),
                            ("within", "Stays within U"),
                        ],
                        max_length=10,
                    ),
                ),
                ("rank", models.PositiveSmallIntegerField()),
                ("problem", models.TextField(blank=True)),
                ("verdict", models.CharField(blank=True, max_length=20)),
                ("points", models.JSONField(default=list)),
                ("notified_at", models.DateTimeField(null=True)),
                (
                    "amendment",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="calibration.session",
                    ),
                ),
                (
                    "certificate",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="effects",
                        to="certificates.certificate",
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="effects", to="instruments.incident"
                    ),
                ),
            ],
            options={
                "ordering": ["rank", "certificate_id"],
                "constraints": [
                    models.UniqueConstraint(fields=("incident", "certificate"), name="one_effect_a_certificate")
                ],
            },
        ),
    ]

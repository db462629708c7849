from datetime import timedelta

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps
from django.utils import timezone


def queue_the_search(apps: StateApps, _editor: BaseDatabaseSchemaEditor) -> None:
    """No broker is at hand here. The job is dated back, so that the next sweep sends it as one that was lost."""
    newest = apps.get_model("certificates", "Certificate").objects.order_by("id").values_list("id", flat=True).last()
    if newest:
        job = {"task": "traceability.look_back", "record_id": newest, "touched_at": timezone.now() - timedelta(days=1)}
        apps.get_model("jobs", "Job").objects.create(**job)


class Migration(migrations.Migration):
    dependencies = [
        ("certificates", "0002_triggers"),
        ("jobs", "0001_initial"),
        ("traceability", "0004_notices_are_kept"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="LookBack",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reasons", models.JSONField(default=list)),
                ("looked_at", models.DateTimeField(null=True)),
                ("note", models.TextField(blank=True)),
                (
                    "certificate",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="look_back",
                        to="certificates.certificate",
                    ),
                ),
                (
                    "looked_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-certificate_id"],
            },
        ),
        migrations.RunPython(queue_the_search, migrations.RunPython.noop),
    ]

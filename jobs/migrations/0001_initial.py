import django.db.models.functions.datetime
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Process",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=300, unique=True)),
                ("host", models.CharField(max_length=255)),
                ("role", models.CharField(choices=[("worker", "Worker"), ("schedule", "Schedule")], max_length=10)),
                ("version", models.CharField(max_length=40)),
                ("started_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("seen_at", models.DateTimeField()),
            ],
            options={
                "ordering": ["-role", "id"],
            },
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("task", models.CharField(max_length=100)),
                ("record_id", models.BigIntegerField()),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting for a worker"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                        ],
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("percent", models.PositiveSmallIntegerField(default=0)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("error", models.TextField(blank=True)),
                ("queued_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ("touched_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("worker", models.CharField(blank=True, db_default="", max_length=300)),
                ("request_id", models.CharField(blank=True, db_default="", max_length=64)),
            ],
            options={
                "indexes": [
                    models.Index(fields=["task", "record_id"], name="jobs_job_task_678f1e_idx"),
                    models.Index(fields=["state", "touched_at"], name="jobs_job_state_2b52d5_idx"),
                ],
            },
        ),
    ]

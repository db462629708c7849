import django.core.serializers.json
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Document",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("media_type", models.CharField(max_length=100)),
                ("sha256", models.CharField(max_length=64)),
                ("content", models.BinaryField()),
                ("stored_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("actor_id", models.BigIntegerField(null=True)),
                ("actor", models.CharField(blank=True, max_length=150)),
                ("action", models.CharField(max_length=40)),
                ("record_type", models.CharField(max_length=40)),
                ("record_id", models.BigIntegerField()),
                ("summary", models.TextField()),
                ("changes", models.JSONField(default=dict, encoder=django.core.serializers.json.DjangoJSONEncoder)),
                ("reason", models.TextField(blank=True)),
                ("vouches", models.JSONField(default=list)),
                ("digest", models.CharField(blank=True, max_length=64)),
                ("position", models.PositiveBigIntegerField(null=True, unique=True)),
                ("link", models.CharField(blank=True, max_length=64)),
            ],
            options={
                "ordering": ["-id"],
                "indexes": [
                    models.Index(fields=["record_id", "record_type"], name="audit_event_record__e16daf_idx"),
                    models.Index(fields=["record_type", "id"], name="audit_event_record__0168df_idx"),
                    models.Index(fields=["at", "id"], name="audit_event_at_8df941_idx"),
                    models.Index(fields=["id", "at"], name="audit_event_id_e2d9a5_idx"),
                    models.Index(fields=["action", "id"], name="audit_event_action_787957_idx"),
                    models.Index(fields=["actor", "id"], name="audit_event_actor_991fc6_idx"),
                    models.Index(condition=models.Q(("position", None)), fields=["id"], name="unsealed_events"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Head",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("position", models.PositiveBigIntegerField(default=0)),
                ("link", models.CharField(blank=True, max_length=64)),
                ("sealed_at", models.DateTimeField(null=True)),
            ],
            options={
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_head")],
            },
        ),
    ]

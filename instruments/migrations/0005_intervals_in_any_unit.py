from django.apps.registry import Apps
from django.db import migrations, models


def mark_fixed_dates(apps: Apps, schema_editor: object) -> None:
    released = apps.get_model("instruments", "StandardCertificate").objects.filter(state="released", applies_from=None)
    dated = apps.get_model("instruments", "Instrument").objects.filter(earlier_due_on__isnull=False, certified_on=None)
    dated.exclude(pk__in=released.values("standard__instrument")).update(due_is_fixed=True)


class Migration(migrations.Migration):
    dependencies = [
        ("instruments", "0004_what_found_each_fault"),
    ]

    operations = [
        migrations.AddField(
            model_name="instrument",
            name="due_is_fixed",
            field=models.BooleanField(db_default=False, default=False, editable=False),
        ),
        migrations.AddField(
            model_name="instrument",
            name="interval_count",
            field=models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="calibration interval"),
        ),
        migrations.AddField(
            model_name="instrument",
            name="interval_unit",
            field=models.CharField(
                blank=True,
                choices=[("days", "days"), ("weeks", "weeks"), ("months", "months"), ("years", "years")],
                max_length=10,
                verbose_name="unit of the interval",
            ),
        ),
        migrations.AlterField(
            model_name="instrument",
            name="earlier_due_on",
            field=models.DateField(
                blank=True,
                help_text="Overrides the interval until the next certificate here. Empty lets the interval count.",
                null=True,
                verbose_name="fixed due date",
            ),
        ),
        migrations.RunPython(mark_fixed_dates, migrations.RunPython.noop),
    ]

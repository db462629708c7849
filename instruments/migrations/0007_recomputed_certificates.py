from django.db import migrations, models
from django.db.migrations.state import StateApps


def mark_earlier_amendments(apps: StateApps, _editor: object) -> None:
    certificates = apps.get_model("instruments", "StandardCertificate").objects
    causes = ("out_of_tolerance", "shift", "failed_check", "reported", "withdrawn")
    amended = certificates.filter(held_by__decision="amend", held_by__cause__in=causes, replaced_by__isnull=False)
    certificates.filter(pk__in=list(amended.values_list("replaced_by", flat=True))).update(is_recomputed=True)


class Migration(migrations.Migration):
    dependencies = [("instruments", "0006_twins")]

    operations = [
        migrations.AddField(
            model_name="standardcertificate",
            name="is_recomputed",
            field=models.BooleanField(editable=False, null=True),
        ),
        migrations.RunPython(mark_earlier_amendments, migrations.RunPython.noop),
    ]

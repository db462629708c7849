from typing import Any

from django.db import migrations

from certificates.due import note_last_certificate


def work_out_dates(apps: Any, _editor: object) -> None:
    for pk in apps.get_model("instruments", "Instrument").objects.values_list("pk", flat=True):
        note_last_certificate(pk)


class Migration(migrations.Migration):
    dependencies = [("certificates", "0004_indexes"), ("instruments", "0005_due_dates")]
    operations = [migrations.RunPython(work_out_dates, migrations.RunPython.noop, elidable=True)]

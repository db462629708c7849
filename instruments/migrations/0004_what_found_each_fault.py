"""Ties the incidents of release 0.1.0 to the records that opened them. It opens none, and quarantines nothing."""

import re

from django.apps.registry import Apps
from django.db import migrations

_DAY_OF_THE_CHECK = re.compile(r" on ([0-9]{4}-[0-9]{2}-[0-9]{2})\. The limits are ")


def tie_to_their_records(apps: Apps, _editor: object) -> None:
    for incident in apps.get_model("instruments", "Incident").objects.select_related("corrected"):
        by_calibration = incident.cause in ("out_of_tolerance", "shift") or incident.detail.startswith(
            "It was adjusted"
        )
        if incident.cause == "failed_check" and (days := _DAY_OF_THE_CHECK.findall(incident.detail)):
            incident.found_on = days[-1]
        elif by_calibration and incident.corrected and not incident.detail.startswith("It failed its verification"):
            incident.found_on, incident.found_by = incident.corrected.calibrated_on, incident.corrected
        incident.save(update_fields=["found_on", "found_by"])


class Migration(migrations.Migration):
    dependencies = [("instruments", "0003_incidents_follow_records")]
    operations = [migrations.RunPython(tie_to_their_records, migrations.RunPython.noop)]

from django.db import migrations

from audit.triggers import guard


class Migration(migrations.Migration):
    dependencies = [("calibration", "0001_initial")]
    operations = [
        guard("calibration_reading"),
        guard("calibration_procedure", columns=["code", "version", "definition"], when="OLD.state <> 'draft'"),
        guard("calibration_session", when="OLD.state = 'approved'"),
        guard("calibration_retraction"),
    ]

from django.db import migrations, models

from audit.triggers import guard


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0003_choices"),
    ]

    operations = [
        migrations.AddField(
            model_name="session",
            name="awaits_results",
            field=models.CharField(
                blank=True, choices=[("points", "Points"), ("all", "All")], editable=False, max_length=6
            ),
        ),
        guard("calibration_session", when="OLD.state = 'approved'"),
    ]

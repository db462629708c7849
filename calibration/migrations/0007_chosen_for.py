from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("calibration", "0006_reading_original"),
    ]

    operations = [
        migrations.AddField(
            model_name="section",
            name="chosen_for",
            field=models.JSONField(blank=True, default=dict, verbose_name="labels that the choices were made for"),
        ),
    ]

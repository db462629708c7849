from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("moving_in", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="import",
            name="state",
            field=models.CharField(
                choices=[
                    ("checking", "Being checked"),
                    ("question", "Needs an answer"),
                    ("refused", "Has errors"),
                    ("ready", "Ready to import"),
                    ("importing", "Being imported"),
                    ("done", "Imported"),
                    ("discarded", "Discarded"),
                ],
                default="checking",
                max_length=10,
                verbose_name="state",
            ),
        ),
    ]

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("accounts", "0003_twins")]

    operations = [
        migrations.AddField(model_name="message", name="cancelled_at", field=models.DateTimeField(null=True)),
    ]

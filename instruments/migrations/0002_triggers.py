from django.db import migrations

from audit.triggers import guard


class Migration(migrations.Migration):
    dependencies = [("instruments", "0001_initial")]
    operations = [guard("instruments_check")]

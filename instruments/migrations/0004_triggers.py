from django.db import migrations

from audit.triggers import guard


class Migration(migrations.Migration):
    dependencies = [("instruments", "0003_traceability")]
    operations = [guard("instruments_check")]

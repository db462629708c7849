from django.db import migrations

from audit.triggers import guard


class Migration(migrations.Migration):
    dependencies = [("audit", "0001_initial")]
    operations = [guard("audit_event"), guard("audit_document")]

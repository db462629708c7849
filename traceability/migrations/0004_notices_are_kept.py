from django.db import migrations

from audit.triggers import guard


class Migration(migrations.Migration):
    dependencies = [("traceability", "0003_notices_from_mail")]
    operations = [migrations.RemoveField("effect", "notified_at"), guard("traceability_notice")]

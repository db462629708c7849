from django.db import migrations

from audit.keys import teach_postgresql


class Migration(migrations.Migration):
    dependencies = [("audit", "0002_triggers")]
    operations = [migrations.RunPython(teach_postgresql, migrations.RunPython.noop)]

from django.db import migrations

from audit.triggers import guard

FROZEN = ["number", "kind", "session_id", "instrument_id", "customer_id", "issued_at", "snapshot"]


class Migration(migrations.Migration):
    dependencies = [("certificates", "0001_initial")]
    operations = [
        guard("certificates_certificate", columns=FROZEN),
        guard("certificates_certificate", columns=["pdf_id"], when="OLD.pdf_id IS NOT NULL", name="pdf"),
    ]

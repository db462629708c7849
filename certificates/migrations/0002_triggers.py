from django.db import migrations

from audit.triggers import guard

FROZEN = [
    "number",
    "kind",
    "session_id",
    "instrument_id",
    "customer_id",
    "issued_at",
    "snapshot",
    "token",
    "replaces_id",
]
ENDING = ["status", "retracted_at", "retraction_reason"]


class Migration(migrations.Migration):
    dependencies = [("certificates", "0001_initial")]
    operations = [
        guard("certificates_certificate", columns=FROZEN),
        guard("certificates_certificate", columns=["pdf_id"], when="OLD.pdf_id IS NOT NULL", name="pdf"),
        guard("certificates_certificate", columns=["dcc_id"], when="OLD.dcc_id IS NOT NULL", name="dcc"),
        guard("certificates_certificate", columns=ENDING, when="OLD.status <> 'issued'", name="ended"),
    ]

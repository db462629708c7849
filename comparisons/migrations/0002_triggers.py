from django.db import migrations

from audit.triggers import guard

FROZEN = ["number", "comparison_id", "approved_by_id", "issued_at", "snapshot"]
WITHDRAWAL = ["status", "retracted_at", "retraction_reason"]


class Migration(migrations.Migration):
    dependencies = [("comparisons", "0001_initial")]
    operations = [
        guard("comparisons_comparison", when="OLD.state IN ('approved', 'cancelled')"),
        guard("comparisons_report", columns=FROZEN),
        guard("comparisons_report", columns=["pdf_id"], when="OLD.pdf_id IS NOT NULL", name="pdf"),
        guard("comparisons_report", columns=WITHDRAWAL, when="OLD.status = 'withdrawn'", name="withdrawal"),
    ]

from django.db import migrations, models

from audit.triggers import guard

FROZEN = ["number", "comparison_id", "approved_by_id", "issued_at", "snapshot"]
WITHDRAWAL = ["status", "retracted_at", "retraction_reason"]


class Migration(migrations.Migration):
    dependencies = [("comparisons", "0002_triggers")]
    operations = [
        migrations.AddField(
            model_name="report",
            name="status",
            field=models.CharField(
                choices=[("issued", "Issued"), ("withdrawn", "Withdrawn")],
                default="issued",
                max_length=20,
                verbose_name="status",
            ),
        ),
        migrations.AddField(model_name="report", name="retracted_at", field=models.DateTimeField(null=True)),
        migrations.AddField(model_name="report", name="retraction_reason", field=models.TextField(blank=True)),
        guard("comparisons_report", columns=FROZEN),
        guard("comparisons_report", columns=["pdf_id"], when="OLD.pdf_id IS NOT NULL", name="pdf"),
        guard("comparisons_report", columns=WITHDRAWAL, when="OLD.status = 'withdrawn'", name="withdrawal"),
    ]

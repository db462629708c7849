from django.db import migrations

from audit.triggers import guard

WRITTEN_ONCE = ["id", "at", "actor_id", "actor", "action", "record_type", "record_id", "summary", "changes", "reason"]


class Migration(migrations.Migration):
    dependencies = [("audit", "0001_initial")]
    operations = [
        guard("audit_event", columns=[*WRITTEN_ONCE, "vouches", "digest"]),
        guard("audit_event", columns=["position", "link"], when="OLD.position IS NOT NULL", name="sealed"),
        guard("audit_document"),
    ]

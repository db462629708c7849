"""Release 0.1.0 marked a customer as notified when it wrote the e-mail. The e-mail itself says whether it left."""

import re

from django.apps.registry import Apps
from django.db import migrations

_KEY = re.compile(r"incident ([0-9]+) effect ([0-9]+)")
_DECISIONS = {
    "accepted": "The certificates stay in force.",
    "amend": "Certificates whose results change will be replaced by amended ones.",
    "recall": "Please send these instruments back to us, so that we can calibrate them again.",
}


def keep_what_was_written(apps: Apps, _editor: object) -> None:
    # As the models were at this migration, which a type checker would take for the present ones.
    effects, notices = (apps.get_model("traceability", name).objects for name in ("Effect", "Notice"))
    for message in apps.get_model("accounts", "Message").objects.filter(key__startswith="incident ").order_by("pk"):
        key = _KEY.fullmatch(message.key)
        if not (key and (first := effects.filter(pk=key[2], incident=key[1]).first())):
            continue
        customer, body = first.certificate.customer_id, message.body
        own = effects.filter(incident=key[1], certificate__customer=customer).exclude(notified_at=None)
        findings = {}
        for certificate, number, outcome in own.values_list("certificate", "certificate__number", "outcome"):
            if paragraph := re.search(rf"^{re.escape(number)}: .*\n(.*)", body, re.MULTILINE):
                findings[str(certificate)] = ["unknown" if "cannot yet say" in paragraph[1] else outcome, ""]
        notices.create(
            incident_id=key[1],
            customer_id=customer,
            decision=max(_DECISIONS, key=lambda decision: body.rfind(_DECISIONS[decision])),
            findings=findings,
            text=body,
            message=message,
            recorded_at=message.written_at,
        )


class Migration(migrations.Migration):
    dependencies = [("traceability", "0002_notices")]
    operations = [migrations.RunPython(keep_what_was_written, migrations.RunPython.noop)]

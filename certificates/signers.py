"""Which key signs a certificate, and which one did."""

import io

from cryptography import x509
from pyhanko.pdf_utils.reader import PdfFileReader

from audit.models import Event
from calibration.evaluation.setting import Json
from certificates import keys, preferences
from certificates.models import Certificate


def key_for(snapshot: Json) -> keys.Key:
    """That of the approval. Only if it is gone or has expired does one that the lab has chosen since take its place."""
    own, chosen = snapshot["signer"]["fingerprint"], preferences.the_settings().signing_key
    serves = keys.has_key(own) and keys.stored_key(own).is_current
    return keys.stored_key(own if serves or not chosen else chosen).require_current()


def signer_of(certificate: Certificate) -> Json:
    """The public side of the key in its PDF. The snapshot is frozen, and names that of the approval."""
    approved: Json = certificate.snapshot["signer"]
    rendered = Event.objects.filter(record_type="certificate", record_id=certificate.pk, action="rendered")
    changes = rendered.values_list("changes", flat=True).first() or {}
    if changes.get("key", [None, approved["fingerprint"]])[1] == approved["fingerprint"] or not certificate.pdf:
        return approved
    signature = PdfFileReader(io.BytesIO(bytes(certificate.pdf.content))).embedded_regular_signatures[0]
    return keys.public_facts(x509.load_der_x509_certificate(signature.signer_cert.dump()))

"""Who signed a PDF, and whether every byte of it is as they signed it."""

import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime

from asn1crypto import cms, pem, x509
from django.utils.translation import gettext as _
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import EmbeddedPdfSignature, validate_pdf_signature
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko.sign.validation.status import SignatureCoverageLevel
from pyhanko_certvalidator import ValidationContext

from certificates.signing import CERTIFICATES_ENTRY


@dataclass(frozen=True)
class Signature:
    signer: str
    issuer: str
    fingerprint: str
    is_self_signed: bool
    is_trusted: bool
    signed_at: datetime | None
    fault: str


def certificates_in(content: bytes) -> list[x509.Certificate]:
    """Of a PEM or DER file. Raises ValueError if it holds none."""
    blocks = pem.unarmor(content, multiple=True) if pem.detect(content) else [("CERTIFICATE", {}, content)]
    found = [x509.Certificate.load(der) for kind, _headers, der in blocks if kind == "CERTIFICATE"]
    if not [each.subject.human_friendly for each in found]:
        raise ValueError
    return found


def examine(reader: PdfFileReader, content: bytes, trusted: Sequence[x509.Certificate]) -> Signature | None:
    """Of the first signature, which is the laboratory's. A certificate is judged as on the day on which it signed."""
    if not reader.embedded_regular_signatures:
        return None
    embedded = reader.embedded_regular_signatures[0]
    signed_at, own = embedded.self_reported_timestamp, embedded.signer_cert
    context = ValidationContext(trust_roots=list(trusted), allow_fetching=False, moment=signed_at)
    # A certificate that names no uses allows all (RFC 5280, 4.2.1.3).
    needed = set() if own.key_usage_value is None else {"digital_signature", "non_repudiation"}
    usage = KeyUsageConstraints(key_usage=needed, match_all_key_usages=False)
    # pyHanko runs an event loop, which a thread that already has one cannot start.
    with ThreadPoolExecutor(1) as thread:
        status = thread.submit(
            validate_pdf_signature, embedded, context, key_usage_settings=usage, skip_diff=True
        ).result()
    fault = ""
    if not status.intact:
        fault = _("The file was changed after it was signed: its bytes no longer match the signature.")
    elif not status.valid:
        fault = _("The signature is not valid: it was changed, or was not made with the key that it names.")
    elif status.coverage != SignatureCoverageLevel.ENTIRE_FILE:
        fault = _("The signature does not cover the whole file: something was appended after signing.")
    elif not _holds_only_the_signature(reader, content, embedded):
        fault = _("The file was changed after it was signed, in the space that holds the signature.")
    return Signature(
        signer=own.subject.human_friendly,
        issuer=own.issuer.human_friendly,
        fingerprint=own.sha256.hex(),
        is_self_signed=own.subject == own.issuer,
        is_trusted=bool(trusted) and status.trusted,
        signed_at=signed_at,
        fault=fault,
    )


def _holds_only_the_signature(reader: PdfFileReader, content: bytes, embedded: EmbeddedPdfSignature) -> bool:
    """No signature covers its own place in the file. Where Etalon signed, every byte there is known all the same.

    The envelope is built again from the parts that are protected, and the rest must be zeros.
    """
    if CERTIFICATES_ENTRY not in reader.root:
        return True
    carried = " ".join(sorted({choice.chosen.sha256.hex() for choice in embedded.signed_data["certificates"]}))
    space = content[embedded.byte_range[1] : embedded.byte_range[2]]
    expected = b"<" + _envelope(embedded.pkcs7_content).hex().upper().encode() + b"0*>"
    return bool(carried == reader.root[CERTIFICATES_ENTRY] and re.fullmatch(expected, space))


def _envelope(signature: bytes) -> bytes:
    data = cms.ContentInfo.load(signature)["content"]
    (info,) = data["signer_infos"]
    chain = [choice.chosen for choice in data["certificates"]]
    own = next((each for each in chain if each.serial_number == info["sid"].chosen["serial_number"].native), chain[0])
    digest = {"algorithm": "sha256"}
    signer = {
        "version": "v1",
        "sid": cms.SignerIdentifier(
            {"issuer_and_serial_number": {"issuer": own.issuer, "serial_number": own.serial_number}}
        ),
        "digest_algorithm": digest,
        "signature_algorithm": {"algorithm": "sha256_rsa"},
        "signed_attrs": info["signed_attrs"],
        "signature": info["signature"].native,
    }
    signed = {
        "version": "v1",
        "digest_algorithms": [digest],
        "encap_content_info": {"content_type": "data"},
        "certificates": [cms.CertificateChoices({"certificate": each}) for each in chain],
        "signer_infos": [signer],
    }
    return bytes(cms.ContentInfo({"content_type": "signed_data", "content": signed}).dump())

"""A PAdES signature over a whole PDF."""

import io
from concurrent.futures import ThreadPoolExecutor

from asn1crypto import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import padding
from pyhanko.pdf_utils.generic import TextStringObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko_certvalidator.registry import SimpleCertificateStore

from certificates.keys import Key

# A signature does not cover the certificates that travel with it, so the signed part of the file names them.
CERTIFICATES_ENTRY = "/EtalonCertificates"


class _LoadedSigner(signers.Signer):
    """pyHanko's own signer reads and checks the key again for every signature."""

    def __init__(self, key: Key) -> None:
        chain = [x509.Certificate.load(each.public_bytes(serialization.Encoding.DER)) for each in key.certificates]
        issuers = SimpleCertificateStore.from_certs(chain[1:])  # type: ignore[no-untyped-call]
        super().__init__(signing_cert=chain[0], cert_registry=issuers)
        self._private = key.private

    async def async_sign_raw(self, data: bytes, digest_algorithm: str, dry_run: bool = False) -> bytes:
        if dry_run:
            return bytes((self._private.key_size + 7) // 8)
        return self._private.sign(data, padding.PKCS1v15(), hashes.SHA256())


def signed(pdf: bytes, key: Key, reason: str) -> bytes:
    key.require_current()
    about = signers.PdfSignatureMetadata(
        field_name="Laboratory", md_algorithm="sha256", subfilter=fields.SigSeedSubFilter.PADES, reason=reason
    )
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    fingerprints = {each.fingerprint(hashes.SHA256()).hex() for each in key.certificates}
    writer.root[CERTIFICATES_ENTRY] = TextStringObject(" ".join(sorted(fingerprints)))
    writer.update_root()  # type: ignore[no-untyped-call]
    # pyHanko runs an event loop, which a thread that already has one cannot start.
    with ThreadPoolExecutor(1) as thread:
        output: io.BytesIO = thread.submit(signers.sign_pdf, writer, about, _LoadedSigner(key)).result()
    return output.getvalue()

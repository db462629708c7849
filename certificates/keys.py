"""The lab's signing keys. Each is a file in `settings.ETALON_KEYS`, named by its certificate's fingerprint."""

import os
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.errors import Conflict
from calibration.evaluation.setting import Json

BITS = 3072
LEAST_BITS = 2048
LIFETIME = timedelta(days=30 * 365)
FIRST = "first"
_PEM = serialization.Encoding.PEM


class UnusableKey(Conflict):
    """It has expired, or is not there. Choosing another key tries again the jobs that this stopped."""


@dataclass(frozen=True)
class Key:
    """`certificates` begins with the key's own; its issuers follow."""

    private: rsa.RSAPrivateKey
    certificates: tuple[x509.Certificate, ...]

    @property
    def fingerprint(self) -> str:
        return self.certificates[0].fingerprint(hashes.SHA256()).hex()

    @property
    def is_current(self) -> bool:
        return self.certificates[0].not_valid_before_utc <= timezone.now() <= self.certificates[0].not_valid_after_utc

    @property
    def expires_at(self) -> datetime:
        return self.certificates[0].not_valid_after_utc

    def require_current(self) -> "Key":
        if not self.is_current:
            message = _(
                "The signing key expired on %s. An administrator can give another in the certificate settings."
                " Documents that wait to be signed are then signed with that one, and keep their numbers."
            )
            raise UnusableKey(message % self.expires_at.date().isoformat())
        return self

    def facts(self) -> Json:
        return public_facts(self.certificates[0])


def public_facts(own: x509.Certificate) -> Json:
    return {
        "fingerprint": own.fingerprint(hashes.SHA256()).hex(),
        "name": _common_name(own.subject),
        "issuer": _common_name(own.issuer),
        "self_signed": own.subject == own.issuer,
        "valid_until": own.not_valid_after_utc.date().isoformat(),
        "certificate": own.public_bytes(_PEM).decode(),
    }


def has_key(fingerprint: str) -> bool:
    return _path(fingerprint).exists()


def stored_key(fingerprint: str) -> Key:
    if not has_key(fingerprint):
        message = _(
            "The signing key %(key)s is not in %(folder)s. Every web and worker host needs the same folder of keys;"
            " ETALON_KEYS names it. If the key is lost, an administrator can give another in the certificate settings."
        )
        raise UnusableKey(message % {"key": fingerprint[:16], "folder": settings.ETALON_KEYS})
    return _loaded(_path(fingerprint).read_bytes())


def first_key(lab_name: str) -> Key:
    """The self-signed key that serves until the lab chooses another. It is made when it is first needed."""
    if not has_key(FIRST):
        with suppress(FileExistsError):
            os.link(_path(store(generated_key(lab_name)).fingerprint), _path(FIRST))
    return stored_key(FIRST)


def generated_key(lab_name: str) -> Key:
    private = rsa.generate_private_key(65537, BITS)
    # X.509 allows a name 64 bytes.
    short = lab_name.encode()[:50].decode(errors="ignore").strip()
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, f"{short} (self-signed)")])
    start = timezone.now() - timedelta(days=1)
    builder = x509.CertificateBuilder(
        name, name, private.public_key(), x509.random_serial_number(), start, start + LIFETIME
    )
    builder = builder.add_extension(x509.KeyUsage(True, True, *[False] * 7), critical=True)
    return Key(private, (builder.sign(private, hashes.SHA256()),))


def key_from_pkcs12(content: bytes, password: str) -> Key:
    try:
        private, own, issuers = pkcs12.load_key_and_certificates(content, password.encode() or None)
    except (ValueError, UnsupportedAlgorithm):
        message = _("The password is wrong, or this is no PKCS#12 file (.p12 or .pfx).")
        raise ValidationError({"password": message}) from None
    if private is None or own is None:
        raise ValidationError({"file": _("The file must hold both the private key and its certificate.")})
    if not isinstance(private, rsa.RSAPrivateKey) or private.key_size < LEAST_BITS:
        raise ValidationError({"file": _("Use an RSA key of at least %d bits.") % LEAST_BITS})
    key = Key(private, tuple(dict.fromkeys([own, *issuers])))
    if not key.is_current:
        dates = {"start": own.not_valid_before_utc.date(), "end": own.not_valid_after_utc.date()}
        raise ValidationError({"file": _("This key's certificate is valid only from %(start)s to %(end)s.") % dates})
    with suppress(x509.ExtensionNotFound):
        usage = own.extensions.get_extension_for_class(x509.KeyUsage).value
        if not (usage.digital_signature or usage.content_commitment):
            raise ValidationError({"file": _("This key's certificate does not allow signing. Ask for one that does.")})
    return key


def store(key: Key) -> Key:
    """Linked into place whole, and readable by this user alone."""
    secret = key.private.private_bytes(_PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    settings.ETALON_KEYS.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=settings.ETALON_KEYS) as draft, suppress(FileExistsError):
        draft.write(secret + b"".join(each.public_bytes(_PEM) for each in key.certificates))
        draft.flush()
        os.fsync(draft.fileno())
        os.link(draft.name, _path(key.fingerprint))
    return key


def _path(name: str) -> Path:
    return Path(settings.ETALON_KEYS, f"{name}.pem")


@lru_cache(maxsize=8)
def _loaded(content: bytes) -> Key:
    # It was checked when it was stored, and checking an RSA key takes as long as setting a page.
    private = serialization.load_pem_private_key(content, None, unsafe_skip_rsa_key_validation=True)
    assert isinstance(private, rsa.RSAPrivateKey)
    return Key(private, tuple(x509.load_pem_x509_certificates(content)))


def _common_name(name: x509.Name) -> str:
    common = name.get_attributes_for_oid(x509.NameOID.COMMON_NAME)
    return str(common[0].value) if common else name.rfc4514_string()

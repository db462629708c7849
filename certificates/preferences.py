"""Reading and changing how the lab's certificates are numbered, set and signed."""

from importlib.resources import files
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import ADMINISTRATORS, require
from accounts.models import Lab, User
from accounts.selectors import the_lab
from audit.services import save_recorded, store_document
from calibration.evaluation.setting import Json
from certificates import keys, uploads
from certificates.models import CertificateSettings
from jobs.services import retry_after_mending

MOST_FONTS = 10
_UNKNOWN_COUNTRY = "ZZ"  # one of the codes that ISO 3166 leaves to its users


def the_settings() -> CertificateSettings:
    return CertificateSettings.objects.first() or CertificateSettings(id=1)


def look() -> Json:
    """What a document needs of the settings. Pictures and fonts are named by their documents' SHA-256."""
    chosen = the_settings()
    pictures = [f"{name}__sha256" for name in chosen.IMAGES]
    hashes = CertificateSettings.objects.values_list(*pictures).first() or [None] * len(pictures)
    return {
        "paper": chosen.paper,
        "decimal_mark": chosen.decimal_mark,
        "fonts": [font["sha256"] for font in chosen.fonts],
        **dict(zip(chosen.IMAGES, hashes, strict=True)),
    }


def country(lab: Lab) -> str:
    if code := the_settings().country:
        return code
    rows = (line.split("\t") for line in files("tzdata").joinpath("zoneinfo/zone.tab").read_text("utf-8").splitlines())
    return next((row[0] for row in rows if row[2:3] == [lab.time_zone] and len(row[0]) == 2), _UNKNOWN_COUNTRY)


def signing_key() -> keys.Key:
    chosen = the_settings().signing_key
    return keys.stored_key(chosen) if chosen else keys.first_key(the_lab().name)


@transaction.atomic
def save_settings(*, actor: User, **values: Any) -> CertificateSettings:
    """A picture is given as its file's bytes, or as None to remove it."""
    require(actor, ADMINISTRATORS)
    for name in CertificateSettings.IMAGES:
        if values.get(name) is not None:
            content = uploads.plain_png(values[name], name)
            values[name] = store_document(name=f"{name}.png", media_type="image/png", content=content)
    return _save(actor, values)


@transaction.atomic
def add_font(*, actor: User, content: bytes) -> CertificateSettings:
    """It prints the characters that Etalon's own fonts lack."""
    require(actor, ADMINISTRATORS)
    name, fonts = uploads.font_name(content, "file"), the_settings().fonts
    if len(fonts) >= MOST_FONTS:
        raise ValidationError({"file": _("A lab can add at most %d fonts. Remove one first.") % MOST_FONTS})
    document = store_document(name=name, media_type="font/sfnt", content=content)
    others = [font for font in fonts if font["sha256"] != document.sha256]
    return _save(actor, {"fonts": [*others, {"name": name, "sha256": document.sha256}]})


@transaction.atomic
def remove_font(*, actor: User, sha256: str) -> CertificateSettings:
    """Its document stays, for the certificates that were set with it."""
    require(actor, ADMINISTRATORS)
    return _save(actor, {"fonts": [font for font in the_settings().fonts if font["sha256"] != sha256]})


def import_key(*, actor: User, content: bytes, password: str) -> CertificateSettings:
    """From a PKCS#12 file. Only the fingerprint reaches the database and the trail, and the password is not kept."""
    require(actor, ADMINISTRATORS)
    return _sign_with(actor, keys.key_from_pkcs12(content, password))


def generate_key(*, actor: User) -> CertificateSettings:
    require(actor, ADMINISTRATORS)
    return _sign_with(actor, keys.generated_key(the_lab().name))


@transaction.atomic
def _sign_with(actor: User, key: keys.Key) -> CertificateSettings:
    try:
        keys.store(key)
    except OSError as error:
        message = _("The folder of keys cannot be written: %s. Name another in ETALON_KEYS.") % error.strerror
        raise ValidationError(message) from None
    retry_after_mending(keys.UnusableKey)
    return _save(actor, {"signing_key": key.fingerprint}, key.facts()["name"])


def _save(actor: User, values: dict[str, Any], reason: str = "") -> CertificateSettings:
    stored, _created = CertificateSettings.objects.get_or_create(id=1)
    return save_recorded(actor=actor, record=stored, values=values, reason=reason)

"""Checking a PDF from a program that is not Etalon: no lab, no database and no network."""

import logging
from collections.abc import Iterable
from importlib import import_module
from typing import Any

import django
from django.conf import settings


def verify_pdf(content: bytes, *, trust: Iterable[bytes] = ()) -> dict[str, Any]:
    """What `etalon verify` finds. Raises ValueError if an entry of `trust` is not a certificate in PEM or DER."""
    start_without_a_lab()
    certificates_in = import_module("certificates.verification.signature").certificates_in
    try:
        trusted = [certificate for file in trust for certificate in certificates_in(file)]
    except (ValueError, TypeError) as error:
        raise ValueError("An entry of trust is not a certificate in PEM or DER.") from error
    report = import_module("certificates.verification").verify(content, trusted)
    certificate, signature = report.certificate or {}, report.signature
    return {
        "passed": not report.faults,
        "trusted": bool(signature and signature.is_trusted and not signature.fault),
        "fingerprint": signature and signature.fingerprint,
        "number": certificate.get("number"),
        "verify_url": certificate.get("verify_url"),
        "faults": report.faults,
        "notes": report.notes,
    }


def start_without_a_lab() -> None:
    """The evaluation shares its vocabulary with the models, so Django is loaded before `certificates.verification`."""
    # They log a traceback for every key that is not trusted, which the answer already says.
    for library in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(library).setLevel(logging.CRITICAL)
    if not settings.configured:
        apps = ["certificates", "calibration", "instruments", "accounts", "jobs", "audit"]
        apps += ["django.contrib.auth", "django.contrib.contenttypes"]
        settings.configure(INSTALLED_APPS=apps, AUTH_USER_MODEL="accounts.User", USE_I18N=False)
        django.setup()

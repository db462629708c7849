"""Settings for e-mail, and for the address in messages and QR codes, from the environment."""

import os
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
_ADVICE = "ETALON_SMTP_URL must look like smtp+tls://user:password@host:587, or begin with smtps:// or smtp://."

try:
    _server = urlsplit(os.environ.get("ETALON_SMTP_URL") or "smtp://")
    EMAIL_PORT = _server.port or _PORTS[_server.scheme]
except (ValueError, KeyError):
    raise ImproperlyConfigured(_ADVICE) from None
if _server.scheme not in _PORTS:
    raise ImproperlyConfigured(_ADVICE)

EMAIL_HOST = _server.hostname or ""
EMAIL_HOST_USER = unquote(_server.username or "")
EMAIL_HOST_PASSWORD = unquote(_server.password or "")
EMAIL_USE_TLS = _server.scheme == "smtp+tls"
EMAIL_USE_SSL = _server.scheme == "smtps"
EMAIL_TIMEOUT = 20
ETALON_MAIL_FROM = os.environ.get("ETALON_MAIL_FROM", "")

# `etalon serve` passes on the address that it serves at. The lab's profile can name another.
ETALON_URL = os.environ.get("ETALON_URL") or "http://127.0.0.1:8000"

"""Settings for e-mail, from the environment."""

import re
from email.utils import quote
from email.utils import unquote as without_quotes
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

from labsite import environment

_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
_ADVICE = (
    "ETALON_SMTP_URL must look like smtp+tls://user:password@host:587, or begin with smtps:// or smtp://. Write any"
    " / ? # @ or % in the password percent-encoded, as UTF-8. Unset it to send no mail."
)
_ADDRESS = r"[A-Za-z0-9.!#$%&'*+/=?^_`{|}~-]+@(?:[\w-]{1,63}(?:\.[\w-]{1,63})*|\[[0-9A-Za-z.:]+\])"


def _sender(given: str) -> str:
    """With the name in quotes, since a bare comma would make two senders of it."""
    if not given or re.fullmatch(_ADDRESS, given):
        return given
    found = re.fullmatch(rf"(?P<name>[^<>\r\n]*)<(?P<address>{_ADDRESS})>", given)
    found = found or re.fullmatch(rf"(?P<address>{_ADDRESS}) *\((?P<name>[^\r\n]*)\)", given)
    if not found:
        raise ImproperlyConfigured(
            "ETALON_MAIL_FROM must be one address, such as lab@example.org or Example Lab <lab@example.org>, with"
            " only ASCII characters before the @."
        )
    name = without_quotes(found["name"].strip())
    return f'"{quote(name)}" <{found["address"]}>' if name else found["address"]


_url = environment.text("ETALON_SMTP_URL")
try:
    _server = urlsplit(_url or "smtp://")
    EMAIL_PORT = _server.port or _PORTS[_server.scheme]
    EMAIL_HOST = (_server.hostname or "").encode("idna").decode()
    EMAIL_HOST_USER = unquote(_server.username or "", errors="strict")
    EMAIL_HOST_PASSWORD = unquote(_server.password or "", errors="strict")
except (ValueError, KeyError):
    raise ImproperlyConfigured(_ADVICE) from None
# An @ after the host shows that a bare / ? or # has cut the password short.
if _url and (_server.scheme not in _PORTS or not EMAIL_HOST or " " in EMAIL_HOST or "@" in "".join(_server[2:])):
    raise ImproperlyConfigured(_ADVICE)
if _server.query and _server.scheme == "smtp":
    raise ImproperlyConfigured("ETALON_SMTP_URL must have no ?options. For encryption, begin it with smtp+tls://.")

EMAIL_BACKEND = "labsite.mail_backend.EmailBackend"
EMAIL_USE_TLS = _server.scheme == "smtp+tls"
EMAIL_USE_SSL = _server.scheme == "smtps"
EMAIL_TIMEOUT = 20
ETALON_MAIL_FROM = _sender(environment.text("ETALON_MAIL_FROM"))

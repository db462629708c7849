"""Who is let in, and how much they may ask. docs/security.md explains each."""

import os
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured


def _whole(name: str, default: int) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not (text.isascii() and text.isdigit()):
        raise ImproperlyConfigured(f"{name} must be a whole number, such as {default or 1}.")
    return int(text)


_URL = urlsplit(os.environ.get("ETALON_URL", ""))
_HOSTS = os.environ.get("ETALON_HOSTS", "").replace(",", " ").split()
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *_HOSTS, *filter(None, [_URL.hostname])]

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"

ETALON_TLS = bool(_whole("ETALON_TLS", 0))
# How many proxies add to X-Forwarded-For. With none, anyone could write that header, so it is not read.
ETALON_PROXIES = _whole("ETALON_PROXIES", int(ETALON_TLS))
if ETALON_TLS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    # The grid's script reads the CSRF cookie, so that one cannot be HttpOnly.
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    CSRF_TRUSTED_ORIGINS = [f"https://{host}" for host in _HOSTS if host[0] not in "*."]
    CSRF_TRUSTED_ORIGINS += [f"https://{_URL.netloc}"] if _URL.scheme == "https" else []

ETALON_CONTENT_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)

ETALON_COUNTS_URL = os.environ.get("REDIS_URL", "")
# 0 switches a limit off.
ETALON_REQUESTS_A_MINUTE = {
    "staff": _whole("ETALON_STAFF_RATE", 6000),
    "customer": _whole("ETALON_CUSTOMER_RATE", 1200),
    "visitor": _whole("ETALON_VISITOR_RATE", 300),
}
# Seconds spent on costly requests in five minutes.
ETALON_COMPUTE_SECONDS = {
    "staff": _whole("ETALON_STAFF_SECONDS", 300),
    "customer": _whole("ETALON_CUSTOMER_SECONDS", 60),
    "visitor": _whole("ETALON_VISITOR_SECONDS", 30),
}

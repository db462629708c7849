"""Who is let in, and how much they may ask. docs/security.md explains each."""

from django.core.exceptions import ImproperlyConfigured

from labsite import environment, host_names
from labsite.environment import whole_number

_public, _others = host_names.public_host(), host_names.other_hosts()
_hosts = [*_others, *filter(None, [_public])]
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *(host.name for host in _hosts)]
# `etalon serve` passes on the address that it serves at. The lab's profile can name another.
ETALON_URL = environment.text("ETALON_URL") or "http://127.0.0.1:8000"
# Behind a proxy that ends TLS, a form's origin is not the scheme that we see.
CSRF_TRUSTED_ORIGINS = [_public.origin("https")] if _public and ETALON_URL.lower().startswith("https:") else []

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"

ETALON_TLS = bool(whole_number("ETALON_TLS", 0))
# How many proxies add to X-Forwarded-For. With none, anyone could write that header, so it is not read.
ETALON_PROXIES = whole_number("ETALON_PROXIES", int(ETALON_TLS))
if ETALON_TLS and _public and _public.port not in (None, 80) and ETALON_URL.lower().startswith("http:"):
    # Links would be redirected to HTTPS at the same port, which cannot speak both.
    raise ImproperlyConfigured("With ETALON_TLS, ETALON_URL must be the https:// address that the proxy serves.")
if ETALON_TLS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    # The grid's script reads the CSRF cookie, so that one cannot be HttpOnly.
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    CSRF_TRUSTED_ORIGINS += [host.origin("https") for host in _others if host.name[0] not in "*."]

ETALON_CONTENT_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)

# 0 switches a limit off.
ETALON_REQUESTS_A_MINUTE = {
    "staff": whole_number("ETALON_STAFF_RATE", 6000),
    "customer": whole_number("ETALON_CUSTOMER_RATE", 1200),
    "visitor": whole_number("ETALON_VISITOR_RATE", 300),
}
# Seconds spent on costly requests in five minutes.
ETALON_COMPUTE_SECONDS = {
    "staff": whole_number("ETALON_STAFF_SECONDS", 300),
    "customer": whole_number("ETALON_CUSTOMER_SECONDS", 60),
    "visitor": whole_number("ETALON_VISITOR_SECONDS", 30),
}

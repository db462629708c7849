"""One set of settings for both ways to run. The environment chooses the data folder, the database and the broker."""

import os
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

from labsite import environment
from labsite.broker_settings import *  # noqa: F403
from labsite.database_settings import *  # noqa: F403
from labsite.home import data_folder, secret_key
from labsite.log_settings import *  # noqa: F403
from labsite.mail_settings import *  # noqa: F403
from labsite.security_settings import *  # noqa: F403

ETALON_HOME = data_folder()
ETALON_KEYS = Path(os.environ.get("ETALON_KEYS") or ETALON_HOME / "signing")
_PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside the package; a checkout has them beside it.
_ASSETS = _PACKAGE.parent if (_PACKAGE.parent / "manage.py").exists() else _PACKAGE

DEBUG = False
# Taken with any space around it, since trimming would make it another key.
SECRET_KEY = os.environ["ETALON_SECRET_KEY"] if environment.text("ETALON_SECRET_KEY") else secret_key(ETALON_HOME)
if not SECRET_KEY:
    raise ImproperlyConfigured(
        f"{ETALON_HOME / 'secret.key'} is empty. Restore it, set ETALON_SECRET_KEY, or delete it for a new key."
    )
# Compose passes a variable that is not set as an empty one, and OpenSSL would take that for a file's name.
if os.environ.get("SSL_CERT_FILE") == "":
    del os.environ["SSL_CERT_FILE"]

INSTALLED_APPS = [
    "labsite",
    "moving_in",
    "attachments",
    "webhooks",
    "comparisons",
    "traceability",
    "certificates",
    "calibration",
    "instruments",
    "accounts",
    "jobs",
    "audit",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_htmx",
    "django_filters",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "labsite.logs.with_request_id",
    "labsite.transfers.with_length_for_http_1_0",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "labsite.visits.with_content_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "labsite.visits.watched",
    "labsite.pages.middleware.in_the_lab",
    "labsite.throttling.Limits",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "labsite.pages.same_person.SamePerson",
    "labsite.sign_ins.guard_sign_ins",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "labsite.pages.sending.SentOnce",
    "labsite.pages.unshown_errors.show_every_error",
]
ROOT_URLCONF = "labsite.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["labsite.templatetags.guard"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "labsite.pages.menu.frame",
            ],
        },
    }
]
# The largest form is a standard's certificate: 2,000 rows of seven fields.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
WHITENOISE_USE_FINDERS = True

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

LANGUAGE_CODE = "en"
TIME_ZONE = "UTC"
USE_TZ = True

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "labsite.api.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["labsite.api.bodies.DigitsParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "labsite.api.bodies.Negotiation",
    "DEFAULT_PAGINATION_CLASS": "labsite.api.listing.Pages",
    "DEFAULT_FILTER_BACKENDS": [
        "django_filters.rest_framework.DjangoFilterBackend",
        "labsite.api.listing.Search",
    ],
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "labsite.api.schema.AutoSchema",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Etalon",
    "DESCRIPTION": "Runs a calibration lab. Measured values are decimal text, and keep the digits that were sent.",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": ["labsite.api.schema.add_components"],
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "docExpansion": "none", "validatorUrl": None},
}

CELERY_BEAT_SCHEDULE = {
    "remind of what falls due": {"task": "traceability.send_digests", "schedule": 900.0},
    "seal the trail": {"task": "audit.seal", "schedule": 5.0},
    "dispatch webhooks": {"task": "webhooks.dispatch", "schedule": 5.0},
    "warn of the key": {"task": "certificates.warn_of_key", "schedule": 900.0},
    "forget old sign-ins": {"task": "accounts.forget_old_sign_ins", "schedule": 6 * 3600.0},
    "forget the departed": {"task": "jobs.forget_the_departed", "schedule": 3600.0},
}

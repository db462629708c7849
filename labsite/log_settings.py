"""Every process logs to standard error."""

from django.core.exceptions import ImproperlyConfigured

from labsite import environment

_level = (environment.text("ETALON_LOG") or "warning").upper()
if _level not in ("INFO", "WARNING", "ERROR"):
    raise ImproperlyConfigured("ETALON_LOG must be info, warning or error.")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"discreet": {"()": "labsite.logs.Formatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "discreet"}},
    # Only our own code speaks at INFO: what libraries say there has not been checked for secrets.
    "root": {"handlers": ["stderr"], "level": "ERROR" if _level == "ERROR" else "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        # A 404 or a refused form is the visitor's business.
        "django.request": {"level": "ERROR"},
        # While Redis is down it would print two stack traces for every task that falls due. The workers report that.
        "celery.beat": {"level": "CRITICAL"},
        "labsite": {"level": _level},
        "jobs": {"level": _level},
    },
}

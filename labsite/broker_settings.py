"""Celery's broker: a folder in the data folder, or the Redis that REDIS_URL names."""

from importlib import import_module
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from django.core.exceptions import ImproperlyConfigured

from labsite import environment
from labsite.home import make_data_folder

_ADVICE = (
    "REDIS_URL must look like redis://:password@host:6379/0 or redis+socket:///path/redis.sock?virtual_host=0, or"
    " begin with rediss://. Write any / ? # @ or % in the password percent-encoded, and give only options that"
    " redis-py knows."
)


def _for_redis_py(url: str) -> str:
    """Celery and redis-py, which keeps the counts, spell a socket and two options differently."""
    redis = import_module("redis")
    try:
        parts = urlsplit(url)
        scheme = {"redis": "redis", "rediss": "rediss", "redis+socket": "unix"}[parts.scheme]
        options = {"db" if name == "virtual_host" else name: value for name, value in parse_qsl(parts.query)}
        if "ssl_cert_reqs" in options:
            options["ssl_cert_reqs"] = options["ssl_cert_reqs"].lower().removeprefix("cert_")
        if scheme != "unix":
            int(parts.path[1:] or 0)
        if not url.startswith(f"{parts.scheme}://") or parts.fragment or "@" in parts.query:
            raise ValueError
        if scheme == "unix" and (parts.hostname or not parts.path):
            raise ValueError
        (parts.hostname or "").encode("idna")
        translated = f"{scheme}://{parts.netloc}{parts.path}?{urlencode(options)}".removesuffix("?")
        # This checks the options, and does not connect.
        redis.ConnectionPool.from_url(translated).make_connection()
    except (KeyError, TypeError, ValueError, redis.RedisError):
        raise ImproperlyConfigured(_ADVICE) from None
    return translated


_url = environment.text("REDIS_URL")
ETALON_EMBEDDED = not _url
ETALON_COUNTS_URL = _url and _for_redis_py(_url)
if _url:
    CELERY_BROKER_URL = _url
    # A request waits for the broker, so one that is down or hangs must fail fast. The sweep sends the job later.
    CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {
        "socket_connect_timeout": 1,
        "socket_timeout": 2,
        "socket_keepalive": True,
        "max_retries": 0,
    }
else:
    CELERY_BROKER_URL = "filesystem://localhost"
    CELERY_BROKER_TRANSPORT = "labsite.broker:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {"folder": str(make_data_folder() / "queue"), "polling_interval": 0.05}
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CHANNEL_ERROR_RETRY = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_BEAT_SCHEDULER = "jobs.routines:Scheduler"

_patience = environment.text("ETALON_PATIENCE") or "60"
if not (_patience.isascii() and _patience.isdigit() and len(_patience) < 5 and int(_patience) >= 2):
    raise ImproperlyConfigured("ETALON_PATIENCE must be a whole number of seconds from 2 to 9999, such as 60.")
ETALON_PATIENCE = int(_patience)

"""Celery's broker: a folder in the data folder, or the Redis that REDIS_URL names."""

import os
from typing import Any

from django.core.exceptions import ImproperlyConfigured

from labsite.home import data_folder

_url = os.environ.get("REDIS_URL")
ETALON_EMBEDDED = not _url
if _url:
    if not _url.startswith(("redis://", "rediss://", "redis+socket://")):
        raise ImproperlyConfigured("REDIS_URL must look like redis://:password@host:6379/0, or begin with rediss://.")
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
    CELERY_BROKER_TRANSPORT_OPTIONS = {"folder": str(data_folder() / "queue"), "polling_interval": 0.05}
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CHANNEL_ERROR_RETRY = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"

_patience = os.environ.get("ETALON_PATIENCE") or "60"
if not (_patience.isascii() and _patience.isdigit() and len(_patience) < 5 and int(_patience) >= 2):
    raise ImproperlyConfigured("ETALON_PATIENCE must be a whole number of seconds from 2 to 9999, such as 60.")
ETALON_PATIENCE = int(_patience)

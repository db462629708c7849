"""The Celery app. `etalon worker` and `etalon schedule` run it."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings")

app = Celery("etalon")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()

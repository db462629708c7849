from django.apps import AppConfig
from django.utils.translation import gettext

from labsite.celery import app
from metrology.language import translate_with


class LabsiteConfig(AppConfig):
    name = "labsite"

    def ready(self) -> None:
        # Celery's current app is per thread, and a request may be served on any thread.
        app.set_default()
        translate_with(gettext)

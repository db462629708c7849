from django.apps import AppConfig

from labsite.celery import app


class LabsiteConfig(AppConfig):
    name = "labsite"

    def ready(self) -> None:
        # Celery's current app is per thread, and a request may be served on any thread.
        app.set_default()

from importlib import import_module

from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in, user_logged_out
from django.db.models.signals import post_migrate
from django.utils.translation import gettext

from labsite.celery import app
from labsite.search.indexes import make_indexes
from metrology.language import translate_with


class LabsiteConfig(AppConfig):
    name = "labsite"

    def ready(self) -> None:
        # Celery's current app is per thread, and a request may be served on any thread.
        app.set_default()
        # It needs the models, which are not loaded when this module is.
        sign_ins = import_module("labsite.sign_ins")
        user_logged_in.connect(sign_ins.signed_in)
        user_logged_out.connect(sign_ins.signed_out)
        post_migrate.connect(make_indexes, sender=self)
        translate_with(gettext)

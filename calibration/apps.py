from importlib import import_module
from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.models.signals import post_migrate


class CalibrationConfig(AppConfig):
    name = "calibration"

    def ready(self) -> None:
        post_migrate.connect(_install_procedures, sender=self)


def _install_procedures(**_signal: Any) -> None:
    # Django loads this module before any model may be imported.
    if {"calibration_procedure", "audit_event"} <= set(connection.introspection.table_names()):
        import_module("calibration.services.procedures").install_shipped_procedures()

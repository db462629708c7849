from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import Error

from labsite.monitoring.storage import causes, means_full


class PlainCommand(BaseCommand):
    """A command for the lab's people: it starts without Django's checks, and its help shows only its own options."""

    requires_system_checks: Any = []
    suppressed_base_arguments = {
        "--version",
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--traceback",
        "--no-color",
        "--force-color",
    }

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except Exception as error:
            # SQLite's own words for it may be only "disk I/O error".
            if means_full(error) and any(isinstance(cause, Error) for cause in causes(error)):
                raise CommandError("The database's disk is full. Free some space, and run this again.") from error
            raise

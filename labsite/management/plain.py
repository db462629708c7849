from typing import Any

from django.core.management import BaseCommand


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

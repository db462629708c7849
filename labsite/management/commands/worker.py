from typing import Any

from django.core.management import CommandParser

from jobs.models import Process
from labsite.management.plain import PlainCommand
from labsite.serving import background, site


class Command(PlainCommand):
    help = "Fit curves, check budgets, render PDFs and send mail, one job at a time. Start as many as you have cores."
    role = Process.Role.WORKER

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--check", action="store_true", help="start nothing; exit 1 unless one runs on this host")

    def handle(self, *args: Any, check: bool, **options: Any) -> None:
        if check:
            background.check(self.role)
        else:
            site.require_migrated(signs=self.role == Process.Role.WORKER)
            background.run(self.role)

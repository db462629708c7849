from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from labsite.backups.progress import Progress
from labsite.backups.restoring import restore
from labsite.management.plain import PlainCommand
from labsite.serving import site


class Command(PlainCommand):
    help = "Fill an empty lab, on SQLite or PostgreSQL, from a backup made by this or any earlier version."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        with site.sole_server():
            for line in restore(file, progress=Progress(self.stderr)):
                self.stdout.write(line)

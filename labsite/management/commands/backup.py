from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from labsite.backups.progress import Progress
from labsite.backups.saving import back_up
from labsite.management.plain import PlainCommand


class Command(PlainCommand):
    help = "Write the whole lab, as it is at this moment, to one file. The lab can go on working."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path, help="an earlier backup of this name is replaced")
        parser.add_argument("--without-keys", action="store_true", help="leave out the secret key and the signing keys")

    def handle(self, *args: Any, file: Path, without_keys: bool, **options: Any) -> None:
        for line in back_up(file, with_keys=not without_keys, progress=Progress(self.stderr)):
            self.stdout.write(line)

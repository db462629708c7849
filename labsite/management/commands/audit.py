from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import CommandError, CommandParser

from audit.checking import check, noted_head
from audit.sealing import seal
from labsite.management.lab_users import require_lab
from labsite.management.plain import PlainCommand


class Command(PlainCommand):
    help = "Check that the trail, the documents, the readings and the certificates are untouched, and print the head."

    def add_arguments(self, parser: CommandParser) -> None:
        purpose = "a head that was noted earlier, which the trail must still hold; may be given several times"
        parser.add_argument("--head", action="append", default=[], metavar="N:HASH", help=purpose)

    def handle(self, *args: Any, head: list[str], **options: Any) -> None:
        try:
            noted = [noted_head(text) for text in head]
        except ValidationError as error:
            raise CommandError(error.messages[0]) from None
        require_lab()
        report = check(noted)
        for fault in report.faults:
            # A fault quotes what users typed, which must not steer the terminal.
            self.stdout.write("".join(character if character.isprintable() else " " for character in fault))
        if report.faults:
            raise CommandError(
                f"Faults found: {len(report.faults)}. Keep the database as it is; compare it with a backup."
            )
        self.stdout.write(
            f"Untouched. Events: {report.events}. Documents: {report.documents}. "
            f"Readings, certificates and reports: {report.records}.\n"
            f"Head: {seal()}\n"
            "Note the head somewhere else. `etalon audit --head` then shows that nothing up to it has been rewritten."
        )

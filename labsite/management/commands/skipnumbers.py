from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import CommandError, CommandParser

from labsite.lost_numbers import skip_numbers
from labsite.management.lab_users import require_lab
from labsite.management.plain import PlainCommand


class Command(PlainCommand):
    help = "Number certificates or comparison reports on from one that the lab has no record of. It cannot be undone."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("last_issued", metavar="NUMBER", help="the last that was given out, such as C-2027-0042")
        parser.add_argument("--reason", required=True, help="kept in the audit trail, where it explains the gap")

    def handle(self, *args: Any, last_issued: str, reason: str, **options: Any) -> None:
        require_lab()
        try:
            coming = skip_numbers(actor=None, last_issued=last_issued, reason=reason)
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from None
        self.stdout.write(f"The next numbers are {' and '.join(coming)}.")

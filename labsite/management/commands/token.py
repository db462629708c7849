from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import CommandError, CommandParser

from accounts.tokens import MOST_DAYS, new_token
from labsite.management.lab_users import user_named
from labsite.management.plain import PlainCommand


class Command(PlainCommand):
    help = "Print a new API token for a user. It is shown only this once."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", metavar="USERNAME")
        parser.add_argument("--name", default="", help="what it is for, as the user's page will show it")
        parser.add_argument("--days", type=int, default=MOST_DAYS, help="how long it holds (default: %(default)s)")

    def handle(self, *args: Any, username: str, name: str, days: int, **options: Any) -> None:
        try:
            _token, secret = new_token(actor=None, user=user_named(username), name=name, days=days)
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from None
        self.stdout.write(secret)

from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser
from django.db import connection

from accounts.models import User
from accounts.services import issue_token
from labsite.management.plain import PlainCommand


class Command(PlainCommand):
    help = "Print a new API token for a user. It is shown only this once."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", metavar="USERNAME")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        if User._meta.db_table not in connection.introspection.table_names() or not User.objects.exists():
            raise CommandError(
                f"There is no lab in {settings.ETALON_HOME}. Set one up with `etalon serve`, "
                "or name the lab's folder in ETALON_HOME; `etalon demo` prints the demo's."
            )
        user = User.objects.filter(username=username).first() if username.isprintable() else None
        if user is None:
            raise CommandError(f"The lab in {settings.ETALON_HOME} has no user {username!r}.")
        if not user.is_active:
            raise CommandError(f"{username} may not sign in. An administrator can allow it again.")
        self.stdout.write(issue_token(actor=None, user=user))

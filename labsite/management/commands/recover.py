from typing import Any

from django.core.management import CommandParser

from accounts import totp
from accounts.services import recover_access
from labsite.management.lab_users import user_named
from labsite.management.plain import PlainCommand


class Command(PlainCommand):
    help = "Let a user in again: end their lock-out, and print a new password."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", metavar="USERNAME")
        parser.add_argument("--two-step", action="store_true", help="also forget their authenticator app")

    def handle(self, *args: Any, username: str, two_step: bool, **options: Any) -> None:
        user = user_named(username)
        self.stdout.write(recover_access(user=user))
        if two_step:
            totp.reset(actor=None, user=user)
        elif user.totp_key:
            self.stderr.write("They still need their authenticator app. If it is lost, add --two-step.")

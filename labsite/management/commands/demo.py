import shlex
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from typing import Any

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.core.management import CommandError, CommandParser
from django.db import connection, transaction
from django.utils.crypto import get_random_string

from accounts.models import Lab, User
from audit.services import record_event
from labsite.management.plain import PlainCommand
from labsite.serving import site
from labsite.serving.address import Address, port_number

USERNAMES = ("admin", "technician", "qa", "customer", "customer2")
_UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


class Command(PlainCommand):
    help = "Fill an empty lab with the demo, serve it on 127.0.0.1, and print the address and sign-ins."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=port_number, default=8000, help="0 takes any free one (default: 8000)")

    def handle(self, *args: Any, port: int, **options: Any) -> None:
        _refuse_a_real_lab()
        address = Address.free("127.0.0.1", port)
        settings.ETALON_URL = address.url  # for the QR codes of what the demo issues
        with site.sole_server():
            site.migrate()
            # One transaction, so that an interrupted start leaves an empty lab and not half a demo.
            with transaction.atomic():
                if not Lab.objects.exists():
                    self.stderr.write("Filling the demo lab...", style_func=str)
                    import_module("labsite.demo").fill()
                sign_ins = _renew_passwords()
            lines = [
                f"The Etalon demo is serving at {address.url}/",
                "",
                f"  {'Username':<12}{'Password':<16}Role",
                *(f"  {user.username:<12}{password:<16}{', '.join(user.role_names)}" for user, password in sign_ins),
                "",
                "The passwords are new at each start. To begin afresh, delete the demo's folder. For an API token:",
                f"  ETALON_HOME={shlex.quote(str(settings.ETALON_HOME))} etalon token technician",
            ]
            site.run(address, "\n".join(lines))


def _refuse_a_real_lab() -> None:
    """Asked before migrating, so that a real lab is left exactly as it was."""
    if Lab._meta.db_table in connection.introspection.table_names() and Lab.objects.filter(is_demo=False).exists():
        raise CommandError(
            f"{settings.ETALON_HOME} holds a real lab, and the demo will not touch it. "
            "Unset ETALON_HOME, or name an empty folder in it."
        )


def _renew_passwords() -> list[tuple[User, str]]:
    """Only hashes are kept, so passwords that are to be printed must be new."""
    users = sorted(User.objects.filter(username__in=USERNAMES), key=lambda user: USERNAMES.index(user.username))
    passwords = [get_random_string(12, _UNMISTAKABLE) for _user in users]
    with ThreadPoolExecutor() as pool:
        hashes = list(pool.map(make_password, passwords))
    for user, hashed in zip(users, hashes, strict=True):
        user.password = hashed
        user.save(update_fields=["password"])
        record_event(actor=None, action="password changed", about=user)
    return list(zip(users, passwords, strict=True))

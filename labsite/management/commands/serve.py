from typing import Any

from django.conf import settings
from django.core.management import CommandParser

from labsite.management.plain import PlainCommand
from labsite.serving import site
from labsite.serving.address import Address, port_number


class Command(PlainCommand):
    help = "Bring the database up to date, and run the site, a worker and the schedule until stopped."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other machines in (default: %(default)s)")
        parser.add_argument("--port", type=port_number, default=8000, help="0 takes any free one (default: 8000)")

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        address = Address.free(host, port)
        with site.sole_server():
            site.migrate()
            lines = [f"Etalon is serving at {address.url}/", f"Its data is in {settings.ETALON_HOME}"]
            site.run(address, "\n".join([*lines, *site.invitation(address)]))

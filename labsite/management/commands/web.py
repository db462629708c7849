import os
from typing import Any

from django.core.management import CommandError, CommandParser

from labsite.host_names import public_host
from labsite.management.plain import PlainCommand
from labsite.serving import roles, site
from labsite.serving.address import Address, port_number

GRACE_SECONDS = 20
MOST_PROCESSES = 64


class Command(PlainCommand):
    help = "Serve the site until stopped. It needs `etalon migrate` before it, and a worker and the schedule beside it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other machines in (default: %(default)s)")
        parser.add_argument("--port", type=port_number, default=8000, help="0 takes any free one (default: 8000)")
        parser.add_argument("--processes", type=int, default=2, metavar="N", help="about one a core (default: 2)")

    def handle(self, *args: Any, host: str, port: int, processes: int, **options: Any) -> None:
        if not 1 <= processes <= MOST_PROCESSES:
            raise CommandError(f"Give --processes a number from 1 to {MOST_PROCESSES}.")
        address = Address.free(host, port)
        site.require_migrated()
        lines = [f"Etalon is serving at {address.url}/", *site.invitation(address)]
        public = public_host()
        site.prepare_for_forks(address, os.environ.get("ETALON_HOSTS") or (public.name if public else ""))
        print(*lines, sep="\n", flush=True)
        roles.web(str(address.ip), address.port, processes=processes, grace_seconds=GRACE_SECONDS)

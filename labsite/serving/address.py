"""Where the site listens, and what people type to reach it."""

import argparse
import errno
import http.client
import ipaddress
import socket
from dataclasses import dataclass

from django.core.management import CommandError


def port_number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) <= 5 and int(text) <= 65535):
        raise argparse.ArgumentTypeError("give a number from 1 to 65535, or 0 for any free port")
    return int(text)


@dataclass(frozen=True)
class Address:
    host: str
    ip: ipaddress.IPv4Address | ipaddress.IPv6Address
    port: int

    @classmethod
    def free(cls, host: str, port: int) -> "Address":
        """Granian would share a taken port with its owner and say nothing, so try it first."""
        try:
            found = socket.getaddrinfo(host.strip("[]"), port, type=socket.SOCK_STREAM)
            family, _type, _protocol, _name, place = min(found, key=lambda entry: entry[0] != socket.AF_INET)
            with socket.create_server(place, family=family) as trial:
                ip, port = trial.getsockname()[:2]
        except (OSError, UnicodeError) as error:
            code = getattr(error, "errno", None)
            if code == errno.EADDRINUSE:
                raise CommandError(f"Port {port} is in use. Stop what uses it, or pick another with --port.") from None
            if code == errno.EACCES:
                raise CommandError(f"This user may not open port {port}. Pick one above 1023 with --port.") from None
            raise CommandError(f"{host!r} is not an address of this machine. For all, use --host 0.0.0.0.") from None
        return cls(host.strip("[]"), ipaddress.ip_address(ip), port)

    @property
    def name(self) -> str:
        name = socket.gethostname() if self.ip.is_unspecified else self.host
        return f"[{name}]" if ":" in name else name

    @property
    def url(self) -> str:
        return f"http://{self.name}:{self.port}"

    def allowed_hosts(self, named: str) -> str:
        """Opened to the network with no names given, the site answers to whichever name or address leads to it."""
        return f"{named or ('' if self.ip.is_loopback else '*')} {self.name}"

    def answers(self) -> bool:
        loopback = "127.0.0.1" if self.ip.version == 4 else "::1"
        connection = http.client.HTTPConnection(loopback if self.ip.is_unspecified else str(self.ip), self.port, 5)
        try:
            connection.request("GET", "/healthz", headers={"Host": "localhost"})
            # On a full disk it answers 503, and must stay up to say so.
            return connection.getresponse().status in (200, 503)
        except (OSError, http.client.HTTPException):
            return False
        finally:
            connection.close()

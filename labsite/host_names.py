"""ETALON_URL and ETALON_HOSTS, in the forms that a browser sends in its Host and Origin headers."""

import re
import socket
from typing import NamedTuple
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from labsite import environment

_USUAL_PORTS = {"http": 80, "https": 443}


class Host(NamedTuple):
    # One that begins with a dot stands for a domain and its subdomains, and * for any.
    name: str
    port: int | None = None

    def origin(self, scheme: str) -> str:
        return f"{scheme}://{self.name}" + ("" if self.port in (None, _USUAL_PORTS[scheme]) else f":{self.port}")


def public_host() -> Host | None:
    """That of ETALON_URL, which every link in a message and every QR code begins with."""
    if not (url := environment.text("ETALON_URL")):
        return None
    try:
        parts = urlsplit(url)
        if parts.scheme not in _USUAL_PORTS or re.search(r"[\s?#]", url) or parts.path.strip("/"):
            raise ValueError
        return _host(parts.netloc)
    except ValueError:
        raise ImproperlyConfigured(
            "ETALON_URL must look like https://lab.example.org or http://192.0.2.7:8000, with no path. A host's name"
            " can hold only letters, digits, dots and hyphens."
        ) from None


def other_hosts() -> list[Host]:
    try:
        return [_pattern(name) for name in environment.text("ETALON_HOSTS").replace(",", " ").split()]
    except ValueError:
        raise ImproperlyConfigured(
            "ETALON_HOSTS must list names or addresses, such as lab.example.org,192.0.2.7, without http:// or a path."
            " For a domain with all its subdomains, write .example.org."
        ) from None


def _pattern(text: str) -> Host:
    if text == "*":
        return Host(text)
    if text.startswith((".", "*.")):
        name, port = _host(text.partition(".")[2])
        return Host(f".{name}", port)
    return _host(f"[{text}]" if text.count(":") > 1 and "[" not in text else text)


def _host(text: str) -> Host:
    parts = urlsplit(f"//{text}")
    name = parts.hostname or ""
    name = f"[{name}]" if ":" in name else name.encode("idna").decode().removesuffix(".")
    # Django answers 400 to any other name. But `etalon serve` adds the machine's own, however that is spelled.
    usable = re.fullmatch(r"[a-z0-9.-]+|\[[a-f0-9.:]+\]", name) or name == socket.gethostname().lower()
    if parts.netloc != text or "@" in text or not usable:
        raise ValueError
    return Host(name, parts.port)

"""Where a webhook may lead. Private networks are allowed, because that is where a lab's ERP is."""

import ipaddress
import re
from urllib.parse import urlsplit

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

# Cloud hosts' metadata services that lie outside the link-local networks.
_METADATA = [ipaddress.ip_network(each) for each in ("100.100.100.200/32", "168.63.129.16/32", "fd00:ec2::/32")]


def check_url(url: str) -> None:
    """Looks nothing up. A name is judged by what it stands for at each delivery."""
    advice = _("Give an address such as https://erp.example.org/etalon, in ASCII and without spaces.")
    try:
        parts = urlsplit(url)
        host, port = parts.hostname or "", parts.port
        host.encode("idna")
    except ValueError:
        raise ValidationError({"url": advice}) from None
    plain = re.fullmatch(r"[!-~]{1,500}", url) and re.fullmatch(r"[a-z0-9._:-]+", host)
    if not plain or parts.scheme not in ("http", "https") or port == 0 or parts.fragment:
        raise ValidationError({"url": advice})
    if parts.username is not None:
        raise ValidationError({"url": _("Leave out the user and the password. The signature shows who is calling.")})
    if is_forbidden(host):
        raise ValidationError({"url": _("Etalon does not call link-local, multicast, reserved or metadata addresses.")})


def is_forbidden(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return False
    address = getattr(address, "ipv4_mapped", None) or address
    special = address.is_link_local or address.is_multicast or address.is_unspecified or address.is_reserved
    return (special and not address.is_loopback) or any(address in network for network in _METADATA)

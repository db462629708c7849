from ipaddress import ip_address

import pytest

from labsite.serving.address import Address


@pytest.mark.parametrize(
    ("host", "named", "allowed"),
    [("127.0.0.1", "", set()), ("0.0.0.0", "", {"*"}), ("0.0.0.0", "lab.example", {"lab.example"})],
)
def test_a_site_opened_to_the_network_answers_to_any_name_unless_names_are_given(host, named, allowed):
    address = Address(host, ip_address(host), 8000)
    assert set(address.allowed_hosts(named).split()) == allowed | {address.name}

import json
import socket
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from labsite.pages import exports

EXPORT = "/api/v1/customers/?export=csv"


def test_over_http_1_0_an_export_has_its_length(api, admin, customer):
    old, new = (api(admin).get(EXPORT, SERVER_PROTOCOL=protocol) for protocol in ("HTTP/1.0", "HTTP/1.1"))
    content = new.getvalue()
    assert b"First Customer" in content
    assert (old.getvalue(), old["Content-Length"], "Content-Length" in new) == (content, str(len(content)), False)


def test_over_http_1_0_an_export_that_breaks_off_is_an_error(api, admin, monkeypatch):
    def breaking(_rows):
        yield b"Name\r\n"
        raise OSError

    monkeypatch.setattr(exports, "write_csv", breaking)
    client = api(admin)
    client.raise_request_exception = False
    assert client.get(EXPORT, SERVER_PROTOCOL="HTTP/1.0").status_code == 500


def test_a_real_server_answers_clients_that_send_everything_first_or_speak_http_1_0(live_site, password):
    token = live_site.set_up(password).token
    body = b" " * 40_000_000
    for key, content, status in [(token, body, 413), ("wrong", body, 401), (token, iter([body]), 411)]:
        headers = {"Authorization": f"Bearer {key}", "Content-Type": "application/json"}
        with pytest.raises(HTTPError) as refusal:
            build_opener(ProxyHandler({})).open(Request(f"{live_site.url}/api/v1/customers/", content, headers))
        assert json.load(refusal.value)["status"] == status

    def answer_to(first_line, *headers):
        lines = [first_line, "Host: localhost", f"Authorization: Bearer {token}", *headers, "", ""]
        with socket.create_connection(("127.0.0.1", urlsplit(live_site.url).port), timeout=90) as connection:
            connection.sendall("\r\n".join(lines).encode())
            return connection.recv(4096).lower()

    assert b"\r\ncontent-length: " in answer_to(f"GET {EXPORT} HTTP/1.0")
    waiting = ["Content-Type: application/json", "Content-Length: 40000000", "Expect: 100-continue"]
    assert answer_to("POST /api/v1/customers/ HTTP/1.1", *waiting).startswith(b"http/1.1 413")


def test_a_form_that_is_too_large_is_named_as_that(client, admin, settings):
    settings.DATA_UPLOAD_MAX_NUMBER_FIELDS, settings.DATA_UPLOAD_MAX_NUMBER_FILES = 3, 1
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 2**20
    client.force_login(admin)
    for form, cause in [
        ({"name": list("abcde")}, "more than 3 fields"),
        ({"name": [SimpleUploadedFile(name, b"x") for name in "ab"]}, "more than 1 files"),
        ({"name": "x" * 2**21}, "more than 1 MB of text"),
    ]:
        page = client.post("/customers/new/", form)
        assert (page.status_code, cause in page.text, "ETALON_HOSTS" in page.text) == (400, True, False)

"""What holds for all pages of records: who may open them, and that no input breaks them."""

import re
from itertools import product

import pytest

from accounts.services import save_customer
from tests.labsite.pages.html_forms import as_filled
from tests.labsite.pages.records import make_records
from tests.sampling import sample

STAFF = {"admin", "technician", "qa"}
OPEN_TO = {
    "/account/": {*STAFF, "customer_user", "customer2_user"},
    "/instruments/": {*STAFF, "customer_user", "customer2_user"},
    "/instruments/{instrument}/": {*STAFF, "customer_user"},
    **dict.fromkeys(["/instruments/new/", "/instruments/{instrument}/edit/", "/audit/", "/scope/"], STAFF),
    **{f"/customers/{rest}": STAFF for rest in ("", "new/", "{customer}/", "{customer}/edit/")},
    **{f"/instrument-types/{rest}": STAFF for rest in ("", "new/", "{type}/", "{type}/edit/")},
    **{f"/standards/{rest}": STAFF for rest in ("", "{standard}/", "certificates/{certificate}/")},
    "/standards/certificates/{certificate}/file/": STAFF,
    **{f"/procedures/{rest}": STAFF for rest in ("", "{procedure}/", "{draft}/compare/", "{procedure}/export/")},
    **dict.fromkeys(["/lab/", "/users/", "/users/new/", "/users/{user}/"], frozenset({"admin"})),
    **{f"/standards/{rest}": {"admin", "qa"} for rest in ("new/", "{standard}/edit/")},
    "/standards/{standard}/certificates/new/": STAFF,
    "/standards/certificates/{certificate}/edit/": {"qa"},
    **{f"/procedures/{rest}": {"qa"} for rest in ("new/", "import/", "{draft}/edit/", "{procedure}/copy/")},
    **{rest: {"qa"} for rest in ("/procedures/{procedure}/retire/", "/scope/new/", "/scope/{line}/")},
}
QA_BUTTONS = [
    "/procedures/trial/",
    "/procedures/{draft}/approve/",
    "/procedures/{draft}/discard/",
    "/procedures/{procedure}/new-version/",
    "/scope/{line}/remove/",
]
FORMS = [path for path in OPEN_TO if re.search(r"(new|edit|lab|\{user\}|\{line\})/$", path)]
MARKUP = "<img src=x>"


@pytest.fixture
def ids(qa, customer):
    save_customer(actor=qa, customer=customer, name=MARKUP, address=MARKUP)
    records = vars(make_records(qa, customer, MARKUP)) | {"customer": customer, "user": qa}
    return {name: record.pk for name, record in records.items()}


@pytest.fixture
def _all_roles(client, make_user):
    client.force_login(make_user("everything", "administrator", "technician", "qa"))


@pytest.mark.parametrize("who", [*sorted(STAFF), "customer_user", "customer2_user"])
def test_a_page_opens_for_its_roles_and_does_not_exist_for_a_customer(client, request, ids, who):
    client.force_login(request.getfixturevalue(who))
    refused = 403 if who in STAFF else 404
    found = {path: client.get(path.format(**ids)).status_code for path in OPEN_TO}
    # Staff are led back to a released certificate with the reason, since it may have been a draft a moment ago.
    explained = {"/standards/certificates/{certificate}/edit/": 302} if who in STAFF - {"qa"} else {}
    assert found == {path: 200 if who in users else refused for path, users in OPEN_TO.items()} | explained
    closed = [path for path, users in (OPEN_TO | dict.fromkeys(QA_BUTTONS, ("qa",))).items() if who not in users]
    closed = [path for path in closed if path not in explained]
    assert {client.post(path.format(**ids)).status_code for path in closed} == {refused}


def test_every_page_needs_a_sign_in(client, ids):
    for path in [*OPEN_TO, *QA_BUTTONS]:
        assert client.post(path.format(**ids)).url.startswith("/sign-in/"), path


def test_a_customer_sees_no_trace_of_another(client, ids, customer2_user):
    client.force_login(customer2_user)
    page = client.get(f"/instruments/?owner={ids['customer']}&type={ids['type']}").text
    assert "img src=x" not in page
    assert "/standards/" not in page


@pytest.mark.usefixtures("_all_roles")
def test_users_text_stays_text_and_no_page_has_inline_code(client, ids):
    for path in OPEN_TO:
        response = client.get(path.format(**ids))
        if response["Content-Type"].startswith("text/html"):
            assert MARKUP not in response.text, path
            assert not re.search(r"<style|<script(?! src=\"/static/)| style=| on[a-z]+=\"", response.text), path


@pytest.mark.usefixtures("_all_roles")
def test_an_absurd_address_is_not_found_and_an_absurd_filter_is_ignored(client, ids):
    huge = "9" * 30
    for path in OPEN_TO:
        if "{" in path:
            assert client.get(path.format(**dict.fromkeys(ids, huge))).status_code == 404, path
        for value in (huge, "a\0b", "²"):
            query = dict.fromkeys(("q", "page", "owner", "type", "status", "kind", "record", "customer", "with"), value)
            assert client.get(path.format(**ids), query).status_code == 200, path
    assert "There is no such page" in client.get("/setup/%00/").text


@pytest.mark.usefixtures("_all_roles")
@pytest.mark.sampled
@pytest.mark.parametrize("path", FORMS)
def test_no_text_in_any_field_breaks_a_form(client, ids, path):
    url = path.format(**ids)
    filled = as_filled(client.get(url))
    filled.pop("seen", None)
    # The editor's inputs are all alike, and so are a certificate's spare rows: one of them stands for the others.
    names = [name for name in filled if not re.match(r"inputs-[1-9]|values-[2-9]|csrf|opened_by", name)]
    if "procedures" in path:
        names = ["model", "repeats", "points", "inputs", "inputs-0-unit"]
    for text, name in sample(product(("a\0b", "9" * 300, "%(x)s ²"), names), path):
        assert client.post(url, {**filled, name: text}).status_code in (200, 302), name

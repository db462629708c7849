"""Junk in every field that the OpenAPI description calls writable, and in every filter. No answer may be a 500.

Each route starts from a request that it accepts, so that the junk gets past the other fields' checks.
"""

import json
import os
import random
import re
import time
from copy import deepcopy

import pytest
from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.contrib.auth.tokens import default_token_generator
from django.db import transaction

from accounts import counters
from accounts.services import setup_key
from attachments.services import attach
from calibration.models import MappingProfile
from instruments.models import Instrument, StandardCertificate
from labsite.api.documentation import description
from labsite.lost_numbers import coming_numbers
from moving_in.services import upload
from tests.comparisons.examples import link_up
from tests.sampling import sample
from traceability.models import LookBack

pytestmark = pytest.mark.sampled

JUNK = [
    *(None, True, 0, -1, 2**31, 2**63, 10**400, 1.5, 1e308, 5e-324),
    *("", " ", "x", "NaN", "1e99", "-0", "1,000", "9" * 40, "%s %(x)s {0}", "\u202e\U0001d518\n", "x" * 6000),
    *("0001-01-01", "9999-12-31", [], [None], [[]], [{}], {}, {"": None}, {"x": {"x": []}}),
]
# THOROUGH=1 JUNK_PER_FIELD=30 tries every value in every field, which takes some minutes.
PER_FIELD = int(os.environ.get("JUNK_PER_FIELD", "2"))
SCHEMA = description()
OPERATIONS = {
    f"{method} {path.removeprefix('/api/v1/')}": operation
    for path, methods in SCHEMA["paths"].items()
    for method, operation in methods.items()
}
BODIES = {
    name: body["schema"]
    for name, operation in OPERATIONS.items()
    if (body := operation.get("requestBody", {}).get("content", {}).get("application/json"))
}
CALCULATIONS = {
    "budget": {"model": "a", "inputs": [{"name": "a", "value": 1, "u": 0.1}]},
    "rounding": {"value": 1, "U": 0.1},
    "curve": {"x": [1, 2, 3], "y": [1, 2, 4], "degree": 1, "method": "ols"},
    "conformity": {"value": 1, "U": 0.1, "mpe": 2},
    "usage": {"u_reference": 0.1, "readings": [1, 2], "reference": 1},
    "range": {"points": [{"x": x, "deviation": x % 2, "u": 0.1} for x in range(4)]},
    "force_machine": {
        "type": "deadweight",
        "relative_half_widths": dict.fromkeys(
            ["mass", "gravity", "air_density", "weight_density", "transfer_drift"], 1e-6
        ),
        "air_density": 1.2,
        "weight_density": 8000,
        "w_realization": 1e-5,
        "steps": [{"force": 10, "standard": [1, 1.00001, 1], "machine": [1, 1.00002, 1]}],
    },
}


def fields_of(schema, path=()):
    """The path of every field, however deep. Of a list it takes the first item, and of a mapping the key "x"."""
    if "$ref" in schema:
        schema = SCHEMA["components"]["schemas"][schema["$ref"].split("/")[-1]]
    for choice in (*schema.get("anyOf", []), *schema.get("oneOf", []), *schema.get("allOf", [])):
        yield from fields_of(choice, path)
    parts = {0: schema.get("items"), "x": schema.get("additionalProperties"), **schema.get("properties", {})}
    for key, part in parts.items():
        if isinstance(part, dict):
            yield (*path, key)
            yield from fields_of(part, (*path, key))


def put(whole, path, value):
    if not path:
        return value
    if path[0] == 0:
        first, *rest = whole if isinstance(whole, list) and whole else [None]
        return [put(first, path[1:], value), *rest]
    whole = whole if isinstance(whole, dict) else {}
    return {**whole, path[0]: put(whole.get(path[0]), path[1:], value)}


@pytest.fixture
def everyone(make_user):
    return make_user("everyone", "administrator", "technician", "qa")


@pytest.fixture
def accepted(caller, everyone, technician, as_technician, bench, draft, issue, run_jobs, customer, password):
    """For a route, its address with ids filled in, and a body that it accepts."""
    call = caller(everyone)
    direct = call("get", "procedures/", {"code": "direct"})["results"][0]
    definition = {**direct["definition"], "code": "copy"}
    line = {"name": "Length", "unit": "m", "low": 1, "high": 2, "capability": "1e-6"}
    section, point = draft["sections"][0], draft["sections"][0]["points"][0]
    stated = {
        name: bench.certificate[name]
        for name in ("standard", "number", "issuer", "issuer_kind", "calibrated_on", "valid_until")
    }
    user = {"username": "new", "name": "New Technician", "password": password, "roles": ["technician"]}
    ids = {
        "users": technician.pk,
        "customers": customer.pk,
        "instrument-types": bench.type["id"],
        "instruments": bench.instrument["id"],
        "standards": bench.standard["id"],
        "standard-certificates": bench.certificate["id"],
        "procedures": call("post", "procedures/", {"definition": {**definition, "code": "draft"}})["id"],
        "scope-lines": call("post", "scope-lines/", line)["id"],
        "sessions": draft["id"],
        "imports": upload(actor=technician, kind="customers", name="list.csv", content=b"Name\nWorks").pk,
        "attachments": attach(actor=technician, to=Instrument.objects.first(), name="note.txt", content=b"x").pk,
    }
    bodies = {
        "setup/": {"key": setup_key(), "lab": {"name": "Lab", "address": "Road"}, **user},
        "users/": user,
        "users/me/password/": {"current": password, "password": password},
        "customers/": {"name": "New"},
        "instrument-types/": {
            **{"maker": "M", "model": "N", "description": "D"},
            "ranges": [{"name": "R", "unit": "V", "low": 0, "high": 1}],
        },
        "instrument-types/{id}/": {"ranges": bench.type["ranges"]},
        "instruments/": {
            **{"type": bench.type["id"], "serial_number": "S9"},
            "mpe_overrides": [{"range": section["range"], "mpe": "1 mm"}],
        },
        "standards/": {"name": "New", "maker": "M", "model": "N", "serial_number": "S"},
        "standard-certificates/": {**stated, "values": bench.certificate["values"]},
        "standard-certificates/{id}/": {"values": bench.certificate["values"]},
        **{f"procedures/{rest}": {"definition": definition} for rest in ("", "{id}/", "trial/")},
        "scope-lines/": line,
        "sessions/": bench.session,
        "sessions/{id}/sections/": bench.session["sections"][0],
        "sessions/{id}/sections/{section}/points/": {"points": bench.points[:1]},
        "sessions/{id}/readings/": {"readings": [{"point": point["id"], "repeat": 1, "value": 10}]},
        "sessions/{id}/return/": {"comment": "Look again"},
        "certificates/{id}/amend/": {"reason": "A slip"},
        "certificates/{id}/withdraw/": {"reason": "A slip"},
        "certificates/{id}/correct/": {"indication": "30"},
        "invitations/": {"customer": customer.pk, "name": "Contact", "email": "contact@example.org"},
        "status/skip-numbers/": {"last_issued": coming_numbers()[0], "reason": "Restored"},
        "password-reset/": {"name": "everyone"},
        "sessions/start/": {"instruments": [bench.instrument["id"]]},
        "users/me/two-step/off/": {"password": password},
        "webhooks/": {"name": "ERP", "url": "http://127.0.0.1/"},
        "customers/{id}/reminders/": {"wanted": True},
        "standard-certificates/{id}/withdraw/": {"reason": "Forged"},
        "check-plans/": {"standard": bench.standard["id"], "name": "Block", "unit": "mm", "target": 10, "limit": 1},
        "incidents/": {"standard": bench.standard["id"], "reason": "Dropped"},
        "incidents/{id}/": {"reason": "Earlier"},
        "incidents/{id}/decide/": {"decision": "amend", "grounds": "Results change"},
        "incidents/{id}/close/": {"note": "Nothing changes"},
        "incidents/{id}/reopen/": {"reason": "Second thoughts"},
        "incidents/{id}/record-telling/": {"customer": customer.pk, "text": "By telephone"},
        "incidents/missed/": {"standard": bench.standard["id"]},
        "look-backs/{id}/looked-at/": {"note": "Sound"},
        "comparisons/": link_up(),
        "comparisons/{id}/cancel/": {"reason": "Not wanted"},
        "comparisons/{id}/withdraw/": {"reason": "Wrong item"},
        "comparisons/{id}/return/": {"comment": "Look again"},
        "sessions/{id}/cancel/": {"reason": "Not wanted"},
        **{f"compute/{kind}/": request for kind, request in CALCULATIONS.items()},
    }

    def made(collection, send=call):
        ids[collection] = send("post", f"{collection}/", bodies[f"{collection}/"])["id"]
        return f"{collection}/{ids[collection]}"

    def comparison_request(route):
        whole = made("comparisons", as_technician)
        body = bodies.get(route, {})
        if route.endswith(("return/", "adopt/", "withdraw/")):
            as_technician("post", f"{whole}/submit/")
        call("get", f"{whole}/")
        if route.endswith(("adopt/", "withdraw/")):
            call("post", f"{whole}/approve/", HTTP_IF_MATCH=call.etag)
        if route.endswith("adopt/"):
            body = call("get", f"{whole}/results/")["scope_lines"][0]
        return f"/api/v1/{route.format(id=ids['comparisons'])}", deepcopy(body), call.etag

    def twin_in(collection):
        record = call("get", f"{collection}/{ids[collection]}/")
        if collection == "instruments":
            twin = {"type": record["type"], "owner": record["owner"], "serial_number": record["serial_number"].lower()}
        elif collection == "standards":
            twin = {"name": record["name"], "maker": "Maker", "model": "Set", "serial_number": "b1"}
        else:
            usual = bodies[f"{collection}/"]
            twin = usual | {name: record[name].swapcase() for name in usual if isinstance(record.get(name), str)}
        return call("post", f"{collection}/", twin)["id"]

    first_ids = dict(ids)

    def request_for(route):
        ids.update(first_ids)
        body = bodies.get(route, {})
        if route.startswith("comparisons/{id}"):
            return comparison_request(route)
        if route.startswith(("webhooks/{id}", "check-plans/{id}")):
            made(route.split("/")[0])
        if route == "checks/":
            made("check-plans")
            body = {"plan": ids["check-plans"], "value": 10}
        if route.startswith("incidents/{id}"):
            issue(as_technician("post", "sessions/", bench.session))
            incident = made("incidents")
            run_jobs()
            if route.endswith(("amend/", "notify/", "record-telling/")):
                call("post", f"{incident}/decide/", bodies["incidents/{id}/decide/"])
            if route.endswith(("close/", "reopen/")):
                call(
                    "post",
                    f"{incident}/decide/",
                    {"decision": "accepted", "grounds": "Unharmed", "lift_quarantine": True},
                )
                call("post", f"{incident}/record-telling/", bodies["incidents/{id}/record-telling/"])
            if route.endswith("reopen/"):
                call("post", f"{incident}/close/", bodies["incidents/{id}/close/"])
        if route == "incidents/missed/":
            issue(as_technician("post", "sessions/", bench.session))
            late = stated | {"number": "N2", "calibrated_on": draft["performed_on"], "out_of_tolerance": True}
            late = call("post", "standard-certificates/", late | {"values": bench.certificate["values"]})
            StandardCertificate.objects.filter(pk=late["id"]).update(state="released")  # as release 0.1.0 could
        if route.startswith("look-backs/"):
            listed = issue(as_technician("post", "sessions/", bench.session))
            ids["look-backs"] = LookBack.objects.create(certificate_id=listed["id"]).pk
        if route.startswith("mapping-profiles/"):
            columns = [{"key": "A", "heading": "T", "role": "reading", "had_figures": True}]
            saved = {"name": "Logger", "kind": "readings", "columns": columns, "options": {"layout": "down"}}
            ids["mapping-profiles"] = MappingProfile.objects.create(signature="0", **saved).pk
            body = {"name": "Bath logger"}
        if route.endswith("merge/"):
            body = {"into": twin_in(route.split("/")[0]), "reason": "Entered twice"}
        if route == "users/me/two-step/":
            code = TOTP(bytes(20), 6, SHA1(), 30).generate(time.time()).decode()
            body = {"key": "A" * 32, "code": code, "password": password}
        if route == "password-reset/choose/":
            link = default_token_generator.make_token(technician)
            body = {"user": technician.pk, "token": link, "password": password}
        if route.endswith("retire/"):
            ids["procedures"] = direct["id"]
        if route.endswith("pool/"):
            issue(as_technician("post", "sessions/", bench.session))
        if route.startswith("certificates/") and route.endswith(("amend/", "withdraw/", "correct/")):
            ids["certificates"] = issue(as_technician("post", "sessions/", bench.session))["id"]
        if route.endswith("use-as-standard/"):
            call("patch", f"instruments/{bench.instrument['id']}/", {"owner": None})
            call("patch", f"sessions/{draft['id']}/", {"mark_number": "M1"})
            verifying = {"procedure": "verification", "checks": dict.fromkeys("0123", True)}
            call("patch", f"sessions/{draft['id']}/sections/{section['id']}/", verifying)
            ids["certificates"] = issue(draft)["id"]
        if route.endswith(("return/", "approve/")):
            call("post", f"sessions/{draft['id']}/submit/")
            run_jobs()
            findings = call("get", f"sessions/{draft['id']}/results/")["findings"]
        if route.endswith("approve/"):
            body = {"acknowledge": [finding["id"] for finding in findings]}
        address = route.format(id=ids.get(route.split("/")[0]), section=section["id"], point=point["id"])
        call.etag = "*"
        if "/{id}/" in route and not route.endswith("merge/"):
            call("get", re.match(r"[^/]+/\d+/", address)[0])
        return f"/api/v1/{address}", deepcopy(body), call.etag

    return request_for


def test_no_junk_in_a_field_gives_a_server_error(api, everyone, accepted, subtests):
    """One lab serves all routes, since making it takes as long as trying one."""
    client = api(everyone)
    for name in BODIES:
        with subtests.test(name), transaction.atomic():
            counters.clear()
            try_junk(client, name, *accepted(name.split()[1]))
            transaction.set_rollback(True)


def try_junk(client, name, address, body, etag):
    (method, route), chance = name.split(), random.Random(name)

    def status(sent):
        counters.clear()
        with transaction.atomic():
            response = client.generic(method.upper(), address, json.dumps(sent), "application/json", HTTP_IF_MATCH=etag)
            transaction.set_rollback(True)
        assert route == "setup/" or sent is not body or response.status_code < 300, response.content
        return response.status_code

    status(body)
    paths = list(dict.fromkeys(fields_of(BODIES[name])))
    assert paths
    tried = [(path, junk) for path in paths for junk in chance.sample(JUNK, PER_FIELD)]
    tried = sample(tried, name)
    assert [(path, repr(junk)[:30]) for path, junk in tried if status(put(body, path, junk)) >= 500] == []


def test_no_junk_in_a_filter_gives_a_server_error(api, everyone, draft, settings):
    settings.ETALON_REQUESTS_A_MINUTE = settings.ETALON_COMPUTE_SECONDS = {"staff": 0}
    client = api(everyone)
    values = ["", "x", "-1", "1.5", "NaN", "\x00", "9" * 40, "x" * 6000, "0001-01-01", "9999-12-31"]
    values += ["0001-01-01T00:00:00+23:59", "9999-12-31T23:59:59-23:59", '"', "a " * 99]
    tried = [
        (re.sub(r"{\w+}", str(draft["id"]), name.split()[1]), parameter["name"], value)
        for name, operation in OPERATIONS.items()
        for parameter in operation.get("parameters", [])
        if name.startswith("get") and parameter["in"] == "query"
        for value in values
    ]
    assert len(tried) > 500
    tried = sample(tried, "filters")
    failed = [each for each in tried if client.get(f"/api/v1/{each[0]}", {each[1]: each[2]}).status_code >= 500]
    assert failed == []

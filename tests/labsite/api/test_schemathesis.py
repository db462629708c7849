"""Schemathesis makes requests, valid and not, from the OpenAPI description, and holds the answers against it.

All runs in this process and no worker does, so an address that it makes up for a webhook is never called.
FUZZ_EXAMPLES=30 FUZZ_SEED=2 goes deeper, and FUZZ_DEMO=1 does it on the demo lab's records.
"""

import os
import random
import re
import zlib
from contextlib import contextmanager

import pytest
import schemathesis
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis.errors import Unsatisfiable
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from accounts import counters
from accounts.models import User
from accounts.services import issue_token
from labsite import demo
from labsite.api.documentation import description
from labsite.wsgi import application
from tests.sampling import THOROUGH

pytestmark = pytest.mark.sampled

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "2" if THOROUGH else "1"))
SEED = int(os.environ.get("FUZZ_SEED", "1"))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
# They take no input that the others do not, and seconds each.
ONCE = re.compile(r"validation|key/generate|/preview/$|labels?/$")


@pytest.fixture
def everyone(request, db):
    """A user with every role, in a lab with a record of each kind that one request can make."""
    fixture = request.getfixturevalue
    if os.environ.get("FUZZ_DEMO"):
        demo.fill()
        fixture("run_jobs")()
        User.objects.filter(username="admin").update(roles=["administrator", "technician", "qa"])
        return User.objects.get(username="admin")
    user = fixture("make_user")("everyone", "administrator", "technician", "qa")
    call, bench, as_technician = fixture("caller")(user), fixture("bench"), fixture("as_technician")
    fixture("issue")(as_technician("post", "sessions/", bench.session))
    fixture("run_jobs")()
    as_technician("post", "sessions/", bench.session)
    call("post", "scope-lines/", {"name": "Length", "unit": "m", "low": 1, "high": 2, "capability": "1e-6"})
    call("post", "invitations/", {"customer": fixture("customer").pk, "name": "Contact", "email": "a@example.org"})
    plan = {"standard": bench.standard["id"], "name": "Block", "unit": "mm", "target": 10, "limit": 1, "every_days": 9}
    call("post", "checks/", {"plan": call("post", "check-plans/", plan)["id"], "value": "10.1"})
    note = {"instrument": bench.instrument["id"], "file": SimpleUploadedFile("note.txt", b"Note")}
    call("post", "attachments/", note, format="multipart")
    spare = call("post", "standards/", {"name": "Spare", "maker": "M", "model": "N", "serial_number": "B2"})
    call("post", "incidents/", {"standard": spare["id"], "reason": "Dropped"})
    call("post", f"webhooks/{call('post', 'webhooks/', {'name': 'ERP', 'url': 'http://127.0.0.1/'})['id']}/test/")
    return user


@contextmanager
def one_connection():
    """As Django's own client does, or each request would close the test's transaction."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def test_schemathesis_finds_no_server_error_and_no_breach_of_the_schema(api, everyone):
    schema = schemathesis.openapi.from_dict(description())
    schema.app = application
    reader, token = api(everyone), issue_token(actor=None, user=everyone)
    faults, statuses = {}, []

    def records(route):
        listed = reader.get(route).json()
        return listed.get("results", []) if isinstance(listed, dict) else []

    def exercise(operation, mode):
        chance = random.Random(f"{SEED} {operation.label} {mode}")
        collection, by_id, _rest = operation.path.partition("{id}")
        known = records(collection) if by_id else []

        @seed(zlib.crc32(chance.randbytes(8)))
        @settings(
            max_examples=1 if ONCE.search(operation.path) else EXAMPLES,
            phases=[Phase.generate],
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
        )
        @given(operation.as_strategy(generation_mode=mode))
        def send(case):
            # Made-up ids and versions would all be refused at the door.
            if known and (mode == GenerationMode.POSITIVE or chance.random() < 0.8):
                record = chance.choice(known)
                case.path_parameters |= {"id": record["id"], **parts_of(record, collection, case)}
                case.headers.update({"If-Match": f'"{record["version"]}"'} if "version" in record else {})
            counters.clear()
            with transaction.atomic(), one_connection():
                response = case.call(headers={"Authorization": f"Bearer {token}"})
                transaction.set_rollback(True)
            statuses.append(response.status_code)
            try:
                case.validate_response(response, checks=CHECKS)
            except BaseExceptionGroup as failures:
                said = " | ".join(f"{each.title}: {each.message[:400]}" for each in failures.exceptions)
                faults.setdefault(operation.label, f"{said} <- {case.path_parameters} {case.query} {case.body!r:.300}")

        try:
            send()
        except Unsatisfiable:
            assert mode == GenerationMode.NEGATIVE, operation.label

    def parts_of(record, collection, case):
        if not {"section", "point"} & set(case.path_parameters):
            return {}
        sections = reader.get(f"{collection}{record['id']}/").json()["sections"]
        ids = [{"section": each["id"], "point": point["id"]} for each in sections for point in each["points"]]
        return {name: id for name, id in ids[0].items() if name in case.path_parameters} if ids else {}

    operations = [found.ok() for found in schema.get_all_operations()]
    for operation in operations:
        exercise(operation, GenerationMode.POSITIVE)
        if operation.body or operation.query:
            exercise(operation, GenerationMode.NEGATIVE)
    print(f"{len(operations)} operations, {len(statuses)} requests, {sum(each < 300 for each in statuses)} accepted")
    assert not faults, "\n\n".join(f"{label}: {fault}" for label, fault in faults.items())
    assert sum(status < 300 for status in statuses) > len(operations) / 2

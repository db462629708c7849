"""A calliper, gauge blocks and work on them, all made over REST. Every answer is checked against the OpenAPI schema."""

import re
from datetime import timedelta
from types import SimpleNamespace

import jsonschema
import pytest

from labsite.api.documentation import description

READINGS = {"10": ["10.010", "10.020", "10.030"], "50": ["50.00", "50.01", "50.02"], "100": ["99.99", "100", "100.01"]}


class Caller:
    """`caller(method, route, body, status)` gives the answer's JSON. `etag` is the last one that it was given."""

    def __init__(self, client):
        self.client, self.etag = client, None

    def __call__(self, method, route, body=None, status=None, **headers):
        path = f"/api/v1/{route}"
        self.response = response = getattr(self.client, method)(path, body, **headers)
        assert response.status_code in ([status] if status else [200, 201, 202, 204]), response.content
        self.etag = response.get("ETag", self.etag)
        if "json" not in response.get("Content-Type", ""):
            return response.content
        _check_against_the_schema(method, path.partition("?")[0], response)
        return response.json()


def _check_against_the_schema(method, path, response):
    schema = description()
    template = next(each for each in schema["paths"] if re.fullmatch(re.sub(r"{\w+}", r"\\d+", each), path))
    answers = schema["paths"][template][method]["responses"]
    described = answers["4XX" if response.status_code >= 400 else str(response.status_code)]
    whole = {**described["content"][response["Content-Type"]]["schema"], "components": schema["components"]}
    jsonschema.Draft202012Validator(whole).validate(response.json())


@pytest.fixture
def caller(api):
    return lambda user: Caller(api(user))


@pytest.fixture
def as_technician(caller, technician):
    return caller(technician)


@pytest.fixture
def as_qa(caller, qa):
    return caller(qa)


@pytest.fixture
def bench(as_qa, customer, lab):
    span = {"name": "Outside", "unit": "mm", "low": 0, "high": 150, "resolution": "0.01", "mpe": "0.1 mm"}
    named = {"maker": "Maker", "model": "C150", "description": "Calliper"}
    type = as_qa("post", "instrument-types/", {**named, "ranges": [{**span, "procedure": "direct"}]})
    instrument = as_qa("post", "instruments/", {"type": type["id"], "serial_number": "S1", "owner": customer.pk})
    standard = as_qa("post", "standards/", {"name": "Blocks", "maker": "Maker", "model": "Set", "serial_number": "B1"})
    stated = {
        "number": "N1",
        "issuer": "Institute",
        "issuer_kind": "national_institute",
        "release": True,
        "calibrated_on": str(lab.today() - timedelta(days=30)),
        "valid_until": str(lab.today() + timedelta(days=30)),
        "values": [{"nominal": size, "value": f"{size}.001", "U": "0.002", "k": 2, "unit": "mm"} for size in READINGS],
    }
    certificate = as_qa("post", "standard-certificates/", {"standard": standard["id"], **stated})
    section = {"range": instrument["ranges"][0]["id"], "standard": standard["id"]}
    points = [{"nominal": nominal, "readings": readings} for nominal, readings in READINGS.items()]
    return SimpleNamespace(
        type=type,
        instrument=instrument,
        standard=standard,
        certificate=certificate,
        section=section,
        points=points,
        session={"instrument": instrument["id"], "temperature": "20.1", "sections": [{**section, "points": points}]},
    )


@pytest.fixture
def draft(as_technician, bench):
    return as_technician("post", "sessions/", bench.session)


@pytest.fixture
def issue(as_technician, as_qa, run_jobs):
    """Submits a session and approves it. The PDF is left for `run_jobs`."""

    def submit_and_approve(session):
        route = f"sessions/{session['id']}"
        as_technician("post", f"{route}/submit/")
        run_jobs()
        seen = [finding["id"] for finding in as_qa("get", f"{route}/results/")["findings"]]
        return as_qa("post", f"{route}/approve/", {"acknowledge": seen}, HTTP_IF_MATCH=as_qa.etag)

    return submit_and_approve

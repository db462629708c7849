"""A decision honours If-Match, and no route that did without it demands it."""

import pytest
from django.db import transaction

from audit.models import Event
from calibration.models import Procedure
from certificates.models import Certificate
from instruments.services.checks import save_check_plan
from moving_in import services as imports
from tests.bench import GOOD
from tests.labsite.pages.records import make_records

REASON = {"reason": "A reason"}
CUSTOMERS = b"Name,Town\nNew Customer,Here\n"


@pytest.fixture
def decisions(bench, standard, qa, customer, run_jobs):
    """The route that gives the ETag, the decision's method and route, and its body."""
    own = bench.instrument("mm", "0", "25", "0.001", "0.05", own=True)
    bench.issue(bench.session(own, standard, GOOD))
    certificate = f"certificates/{Certificate.objects.get().pk}/"
    records = make_records(qa, customer)
    draft, line = f"procedures/{records.draft.pk}/", f"scope-lines/{records.line.pk}/"
    approved = f"procedures/{Procedure.objects.get(code='calliper').pk}/"
    check = save_check_plan(actor=qa, standard=standard, name="Weekly", unit="mm", target="10", limit="0.1")
    plan = f"check-plans/{check.pk}/"
    job = f"imports/{imports.upload(actor=qa, kind='customers', name='a.csv', content=CUSTOMERS).pk}/"
    run_jobs()
    return [
        (certificate, "post", f"{certificate}withdraw/", REASON),
        (certificate, "post", f"{certificate}amend/", REASON),
        (certificate, "post", f"{certificate}use-as-standard/", {}),
        (draft, "post", f"{draft}approve/", {}),
        (draft, "patch", draft, {"definition": records.draft.definition | {"title": "Other"}}),
        (draft, "delete", draft, {}),
        (approved, "post", f"{approved}retire/", {}),
        (line, "patch", line, {"name": "Other"}),
        (line, "delete", line, {}),
        (plan, "patch", plan, {"limit": "0.2"}),
        (plan, "post", "checks/", {"plan": check.pk, "value": "10.01"}),
        (job, "patch", job, {"decimal_mark": "comma"}),
        (job, "post", f"{job}run/", {}),
    ]


def test_a_stale_tag_is_refused_and_the_present_one_or_none_is_taken(api, make_user, decisions):
    client = api(make_user("both", "technician", "qa"))
    for shown, method, route, body in decisions:
        tag, outcomes = client.get(f"/api/v1/{shown}")["ETag"], []
        for headers in ({"If-Match": f'"{int(tag[1:-1]) - 1}"'}, {"If-Match": tag}, {}):
            with transaction.atomic():
                events = Event.objects.count()
                status = getattr(client, method)(f"/api/v1/{route}", body, headers=headers).status_code
                outcomes.append(("taken" if status < 300 else status, Event.objects.count() > events))
                transaction.set_rollback(True)
        assert outcomes == [(412, False), ("taken", True), ("taken", True)], (method, route)

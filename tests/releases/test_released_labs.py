"""A backup from any release restores in this version, and what it holds can be opened, verified and worked on."""

import gzip
import json
from pathlib import Path

import pytest

from calibration.services.procedures import import_procedure
from certificates.offline import verify_pdf
from tests.live import wait_for
from tests.releases.answers import answer, changes
from tests.rest_lab import every

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/lab.zip"))
every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


@every_release
def test_a_released_lab_restores_answers_as_it_did_and_goes_on(release, unstarted_site, pdf_text):
    site, answers = unstarted_site, json.loads(gzip.decompress((release / "answers.json.gz").read_bytes()))
    site.run("restore", str(release / "lab.zip"))
    site.run("audit")
    site.start()
    clients = {user: site.client(user) for user in ("admin", "qa")}
    qa = clients["qa"]
    assert [each for user, route, kept in answers for each in changes(kept, answer(clients[user], route), route)] == []

    for route in [route for _user, route, _kept in answers if route.endswith("/pdf/")]:
        found = verify_pdf(qa.send("GET", route).content, trust=[(release / "signer.pem").read_bytes()])
        assert (found["faults"], found["trusted"]) == ([], True), route
    for session in every(qa, "sessions/?state=draft"):
        assert qa.get(f"sessions/{session['id']}/results/")["sections"]

    wait_for(lambda: qa.get("look-backs/progress/")["state"] == "done")
    assert every(qa, "look-backs/") == []

    numbers = [certificate["number"] for certificate in every(qa, "certificates/")]
    route = f"sessions/{every(qa, 'sessions/?state=submitted&search=A0093')[0]['id']}/"
    wait_for(lambda: not qa.get(f"{route}results/")["working"])
    seen = qa.send("GET", f"{route}results/")
    acknowledged = {"acknowledge": [finding["id"] for finding in seen.json["findings"]]}
    issued = qa.post(f"{route}approve/", acknowledged, {"If-Match": seen.headers["ETag"]})
    assert issued["number"] not in numbers
    wait_for(lambda: qa.get(f"certificates/{issued['id']}/")["pdf_ready"])
    assert issued["number"] in pdf_text(qa.send("GET", issued["pdf_url"]).content)
    assert "ERROR" not in site.output


@every_release
def test_a_released_procedure_file_is_imported(release, qa):
    draft = import_procedure(actor=qa, content=(release / "procedure.yaml").read_bytes())
    assert (draft.code, draft.parsed.second_order) == ("gauge-block", True)


def test_a_later_answer_may_add_a_field_but_not_lose_or_change_anything():
    kept = {"points": [{"U": "0.10", "k": None}]}
    assert not list(changes(kept, {"points": [{"U": "0.10", "k": None, "new": 1}]}))
    for points in ([{"U": "0.1", "k": None}], [{"U": "0.10"}], []):
        assert len(list(changes(kept, {"points": points}))) == 1

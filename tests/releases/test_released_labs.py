"""A backup from any release restores in this version, and what it holds can be opened, verified and worked on."""

import hashlib
import json
from pathlib import Path

import pytest

from tests.live import wait_for
from tests.rest_lab import every

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/lab.zip"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_released_lab_restores_opens_and_verifies(release, unstarted_site, tmp_path, pdf_text):
    site, facts = unstarted_site, json.loads((release / "facts.json").read_text())
    site.run("restore", str(release / "lab.zip"))
    site.run("audit")
    qa = site.start().client("reviewer")

    for kept in facts["certificates"]:
        route = f"certificates/{kept['id']}/"
        pdf = qa.send("GET", f"{route}pdf/").content
        assert {**qa.get(route), "sha256": hashlib.sha256(pdf).hexdigest()}.items() >= kept.items()
        assert len(qa.get(f"{route}results/")["sections"][0]["points"]) == 3
        (tmp_path / "certificate.pdf").write_bytes(pdf)
        assert kept["number"] in site.run(
            "verify", str(tmp_path / "certificate.pdf"), "--trust", str(release / "signer.pem")
        )

    sessions = {reading[0] for reading in facts["readings"]}
    rows = [(session, row) for session in sorted(sessions) for row in every(qa, f"sessions/{session}/readings/")]
    assert [[session, row["point"], row["repeat"], row["value"]] for session, row in rows] == facts["readings"]
    assert all(point["U"] for point in qa.get(f"sessions/{facts['draft']}/results/")["sections"][0]["points"])

    route = f"sessions/{facts['submitted']}/"
    wait_for(lambda: not qa.get(f"{route}results/")["working"])
    seen = qa.send("GET", f"{route}results/")
    acknowledged = {"acknowledge": [finding["id"] for finding in seen.json["findings"]]}
    issued = qa.post(f"{route}approve/", acknowledged, {"If-Match": seen.headers["ETag"]})
    assert issued["number"] not in [kept["number"] for kept in facts["certificates"]]
    wait_for(lambda: qa.get(f"certificates/{issued['id']}/")["pdf_ready"])
    assert issued["number"] in pdf_text(qa.send("GET", issued["pdf_url"]).content)
    assert "ERROR" not in site.output

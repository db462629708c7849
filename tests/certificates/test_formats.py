"""Snapshots are kept for a decade, and are never migrated.

`files/format-1.json.xz` holds snapshots of every kind with their DCCs, as the first release issued them: those of the
demonstration, and three with long figures, 120 points, and an adjustment. It is never made again. A new format gets a
new file beside it.
"""

import json
import lzma
from pathlib import Path

import pytest

from accounts.errors import Conflict
from certificates import record, verification
from certificates.amendments import start_amendment
from certificates.correction import correct, usable_sections
from certificates.document import certificate_html
from certificates.exports import results_csv
from certificates.models import Certificate
from certificates.verification import figures

ISSUED = json.loads(lzma.decompress((Path(__file__).parent / "files" / "format-1.json.xz").read_bytes()))


@pytest.mark.parametrize("name", ISSUED)
def test_a_later_release_verifies_and_shows_what_the_first_one_issued(name, monkeypatch):
    monkeypatch.setattr(figures, "version", lambda _name: "99.0")
    snapshot, report = ISSUED[name]["snapshot"], verification.Report()
    verification.check_contents(report, json.loads(record.record_of(snapshot)), ISSUED[name]["dcc"].encode())
    assert (report.faults, len(report.passed)) == ([], 3)

    certificate, mark = Certificate(number=snapshot["number"], snapshot=snapshot), snapshot["look"]["decimal_mark"]
    shown, table = certificate_html(snapshot, with_charts=False), results_csv(certificate).decode().replace('"', "")
    for point in (point for section in snapshot["sections"] for point in section["result"]["points"]):
        assert f"± {point['U']}".replace(".", mark) in shown
        assert f",{point['deviation']},{point['correction']},{point['U']},{point['k']}," in table
    for index, section in usable_sections(snapshot).items():
        point = section["result"]["points"][1]
        asked = {name: point[name] for name in ("indication", "label", "direction")}
        answer = correct(certificate, section=index, **asked)
        assert abs(float(answer["value"]) - float(point["reference"])) <= float(answer["U"])


@pytest.mark.parametrize("newer", ["record", "snapshot"])
def test_verify_refuses_a_newer_format(newer):
    first, report = next(iter(ISSUED.values())), verification.Report()
    held = json.loads(record.record_of(first["snapshot"]))
    (held if newer == "record" else held["certificate"])["format"] = record.FORMAT + 1
    verification.check_contents(report, held, first["dcc"].encode())
    assert (report.passed, "Use a newer Etalon" in report.faults[0]) == ([], True)


def test_an_older_release_refuses_the_results_and_still_gives_the_status(bench, certificate, client, api, monkeypatch):
    monkeypatch.setattr(record, "FORMAT", 0)
    client.force_login(bench.qa)
    page, route, rest = f"/certificates/{certificate.pk}/", f"/api/v1/certificates/{certificate.pk}/", api(bench.qa)
    answers = [client.get(page + part, follow=True) for part in ("", "csv/", "correct/?indication=10")]
    answers += [rest.get(f"{route}{part}/") for part in ("results", "chain", "csv", "label")]
    answers += [rest.post(f"{route}correct/", {"indication": "20"})]
    assert {(each.status_code, "newer release of Etalon" in each.text) for each in answers} == {(409, True)}
    assert "Valid" in client.get(f"/v/{certificate.token}/").text
    with pytest.raises(Conflict, match="newer release"):
        start_amendment(actor=bench.qa, certificate=certificate, reason="Slip")

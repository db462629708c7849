"""Readings from files, in the browser's pages and over REST."""

import json
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calibration.models import Reading, ReadingsFile, Session
from tests.labsite.pages.html_forms import as_filled

SAMPLES = Path(__file__).parent.parent / "sheets" / "files"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text())


@pytest.fixture
def empty(bench):
    def empty(unit="mm", nominals=("10", "99"), procedure="direct", **section):
        standard = bench.standard(unit, {"10": ("10", "0.002")})
        points = [{"nominal": nominal} for nominal in nominals]
        instrument = bench.instrument(unit, "-100", "2000", "0.001")
        return bench.session(instrument, standard, points, procedure=procedure, section={"repeats": 3} | section)

    return empty


@pytest.fixture
def send(api, technician):
    def send(session, content, route="readings/", **options):
        content = content.encode() if isinstance(content, str) else content
        version = {"If-Match": f'"{Session.objects.get(pk=session.pk).version}"'}
        body = {"file": SimpleUploadedFile("readings.dat", content), **options}
        return api(technician).post(f"/api/v1/sessions/{session.pk}/{route}", body, format="multipart", headers=version)

    return send


def stored(session, column="x"):
    return [
        {"nominal": point["nominal"], "readings": [cell["text"] for cell in point["readings"][column] if cell["text"]]}
        for point in session.sections.get().basis["points"]
    ]


@pytest.mark.parametrize("name", EXPECTED)
def test_each_sample_is_entered_as_expected_or_refused_with_its_cause(empty, send, name):
    expected = EXPECTED[name]
    session = empty(expected.get("unit", "mm"), ["99"])
    reply = send(session, (SAMPLES / name).read_bytes())
    if "refused" in expected:
        assert (reply.status_code, expected["refused"] in reply.json()["detail"]) == (422, True)
        assert not ReadingsFile.objects.exists()
    else:
        assert stored(session) == expected["points"]
        assert session.sections.get().repeats == (3 if name == "typed-by-hand.csv" else 2)  # it has a gap


def test_a_preview_stores_nothing_and_the_entered_file_is_kept(empty, send, api, technician, customer_user):
    session, content = empty(), "Nominal [µm];Reading 1;Reading 2\n10000;10010,0;10020,0\n"
    preview = send(session, content, "readings/preview/").json()
    assert [(point["nominal"], point["readings"]) for point in preview["points"]] == [
        ("10", {"x": ["10.0100", "10.0200"]})
    ]
    assert not Reading.objects.exists()
    send(session, content)
    assert [point["nominal"] for point in stored(session)] == ["10", "99"]
    (kept,) = api(technician).get(f"/api/v1/sessions/{session.pk}/files/").json()["results"]
    address = f"/api/v1/sessions/{session.pk}/files/{kept['id']}/"
    assert api(technician).get(address).content == content.encode()
    assert api(customer_user).get(address).status_code == 404


@pytest.mark.parametrize(("answer", "readings"), [("replace", ["10.3"]), ("append", ["10.1", "10.2", "10.3"])])
def test_other_readings_at_a_point_get_a_question_and_the_same_file_twice_changes_nothing(
    empty, send, answer, readings
):
    session = empty(nominals=["10"])
    for _twice in range(2):
        assert send(session, "Nominal,Reading 1,Reading 2\n10,10.1,10.2\n").status_code == 200
    assert Reading.objects.count() == 2
    assert "replace" in send(session, "Nominal,Reading\n10,10.3\n").json()["detail"]
    send(session, "Nominal,Reading\n10,10.3\n", existing=answer)
    assert stored(session)[0]["readings"] == readings


def test_a_file_in_another_quantity_is_refused(empty, send):
    assert "this section needs mm" in send(empty(), "Nominal (kg),Reading\n10,10.1\n").json()["detail"]


def test_a_reference_column_fills_the_second_series(empty, send):
    session = empty("°C", ["10"], "simultaneous")
    send(session, "Set point,Reference,Reading\n10,10.001,10.12\n10,10.004,10.13\n")
    assert [stored(session, column)[0]["readings"] for column in "xr"] == [["10.12", "10.13"], ["10.001", "10.004"]]


def test_a_comparators_unit_does_not_rescale_the_nominal_lengths(empty, send):
    session = empty("mm", ["10"], "gauge-block")
    send(session, "Nominal,Reading 1 [µm],Reading 2 [µm]\n10,0.05,0.07\n")
    assert stored(session, "e_c") == [{"nominal": "10", "readings": ["0.05", "0.07"]}]


def test_a_section_takes_its_own_phase_from_a_file_with_both(empty, send):
    session = empty(nominals=["10"], phase="as_left")
    send(session, "Nominal,As found,As left\n10,10.4,10.1\n")
    assert stored(session) == [{"nominal": "10", "readings": ["10.1"]}]


def test_the_page_asks_previews_lets_columns_be_changed_and_then_enters(empty, client, technician):
    session = empty("N", ["1000"])
    client.force_login(technician)
    upload = {"file": SimpleUploadedFile("cell.tsv", (SAMPLES / "thousands-or-decimals.tsv").read_bytes())}
    address = client.post(reverse("readings-file-new", args=[session.sections.get().pk]), upload).url
    asked = client.get(address)
    assert "1,000" in asked.text
    assert "Enter these readings" not in asked.text
    address = next(link for _label, link in asked.context["step"].choices if "point" in link)
    assert client.get(address).context["plan"].rows[0].nominal == "1000"
    address += "&roles=B%3Dreading"
    client.post(address, as_filled(client.get(address)))
    assert len(stored(session)[0]["readings"]) == 1
    assert "cell.tsv" in client.get(reverse("session", args=[session.pk])).text


@pytest.mark.parametrize(
    "content",
    [
        "Nominal,Reference,Reading\n10,10.00,10.1\n10,,10.3\n10,10.40,10.5\n10,10.60,\n",
        "Nominal,Reference 1,Reference 2,Reference 3,Reading 1,Reading 2,Reading 3\n10,10.0,,10.4,10.1,10.3,\n",
    ],
)
def test_gaps_never_pair_readings_that_were_not_taken_together(empty, send, content):
    assert "has no partner" in send(empty("°C", ["10"], "simultaneous"), content).json()["detail"]


def test_the_unit_of_the_nominal_lengths_is_not_taken_for_the_comparators(empty, send):
    session, content = empty("mm", ["10"], "gauge-block"), "Nominal (mm),Reading 1,Reading 2\n10,0.12,0.13\n"
    assert "which unit the readings are in" in send(session, content).json()["detail"]
    send(session, content, unit="µm")
    assert stored(session, "e_c") == [{"nominal": "10", "readings": ["0.12", "0.13"]}]


def test_a_second_run_is_appended_also_where_it_repeats_the_first(empty, send):
    session = empty(nominals=["10", "20"])
    send(session, "Nominal,Reading\n10,10.01\n20,20.01\n")
    send(session, "Nominal,Reading\n10,10.01\n20,20.02\n", existing="append")
    assert [point["readings"] for point in stored(session)] == [["10.01", "10.01"], ["20.01", "20.02"]]


def test_a_file_in_inches_is_converted_exactly(empty, send):
    session = empty(nominals=["25.4"])
    send(session, "Nominal (in),Reading (in)\n1,1.001\n")
    assert stored(session) == [{"nominal": "25.4", "readings": ["25.4254"]}]

"""In ±(0.09 % + 2) the 2 is read as 2 V, where a data sheet means two counts."""

import pytest

from calibration.findings import findings
from instruments import services
from instruments.bare_numbers import question
from instruments.models import InstrumentType
from tests.calibration.calibrator import at, calibrator, meter, session_of
from tests.labsite.pages.html_forms import error_at, rows, send
from tests.moving_in.conftest import check  # noqa: F401

DOUBTFUL = "±(0.09 % + 2)"
SPAN = {"name": "DC", "unit": "V", "low": "0", "high": "20", "resolution": "0.001", "mpe": DOUBTFUL}


@pytest.mark.parametrize(
    "text",
    [
        DOUBTFUL,
        "±0.5 % ±1",
        "0..5: 0.01; 5..20: 1 % + 3",
        "1 % or 2, whichever is greater",
        "0.0035 + 0.0005",
        "2 mV + 3",
    ],
)
def test_a_bare_number_beside_another_part_is_in_doubt(text):
    assert "Say which" in question(text, ["V"], "0.001")


@pytest.mark.parametrize(
    "text", ["0.05", "±2", "-1 / +3", "0.09 % + 2 digits", "0.09 % + 2 V", "(2 + 0.1 %) mV", "0.1 % + 0.05", "1 % + 0"]
)
def test_others_are_not(text):
    assert question(text, ["V"], "0.001") == ""


def test_nor_is_one_that_is_the_same_as_counts():
    assert question(DOUBTFUL, ["V"], "1") == ""


def test_each_form_asks(client, bench):
    client.force_login(bench.qa)
    standard, instrument = calibrator(bench), meter(bench)
    own = f"mpe_overrides.{instrument.type.ranges.get().pk}"
    verification = {"form": "verified", "number": "1", "issuer": "Office", "issuer_kind": "other"} | SPAN
    verification |= {"calibrated_on": "2020-01-01", "valid_until": "2999-01-01"}
    for url, typed, field in [
        (
            "/instrument-types/new/",
            {"maker": "M", "model": "X", "description": "D"} | rows("ranges", SPAN),
            "ranges-0-mpe",
        ),
        (f"/instruments/{instrument.pk}/edit/", {own: DOUBTFUL}, own),
        (f"/standards/{standard.pk}/edit/", {"drift": DOUBTFUL}, "drift"),
        (f"/standards/{standard.pk}/certificates/new/", verification, "mpe"),
    ]:
        assert "2 digits, 2 % of range, or 2 V" in error_at(send(client, url, typed), field)
    assert not InstrumentType.objects.filter(model="X").exists()


@pytest.mark.parametrize(
    ("kind", "table", "field"),
    [
        ("instrument-types", "Maker;Model;From;To;Unit;MPE\nM;X;0;20;V;%s", "mpe"),
        ("standards", "Name;Maker;Model;Serial number;Drift\nSource;M;X;1;%s", "drift"),
    ],
)
def test_an_import_asks(check, kind, table, field):  # noqa: F811
    (error,) = check(kind, table % DOUBTFUL).report["errors"]
    assert error["field"] == field
    assert "Say which" in error["detail"]


def test_over_rest_it_is_stored_with_a_warning(api, qa):
    answer = api(qa).post(
        "/api/v1/instrument-types/", {"maker": "M", "model": "X", "description": "D", "ranges": [SPAN]}
    )
    assert answer.status_code == 201
    assert [(each["code"], each["field"]) for each in answer.json()["warnings"]] == [("bare_number", "ranges.0.mpe")]
    named = {"name": "S", "maker": "M", "model": "X", "serial_number": "1", "drift": "10 ppm + 3"}
    warnings = api(qa).post("/api/v1/standards/", named).json()["warnings"]
    assert [each["field"] for each in warnings] == ["drift", "ranges.0.mpe"]


def test_a_stored_one_keeps_its_meaning_and_is_flagged(client, bench):
    client.force_login(bench.qa)
    instrument, standard = meter(bench, mpe=DOUBTFUL), calibrator(bench, {"AC": "10 ppm + 3", "DC": "10 ppm + 4"})
    session = session_of(bench, instrument, standard, [at("")])
    assert float(bench.results(session)[0]["upper"]) == pytest.approx(2.0009, abs=0.05)
    (text,) = (each.text for each in findings(session) if each.code == "bare_number")
    assert ["read as 2 V" in text, "read as 3 V" in text, "read as 4 V" in text] == [True, True, False]
    assert "read as 2 V" in client.get(f"/instrument-types/{instrument.type_id}/").text
    assert "read as 3 V" in client.get(f"/standards/{standard.pk}/").text
    assert send(client, f"/instrument-types/{instrument.type_id}/edit/", {"description": "Meter"}).status_code == 302

    services.save_instrument(
        actor=bench.qa, instrument=instrument, mpe_overrides={instrument.type.ranges.get().pk: "0.09 % + 2 digits"}
    )
    assert "read as 2 V" not in client.get(f"/instruments/{instrument.pk}/").text


@pytest.mark.parametrize("text", ["0.05 % + 0.02 %", "±(0.05 % of reading + 0.02 %)", "50 ppm + 0.02 % + 2 digits"])
def test_a_second_share_that_does_not_say_of_what_is_in_doubt(text):
    assert "Say which: 0.02 % of range, or 0.02 % of reading." in question(text, ["V"], "0.001")


@pytest.mark.parametrize("text", ["0.05 % + 0.02 % of range", "0.05 % rdg + 0.02 % rdg", "-0.1 % / +0.3 %"])
def test_shares_that_are_plain_are_not_in_doubt(text):
    assert question(text, ["V"], "0.001") == ""

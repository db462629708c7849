"""Releasing, correcting and withdrawing a standard's certificate: what is shown first, and what is refused."""

import re

import pytest

from instruments.services import release_standard_certificate, save_standard_certificate
from tests.labsite.pages.html_forms import as_filled, error_at, send
from tests.labsite.pages.html_forms import rows as typed_rows
from tests.traceability.weights import decide, own_weight, recalibrate, rows, weighing
from traceability.services import start_amendments


@pytest.fixture
def weight(client, bench):
    client.force_login(bench.qa)
    return bench.standard("g", {"100": ("100.0000", "0.0002")})


def page_of(certificate, step=""):
    return f"/standards/certificates/{certificate.pk}/{step}"


def add(client, bench, weight, value="100.0000", **changes):
    header = {"number": "N-2", "calibrated_on": bench.day(-10), "valid_until": bench.day(300)}
    return send(
        client, f"/standards/{weight.pk}/certificates/new/", header | typed_rows("values", *rows(value)) | changes
    )


def test_a_certificate_that_would_quarantine_stays_a_draft_until_that_has_been_shown(client, bench, weight):
    bench.approve(weighing(bench, weight, 100))
    page = client.get(add(client, bench, weight, "99.9000").url)
    draft = weight.certificates.get(state="draft")
    assert re.search("not released yet.*moved by −0.100000 g.*goes into quarantine. 1 certificate", page.text, re.S)
    assert not weight.incidents.exists()
    released = client.post(page_of(draft, "release/"), as_filled(page), follow=True)
    assert "moved by −0.100000 g" in released.text
    assert weight.incidents.get().quarantines


@pytest.mark.parametrize("meanwhile", ["edited", "compared with another"])
def test_a_release_applies_only_to_what_was_shown(client, api, bench, weight, meanwhile):
    draft = recalibrate(bench, weight, 10, "100.0002", release=False)
    route = f"/api/v1/standard-certificates/{draft.pk}/"
    form, tag = as_filled(client.get(page_of(draft))), api(bench.qa).get(route)["ETag"]
    if meanwhile == "edited":
        save_standard_certificate(actor=bench.technician, certificate=draft, values=rows("100.0001"))
        assert api(bench.qa).post(f"{route}release/", headers={"If-Match": tag}).status_code == 412
    else:
        recalibrate(bench, weight, 200, "99.9998")
        assert "quarantine" in api(bench.qa).get(f"{route}outlook/").json()["consequences"][0]
    assert "Nothing was done" in client.post(page_of(draft, "release/"), form, follow=True).text
    assert weight.certificates.get(pk=draft.pk).state == "draft"


def test_a_correction_that_touches_work_is_shown_before_it_is_saved(client, bench, weight):
    bench.approve(weighing(bench, weight, 100))
    edit = page_of(weight.certificates.get(), "edit/")
    shown = send(client, edit, {"values-0-value": "100.0010", "reason": "Mistyped"})
    assert ("The standard stays in use. 1 certificate" in shown.text, weight.incidents.count()) == (True, 0)
    client.post(edit, as_filled(shown))
    assert weight.incidents.get().cause == "corrected"


def test_withdrawing_the_certificate_of_our_own_standard_announces_its_quarantine(client, bench, weight):
    own, certificate = own_weight(bench, weight)
    bench.approve(weighing(bench, own, 100))
    url = f"/certificates/{certificate.pk}/withdraw/"
    page = client.get(url).text
    assert ("goes into quarantine. 1 certificate" in page, "The customer is told" in page) == (True, False)
    send(client, url, {"reason": "The comparator was faulty"})
    assert own.incidents.get().quarantines


def test_a_number_in_use_and_a_day_in_the_future_are_marked(client, api, bench, weight):
    first = weight.certificates.get()
    page = add(client, bench, weight, number=first.number.lower(), calibrated_on=bench.day(1))
    assert ("released already" in error_at(page, "number"), "future" in error_at(page, "calibrated_on")) == (True, True)
    assert weight.certificates.count() == 1
    twin = recalibrate(bench, weight, 10, "100.0000", number=first.number, release=False)
    answer = api(bench.qa).post(f"/api/v1/standard-certificates/{twin.pk}/release/").json()
    assert [each["code"] for each in answer["warnings"]] == ["number_in_use"]


def test_only_the_certificate_in_force_is_called_valid(client, bench, weight):
    old, new = weight.certificates.get(), recalibrate(bench, weight, 10, "100.0000")
    assert [client.get(page_of(each)).context["present"].label for each in (old, new)] == ["Replaced", "Valid"]


def test_a_technician_who_saves_what_was_just_released_is_told_so_and_keeps_the_typing(client, bench, weight):
    draft = recalibrate(bench, weight, 10, "100.0000", release=False)
    client.force_login(bench.technician)
    form = as_filled(client.get(page_of(draft, "edit/"))) | {"values-0-value": "100.00007"}
    release_standard_certificate(actor=bench.qa, certificate=draft)
    page = client.post(page_of(draft, "edit/"), form)
    assert ("only a QA manager can change it" in page.text, as_filled(page)["values-0-value"]) == (True, "100.00007")
    assert weight.certificates.get(pk=draft.pk).values == draft.values


@pytest.mark.parametrize("is_a_standard", [True, False])
def test_a_new_standard_with_a_serial_number_in_use_is_marked_there(client, bench, weight, gauge, is_a_standard):
    known = weight.instrument if is_a_standard else gauge
    typed = {"name": "Twin", "maker": known.type.maker, "model": known.type.model, "serial_number": known.serial_number}
    assert "this maker, model and serial number" in error_at(send(client, "/standards/new/", typed), "serial_number")


def test_two_thousand_values_with_as_many_as_found_are_edited_in_a_small_page(client, bench):
    table = {str(at): (f"{at}.001", "0.002") for at in range(2000)}
    found = [{"nominal": at, "value": f"{at}.002", "U": "0.002", "k": "2", "unit": "V"} for at in table]
    standard = bench.standard("V", table, form="table", as_found=found, release=False)
    before, edit = standard.certificates.get(), page_of(standard.certificates.get(), "edit/")
    client.force_login(bench.technician)
    page = client.get(edit)
    form = as_filled(page)
    assert (len(page.content) < 200_000, len(form) < 100) == (True, True)
    mistyped = client.post(edit, form | {"values_text": form["values_text"].replace("\n1500\t1500.001", "\n1500\tx")})
    assert "Line 1501 (1500 x 0.002 2 V), Figure:" in mistyped.text
    client.post(edit, form | {"values_text": form["values_text"].replace("\t1500.001", "\t1500.003")})
    after = standard.certificates.get()
    assert after.values == [row | {"value": "1500.003"} if row["nominal"] == "1500" else row for row in before.values]
    assert after.as_found == before.as_found
    assert client.get(page_of(after), {"all": 1}).text.count("<tr>") > 4000
    assert "100 of 2000 rows are shown" in client.get(page_of(after)).text


def test_the_chain_gives_values_as_found_the_time_for_which_they_hold(client, bench, weight):
    bench.approve(weighing(bench, weight, 100))
    recalibrate(bench, weight, 10, "100.0020")
    [amendment] = start_amendments(actor=bench.qa, incident=decide(bench, weight, "amend"))
    page = re.sub("<[^>]+>", "", client.get(f"/certificates/{bench.approve(amendment).pk}/").text)
    assert f"As found on {bench.day(-10)}, for work before that day, back to {bench.day(-500)}" in page
    assert f"… {bench.day(100)}" not in page

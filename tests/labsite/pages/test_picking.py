"""Picking among a calibrator's bands, on the pages and over REST."""

from calibration.services.workflow import return_session
from tests.calibration.calibrator import HIGH, KEY, LOW, MIDDLE, at, calibrator, meter, session_of
from tests.labsite.pages.html_forms import error_at, send


def two_frequencies(bench, **section):
    return session_of(bench, meter(bench), calibrator(bench), [at("1 kHz"), at("300 kHz")], **section)


def test_a_button_picks_for_the_section_and_a_page_for_single_points(client, bench):
    client.force_login(bench.technician)
    session = two_frequencies(bench)
    section = session.sections.get()
    url = f"/sessions/sections/{section.pk}/choices/"
    for page in (f"/sessions/{session.pk}/", f"{url}panel/"):
        assert f'name="section:{KEY}" value="{LOW}"' in client.get(page).text
    client.post(url, {f"section:{KEY}": LOW})
    send(client, url, {f"{section.points.last().pk}:{KEY}": HIGH})
    # 95 % of ±150 µV and of ±2400 µV.
    assert [each["U"] for each in bench.results(session)] == ["0.00014", "0.0023"]

    bench.submit(session)
    client.force_login(bench.qa)
    assert f"“{HIGH}” at 1 V (300 kHz)" in client.get(f"/review/{session.pk}/").text


def test_after_review_another_pick_takes_a_reason(client, bench):
    session = two_frequencies(bench, choices={KEY: LOW})
    return_session(actor=bench.qa, session=bench.submit(session), comment="Check the band.")
    client.force_login(bench.technician)
    url = f"/sessions/sections/{session.sections.get().pk}/choices/"
    assert error_at(send(client, url, {f"section:{KEY}": HIGH}), "reason")
    send(client, url, {f"section:{KEY}": HIGH, "reason": "Both were above 100 kHz."})
    assert session.sections.get().choices == {KEY: HIGH}


def test_a_rest_client_is_told_the_question_and_answers_it(api, bench):
    session, client = two_frequencies(bench), api(bench.technician)
    route, section = f"/api/v1/sessions/{session.pk}/", session.sections.get()
    points = [point.pk for point in section.points.all()]
    (question,) = client.get(f"{route}results/").json()["sections"][0]["questions"]
    assert (question["key"], question["options"], question["open_points"]) == (KEY, [LOW, MIDDLE, HIGH], points)
    assert client.post(f"{route}submit/").status_code >= 400

    client.patch(f"{route}sections/{section.pk}/", {"choices": {KEY: LOW}})
    answer = client.patch(f"{route}points/{points[1]}/", {"choices": {KEY: HIGH}}).json()["sections"][0]
    assert (answer["choices"], answer["points"][1]["choices"]) == ({KEY: LOW}, {KEY: HIGH})
    results = client.get(f"{route}results/").json()["sections"][0]["points"]
    assert [(each["U"], each["choices"][0]["taken"]) for each in results] == [("0.00014", [LOW]), ("0.0023", [HIGH])]
    client.patch(f"{route}sections/{section.pk}/", {"choices": {KEY: None}})
    assert client.get(f"{route}results/").json()["sections"][0]["questions"][0]["open_points"] == points[:1]

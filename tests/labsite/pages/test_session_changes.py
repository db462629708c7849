"""Changes to submitted work and decisions on a stale page, through the session's forms."""

import pytest
from django.urls import reverse

from calibration.models import Point, Session
from calibration.selectors.changes import changes_since_review
from calibration.services.points import remove_point
from calibration.services.procedures import retire_procedure
from calibration.services.sections import change_section, remove_section
from calibration.services.sessions import change_session
from calibration.services.workflow import return_session
from certificates.amendments import start_amendment
from tests.labsite.pages.html_forms import as_filled, error_at, send


@pytest.fixture(autouse=True)
def _signed_in(client, technician):
    client.force_login(technician)


@pytest.fixture
def returned(bench, session):
    return return_session(actor=bench.qa, session=bench.submit(session), comment="Look at 10 mm")


def address(name, record):
    return reverse(name, args=[record.pk])


def opened(client, url):
    """The fields of a page that has several forms, each with the value of its last."""
    return {name: value[-1] if isinstance(value, list) else value for name, value in as_filled(client.get(url)).items()}


def reasons(session):
    return {event.reason for event in changes_since_review(session)}


@pytest.mark.parametrize(
    ("page", "typed"),
    [
        ("session-edit", {"temperature": "21.5"}),
        ("section-new", {"phase": "as_left"}),
        ("section", {"repeats": "4"}),
        ("points-new", {"nominals": "20"}),
        ("section-remove", {}),
    ],
)
def test_a_form_asks_for_the_reason_keeps_what_was_typed_and_passes_the_reason_on(bench, client, returned, page, typed):
    url = address(page, returned if page in ("session-edit", "section-new") else returned.sections.get())
    if page == "section-new":
        typed = typed | {"procedure": str(bench.procedure("direct").pk)}
    refused = send(client, url, typed)
    assert error_at(refused, "reason")
    assert as_filled(refused).items() >= typed.items()
    assert reasons(returned) == set()
    assert client.post(url, as_filled(refused) | {"reason": "As the reviewer asked"}).status_code == 302
    assert reasons(returned) == {"As the reviewer asked"}


def test_no_reason_is_asked_before_the_first_submission(client, session):
    assert "reason" not in as_filled(client.get(address("session-edit", session)))


def test_the_buttons_of_the_session_page_take_its_reason(bench, client, returned):
    section = returned.sections.get()
    assert "say why" in client.post(address("section-as-left", section), follow=True).text
    client.post(address("section-as-left", section), {"reason": "Adjusted"})
    remove_section(actor=bench.technician, section=section, reason="Left out")
    client.post(address("section-restore", section), {"reason": "Wanted after all"})
    assert reasons(returned) == {"Adjusted", "Left out", "Wanted after all"}


def test_a_skipped_point_is_brought_back_with_a_reason(bench, client, returned):
    remove_point(actor=bench.technician, point=Point.objects.get(), reason="Block missing")
    url = address("point", Point.objects.get())
    assert error_at(send(client, url, {"step": "restore"}), "restore-reason")
    send(client, url, {"step": "restore", "restore-reason": "Block found"})
    assert (Point.objects.get().skip_reason, reasons(returned)) == ("", {"Block missing", "Block found"})


def test_an_amendment_of_the_wording_offers_only_the_wording(bench, client, session):
    amendment = start_amendment(actor=bench.qa, certificate=bench.approve(session), reason="Typo", keep_results=True)
    page = client.get(address("session", amendment)).text
    assert "Submit for review" in page
    assert not [offer for offer in ("data-cells", "Add points", "Add a section", "change-reason") if offer in page]
    assert "Save the point" not in client.get(address("point", amendment.sections.get().points.get())).text
    url = address("session-edit", amendment)
    assert client.get(url).context["form"].fields.keys() == set(Session.WORDING)
    send(client, url, {"remarks": "Cleaned"})
    amendment.refresh_from_db()
    assert (amendment.remarks, amendment.temperature) == ("Cleaned", "20.0")


def test_the_reviewer_sees_each_change_and_why_they_may_not_approve(bench, client, returned):
    change_session(actor=bench.qa, session=returned, temperature="21.5", reason="From the logger")
    bench.submit(returned)
    assert "Returned" not in client.get(address("session", returned)).text
    client.force_login(bench.qa)
    page = client.get(address("review", returned)).text
    table = page.partition('id="changes"')[2].partition("</table>")[0]
    for text in ("temperature", "20.0", "21.5", "<td>qa<", "From the logger"):
        assert text in table
    assert "Look at 10 mm" in page
    assert "another QA manager must approve" in page
    assert "Approve and issue" not in page


def test_approving_a_session_that_was_just_taken_back_says_so(bench, client, session, password):
    bench.submit(session)
    client.force_login(bench.qa)
    shown = opened(client, address("review", session))
    return_session(actor=bench.technician, session=session, comment="One more point")
    answer = client.post(address("review", session), shown | {"step": "approve", "password": password}, follow=True)
    assert "Nothing was approved" in answer.text
    assert "was taken back" in answer.text


@pytest.mark.parametrize("page", ["review", "session-recall", "session-cancel"])
def test_a_decision_on_a_version_that_has_been_replaced_is_refused(bench, client, session, page):
    bench.submit(session)
    client.force_login(bench.qa if page == "review" else bench.technician)
    shown = opened(client, address(page, session)) | {"step": "return", "comment": "Too cold", "reason": "Too cold"}
    return_session(actor=bench.technician, session=session, comment="Wrong temperature")
    change_session(actor=bench.technician, session=session, temperature="21", reason="Misread")
    bench.submit(session)
    refused = client.post(address(page, session), shown)
    assert "has changed since you saw it" in refused.text
    assert "Too cold" in as_filled(refused).values()
    assert Session.objects.get().state == "submitted"


def test_a_stale_set_up_form_does_not_undo_a_colleagues_change(bench, client, session):
    section = session.sections.get()
    shown = opened(client, address("section", section))
    change_section(actor=bench.qa, section=section, repeats=5)
    assert "was changed after you opened it" in client.post(address("section", section), shown).text
    assert session.sections.get().repeats == 5


def test_a_draft_that_stays_on_a_retired_procedure_says_so(bench, client, session):
    assert "has been retired" not in client.get(address("session", session)).text
    retire_procedure(actor=bench.qa, procedure=bench.procedure("direct"))
    assert "stays on direct v1, which has been retired" in client.get(address("session", session)).text


def test_a_tab_of_the_last_person_gets_no_part_of_a_page_from_the_next(bench, client, session):
    for person, status in ((bench.technician, 200), (bench.qa, 403)):
        assert (
            client.get(address("session-standing", session), headers={"Opened-By": str(person.pk)}).status_code
            == status
        )

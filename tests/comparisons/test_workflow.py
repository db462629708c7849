import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, transaction

from accounts.errors import Conflict, Stale
from audit.selectors import history
from certificates.keys import Key
from certificates.numbering import next_number
from certificates.preferences import generate_key, signing_key
from certificates.verification import verify
from comparisons.models import Comparison, Report
from comparisons.services import workflow
from comparisons.services.editing import save_comparison
from comparisons.services.reports import withdraw_report
from tests.comparisons.examples import POINTS, round_of


@pytest.fixture
def submitted(technician):
    return workflow.submit_comparison(actor=technician, comparison=save_comparison(actor=technician, **round_of()))


def test_whoever_changed_a_figure_cannot_approve_unless_the_lab_allows_it(technician, qa, lab):
    draft = save_comparison(actor=technician, **round_of())
    save_comparison(actor=qa, comparison=draft, **round_of(POINTS[:2]))
    seen = workflow.submit_comparison(actor=technician, comparison=draft)
    for actor in (technician, qa):
        with pytest.raises(PermissionDenied):
            workflow.approve_comparison(actor=actor, comparison=seen, version=seen.version)
    lab.self_approval = True
    lab.save()
    workflow.approve_comparison(actor=qa, comparison=seen, version=seen.version)
    assert "policy" in history(seen).first().reason


def test_approval_applies_to_the_version_seen_and_a_changed_figure_needs_a_reason(technician, qa, submitted):
    workflow.return_comparison(actor=technician, comparison=submitted, comment="A point too many")
    with pytest.raises(ValidationError, match="reason"):
        save_comparison(actor=technician, comparison=submitted, **round_of(POINTS[:2]))
    save_comparison(actor=technician, comparison=submitted, reason="Another item's", **round_of(POINTS[:2]))
    workflow.submit_comparison(actor=technician, comparison=submitted)
    with pytest.raises(Stale):
        workflow.approve_comparison(actor=qa, comparison=submitted, version=submitted.version)
    assert not Report.objects.exists()


def test_numbers_have_a_series_of_their_own_and_no_gaps(approved, submitted, qa, lab, monkeypatch):
    first = approved(round_of())
    with monkeypatch.context() as patch:
        patch.setattr(workflow, "enqueue", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            workflow.approve_comparison(actor=qa, comparison=submitted, version=submitted.version)
    year = lab.today().year
    assert next_number(lab) == f"C-{year}-0001"
    assert [first.report.number, approved(round_of()).report.number] == [f"C-CMP-{year}-0001", f"C-CMP-{year}-0002"]


def test_no_number_is_spent_while_the_key_has_expired(submitted, qa, monkeypatch):
    monkeypatch.setattr(Key, "is_current", False)
    with pytest.raises(Conflict, match="expired"):
        workflow.approve_comparison(actor=qa, comparison=submitted, version=submitted.version)
    assert not Report.objects.exists()


def test_a_report_whose_key_expired_since_approval_waits_for_a_new_key(approved, admin, run_jobs, monkeypatch):
    approved(round_of())
    old = signing_key().fingerprint
    monkeypatch.setattr(Key, "is_current", property(lambda key: key.fingerprint != old))
    run_jobs(may_fail=True)
    assert Report.objects.get().pdf is None
    new = generate_key(actor=admin).signing_key
    run_jobs()
    assert verify(bytes(Report.objects.get().pdf.content)).signature.fingerprint == new


def test_a_report_that_no_font_can_print_is_not_issued(approved):
    with pytest.raises(Conflict, match="No font can print 比"):
        approved(round_of(title="比"))
    assert not Report.objects.exists()


def test_the_page_withdraws_a_report_and_then_offers_no_scope_line(approved, client, qa):
    url = f"/comparisons/{approved(round_of(POINTS[:2])).pk}/"
    client.force_login(qa)
    assert "Adopt as a scope line" in client.get(url).text
    assert "Fill this in" in client.post(f"{url}withdraw/", {"text": ""}).text
    shown = client.post(f"{url}withdraw/", {"text": "The pilot revised its values"}, follow=True).text
    assert "The pilot revised its values" in shown
    assert "Adopt as a scope line" not in shown
    assert "Withdrawn" in client.get("/comparisons/").text


def test_only_a_draft_can_be_changed_and_a_cancelled_one_is_over(technician, qa, submitted):
    with pytest.raises(Conflict):
        save_comparison(actor=technician, comparison=submitted, title="Other")
    cancelled = workflow.cancel_comparison(actor=technician, comparison=submitted, reason="The item broke")
    with pytest.raises(Conflict):
        workflow.approve_comparison(actor=qa, comparison=cancelled, version=cancelled.version)


def test_the_database_refuses_to_change_what_was_approved_or_withdrawn(approved, run_jobs, qa):
    comparison = approved(round_of())
    run_jobs()
    withdraw_report(actor=qa, comparison=comparison, reason="The pilot revised its values")
    for change in (
        lambda: Report.objects.update(snapshot={}),
        lambda: Report.objects.update(number="X"),
        lambda: Report.objects.update(pdf=None),
        lambda: Report.objects.update(status="issued"),
        lambda: Report.objects.update(retraction_reason=""),
        lambda: Report.objects.all().delete(),
        lambda: Comparison.objects.update(points=[]),
        lambda: Comparison.objects.update(state="draft"),
    ):
        with pytest.raises(IntegrityError, match="unchanged"), transaction.atomic():
            change()

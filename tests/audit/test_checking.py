"""Each change is made as someone with the database's password would: the triggers dropped, then plain SQL."""

import hashlib
import io
import json
from datetime import UTC, datetime

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction

from accounts.services import save_customer, save_user
from audit import sealing
from audit.checking import check, noted_head
from audit.hashing import digest_of, event_digest
from audit.models import Document, Event, Head
from audit.sealing import seal
from audit.selectors import history
from audit.services import record_event, store_document
from calibration.models import Reading
from certificates.amendments import start_amendment
from certificates.models import Certificate
from certificates.retraction import withdraw


def unguard(model):
    """Until the test's transaction is rolled back."""
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
            cursor.execute(f"ALTER TABLE {table} DISABLE TRIGGER USER")
        else:
            cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger' AND tbl_name = %s", [table])
            for (name,) in cursor.fetchall():
                cursor.execute(f"DROP TRIGGER {name}")
    return model.objects


def remove(rows):
    rows._raw_delete(rows.db)


def only_fault(*noted):
    [fault] = check(noted).faults
    return fault


@pytest.fixture
def events(admin):
    """The five newest, sealed, oldest first."""
    made = [history(save_customer(actor=admin, name=f"Works {number}")).get() for number in range(5)]
    seal()
    return made


@pytest.fixture
def certificate(bench):
    standard = bench.standard("mm", {"10": ("10.001", "0.002")})
    return bench.approve(
        bench.session(bench.instrument("mm", "0", "20", "0.01"), standard, {"10": "10.01 10.02 10.03"})
    )


def test_an_event_costs_one_insert_and_touches_nothing_shared(admin, django_assert_num_queries):
    with django_assert_num_queries(1) as queries:
        record_event(actor=admin, action="looked", about=admin)
    assert queries[0]["sql"].startswith('INSERT INTO "audit_event"')


def test_the_chain_can_be_recomputed_from_its_description(db):
    at = datetime(2027, 1, 31, 20, 30, 0, 123456, tzinfo=UTC)
    event = Event(at=at, actor_id=7, actor="qa", action="changed", record_type="lab", record_id=1, summary="Läb")
    written = '["2027-01-31T20:30:00.123+00:00",7,"qa","changed","lab",1,"L\\u00e4b",{},"",[]]'
    assert event_digest(event) == hashlib.sha256(written.encode()).hexdigest()
    head, expected = seal(), ""
    for id, digest in Event.objects.order_by("position").values_list("id", "digest"):
        expected = hashlib.sha256(f"{expected} {id} {digest}".encode()).hexdigest()
    assert (head.position, head.link) == (Event.objects.count(), expected)
    assert expected


def test_a_hash_ignores_how_a_database_spells_json_but_not_a_digit():
    as_postgresql_has_it = json.loads('{"a": 0.0, "b": 10000000000000000000000, "c": 0.0000001}')
    assert digest_of({"c": 1e-7, "b": 1e22, "a": -0.0}) == digest_of(as_postgresql_has_it)
    assert len({digest_of(value) for value in ("10.01", "10.010", 10.01, 10.010000000000002)}) == 4


def test_an_untouched_lab_passes_with_another_secret_key(certificate, bench, settings):
    start_amendment(actor=bench.technician, certificate=certificate, reason="Wrong address")
    withdraw(actor=bench.qa, certificate=certificate, reason="Wrong standard")
    seal()
    record_event(actor=None, action="noted", about=None, changes={1: [1e22, datetime.now(UTC)], "µ": [-0.0, (1, 2)]})
    settings.SECRET_KEY = "another"
    report = check()
    assert (report.faults, report.events, report.unsealed, report.records) == ([], Event.objects.count(), 1, 7)


def test_an_event_that_commits_late_takes_the_next_place(events, monkeypatch):
    monkeypatch.setattr(sealing, "BATCH", 1)
    for id in (1_000_002, 1_000_003, 1_000_001):
        event = Event(id=id, action="noted", record_id=0)
        event.digest = event_digest(event)
        event.save()
        seal()
    assert [event.pk for event in Event.objects.order_by("-position")[:3]] == [1_000_001, 1_000_003, 1_000_002]
    assert check().faults == []


def test_the_database_refuses_to_seal_an_event_twice(events):
    with pytest.raises(IntegrityError, match="keeps its records"), transaction.atomic():
        Event.objects.filter(pk=events[0].pk).update(link="0" * 64)


@pytest.mark.parametrize(
    "edit",
    [
        {"at": datetime(2020, 1, 1, tzinfo=UTC)},
        {"actor_id": 99},
        {"actor": "qa"},
        {"action": "changed"},
        {"record_type": "user"},
        {"record_id": 99},
        {"summary": "Other"},
        {"changes": {}},
        {"reason": "Asked for"},
        {"vouches": ["nonsense"]},
    ],
    ids=lambda edit: next(iter(edit)),
)
def test_an_edit_to_any_part_of_an_event_is_found(events, edit):
    unguard(Event).filter(pk=events[2].pk).update(**edit)
    assert only_fault().startswith(f"Event {events[2].pk} ")


def test_an_edit_is_found_before_the_event_is_sealed(admin):
    event = record_event(actor=admin, action="noted", about=admin)
    unguard(Event).filter(pk=event.pk).update(actor="qa")
    assert "was edited" in only_fault()


def test_an_edit_with_a_fresh_digest_breaks_the_chain(events):
    events[2].actor = "qa"
    unguard(Event).filter(pk=events[2].pk).update(actor="qa", digest=event_digest(events[2]))
    assert f"chain breaks at event {events[2].pk}" in only_fault()


def test_events_removed_from_the_middle_are_counted(events):
    remove(unguard(Event).filter(pk__in=[events[1].pk, events[2].pk]))
    assert f"removed: 2 before event {events[3].pk}" in only_fault()


def test_a_removed_tail_is_found_and_later_work_does_not_hide_it(events, admin):
    remove(unguard(Event).filter(pk__gte=events[3].pk))
    assert "the newest 2" in only_fault()
    save_customer(actor=admin, name="Later")
    seal()
    assert "removed: 2 before" in only_fault()


def test_a_removed_head_is_found(events):
    Head.objects.all().delete()
    assert "recorded head" in only_fault()


def test_a_chain_that_was_made_anew_is_found_only_by_a_noted_head(events):
    noted = noted_head(str(seal()))
    assert check([noted]).faults == []
    remove(unguard(Event).filter(pk=events[2].pk))
    Event.objects.update(position=None, link="")
    Head.objects.all().delete()
    record_event(actor=None, action="padding", about=None)
    seal()
    assert check().faults == []
    assert "no longer holds" in only_fault(noted)


def test_a_changed_replaced_or_removed_document_is_found(db):
    document = store_document(name="a.txt", media_type="text/plain", content=b"abc")
    row = unguard(Document).filter(pk=document.pk)
    row.update(content=b"abd")
    assert "content of document" in only_fault()
    row.update(sha256=hashlib.sha256(b"abd").hexdigest())
    assert "(a.txt) was changed" in only_fault()
    remove(row)
    assert "(a.txt) was removed" in only_fault()


def test_a_changed_removed_or_slipped_in_reading_is_found(certificate):
    reading = Reading.objects.last()
    row = unguard(Reading).filter(pk=reading.pk)
    row.update(text="10.030")
    assert only_fault().startswith(f"Reading {reading.pk} ({certificate.session}) was changed")
    row.update(text="10.03")
    forged = Reading.objects.create(point=reading.point, column="x", repeat=3, text="10", entered_by=reading.entered_by)
    assert f"making of reading {forged.pk}" in only_fault()
    remove(Reading.objects.filter(pk__in=[reading.pk, forged.pk]))
    assert "was removed" in only_fault()


def test_a_changed_figure_in_a_snapshot_is_found(certificate):
    certificate.snapshot["sections"][0]["result"]["points"][0]["U"] = "0.001"
    unguard(Certificate).update(snapshot=certificate.snapshot)
    assert f"({certificate.number}) was changed" in only_fault()


def test_a_swapped_pdf_and_an_undone_withdrawal_are_found(certificate, bench):
    bench.run_jobs()
    withdraw(actor=bench.qa, certificate=certificate, reason="Wrong standard")
    assert check().faults == []
    other = store_document(name="other.pdf", media_type="application/pdf", content=b"%PDF")
    unguard(Certificate).update(pdf=other, status="issued")
    assert [f"({certificate.number}) was changed" in fault for fault in check().faults] == [True, True]


def test_another_record_is_named_in_a_change(admin, customer_user, customer, customer2):
    save_user(actor=admin, user=customer_user, customer=customer2)
    named = [f"First Customer (#{customer.pk})", f"Second Customer (#{customer2.pk})"]
    assert history(customer_user).first().changes == {"customer": named}


def test_the_command_prints_a_head_to_note_and_fails_on_a_fault(events):
    call_command("audit", stdout=(said := io.StringIO()))
    head = said.getvalue().split("Head: ")[1].split()[0]
    call_command("audit", "--head", head[:24], stdout=said)
    with pytest.raises(CommandError, match="as it was printed"):
        call_command("audit", "--head", "12")
    unguard(Event).filter(pk=events[0].pk).update(summary="\x1b[2J")
    with pytest.raises(CommandError, match="Faults found: 1") as failed:
        call_command("audit", stdout=said)
    assert failed.value.returncode == 1
    assert "was edited" in said.getvalue()
    assert "\x1b" not in said.getvalue()

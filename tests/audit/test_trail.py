import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError, connection, transaction

from accounts.models import Customer
from accounts.services import save_customer, save_user
from audit.models import Event
from audit.selectors import history
from audit.services import save_recorded, store_document


def test_a_change_records_who_made_it_the_old_and_new_value_and_why(technician, customer):
    save_recorded(actor=technician, record=customer, values={"name": "Renamed"}, reason="Merger")
    changed, created = history(customer)
    assert (changed.actor, changed.actor_id, changed.action) == ("technician", technician.pk, "changed")
    assert (changed.changes, changed.reason) == ({"name": ["First Customer", "Renamed"]}, "Merger")
    assert (created.action, created.changes["name"]) == ("created", [None, "First Customer"])


def test_saving_what_is_already_there_records_nothing(admin, customer):
    save_customer(actor=admin, customer=customer, name=customer.name)
    assert history(customer).count() == 1


def test_a_change_through_an_old_copy_does_not_undo_someone_elses(admin, customer):
    old_copy = Customer.objects.get(pk=customer.pk)
    save_customer(actor=admin, customer=customer, name="Renamed")
    saved = save_customer(actor=admin, customer=old_copy, email="lab@example.com")
    assert (saved.name, history(saved)[0].changes) == ("Renamed", {"email": ["", "lab@example.com"]})


def test_a_refused_change_leaves_no_event(admin):
    before = Event.objects.count()
    with pytest.raises(ValidationError):
        save_user(actor=admin, user=admin, roles=["technician"])
    assert Event.objects.count() == before


def test_neither_a_password_nor_its_hash_enters_the_trail(admin, technician):
    changed = save_user(actor=admin, user=technician, password="another-long-phrase")
    trail = str(list(Event.objects.values()))
    assert history(technician)[0].action == "password changed"
    assert not any(secret in trail for secret in ("another-long-phrase", changed.password, technician.password))


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE audit_event SET actor = 'someone'",
        "DELETE FROM audit_event",
        "UPDATE audit_document SET name = 'other'",
        "DELETE FROM audit_document",
    ],
)
def test_the_database_itself_refuses_to_rewrite_history(lab, statement):
    store_document(name="a.txt", media_type="text/plain", content=b"abc")
    with pytest.raises(IntegrityError, match="keeps its records"), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)


def test_a_document_is_stored_with_its_digest(db):
    document = store_document(name="a.txt", media_type="text/plain", content=b"abc")
    # The one-block example of FIPS 180.
    assert document.sha256 == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"

from datetime import UTC, date, datetime

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from accounts import selectors, services
from accounts.errors import errors_under
from accounts.models import Token, User


def fields_refused(service, **values):
    with pytest.raises(ValidationError) as refused:
        service(**values)
    return set(refused.value.message_dict)


def test_a_lab_is_set_up_once_and_its_first_user_administers_it(admin, password):
    assert admin.roles == ["administrator"]
    with pytest.raises(PermissionDenied):
        services.set_up_lab(lab={"name": "B", "address": "B"}, username="b", name="B", password=password, roles=[])


def test_a_refused_set_up_leaves_no_user_behind(db, password):
    values = {"username": "a", "name": "A", "password": password, "roles": []}
    assert fields_refused(services.set_up_lab, lab={"name": "No address"}, **values) == {"address"}
    assert not User.objects.exists()


def test_only_an_administrator_changes_the_lab_and_its_users(qa, technician):
    with pytest.raises(PermissionDenied):
        services.save_lab(actor=qa, self_approval=True)
    with pytest.raises(PermissionDenied):
        services.save_user(actor=technician, user=technician, roles=["qa"])


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"roles": []}, "roles"),
        ({"roles": ["chief"]}, "roles"),
        ({"roles": [["qa"]]}, "roles"),
        ({"roles": ["customer", "qa"]}, "roles"),
        ({"roles": ["customer"]}, "customer"),
        ({"password": ""}, "password"),
        ({"password": "password123"}, "password"),
        ({"username": "admin"}, "username"),
        ({"username": "two words"}, "username"),
    ],
)
def test_a_bad_user_is_refused_at_the_field(admin, password, values, field):
    good = {"username": "second", "name": "Second Technician", "roles": ["technician"], "password": password}
    assert fields_refused(services.save_user, actor=admin, **{**good, **values}) == {field}


@pytest.mark.parametrize("values", [{"roles": ["qa"]}, {"is_active": False}])
def test_an_administrator_cannot_lock_themselves_out(admin, values):
    fields_refused(services.save_user, actor=admin, user=admin, **values)
    assert User.objects.get().has("administrator")


def test_a_user_who_may_not_sign_in_has_no_role(admin, technician):
    stopped = services.save_user(actor=admin, user=technician, is_active=False)
    with pytest.raises(PermissionDenied):
        services.save_customer(actor=stopped, name="New")


def test_changing_a_password_needs_the_current_one(technician, password):
    new = "another-long-phrase"
    assert fields_refused(services.change_password, actor=technician, current="wrong", password=new) == {"current"}
    assert services.change_password(actor=technician, current=password, password=new).check_password(new)


def test_a_token_is_personal_and_stored_only_as_a_hash(admin, technician):
    token = services.issue_token(actor=technician, user=technician)
    assert token not in str(list(Token.objects.values()))
    with pytest.raises(PermissionDenied):
        services.issue_token(actor=admin, user=technician)


def test_a_customer_sees_only_themselves_and_no_trail(technician, customer, customer_user, customer2):
    assert list(selectors.customers(customer_user)) == [customer]
    assert list(selectors.users(customer_user)) == [customer_user]
    assert not selectors.events(customer_user).exists()
    assert list(selectors.customers(technician)) == [customer, customer2]


def test_an_agreed_rule_carries_only_the_figures_that_it_uses(admin, customer):
    assert customer.agreed_rule() is None
    figures = {"guard_band": "0,80", "minimum_probability": "0.99"}
    saved = services.save_customer(actor=admin, customer=customer, decision_rule="guarded", **figures)
    assert saved.agreed_rule() == {"rule": "guarded", "r": "0.80"}


@pytest.mark.parametrize("values", [{"guard_band": "-1"}, {"guard_band": "wide"}, {"minimum_probability": "95"}])
def test_an_impossible_rule_is_refused(admin, values):
    assert fields_refused(services.save_customer, actor=admin, name="New", **values) == set(values)


def test_the_labs_day_follows_its_time_zone(admin, monkeypatch):
    lab = services.save_lab(actor=admin, time_zone="Pacific/Auckland")
    monkeypatch.setattr("django.utils.timezone.now", lambda: datetime(2026, 12, 31, 12, tzinfo=UTC))
    assert lab.today() == date(2027, 1, 1)


def test_a_parts_errors_are_named_from_its_whole():
    with pytest.raises(ValidationError) as refused, errors_under("ranges.1"):
        raise ValidationError({"unit": "Unknown.", "__all__": "Twice."})
    assert refused.value.message_dict == {"ranges.1.unit": ["Unknown."], "ranges.1": ["Twice."]}

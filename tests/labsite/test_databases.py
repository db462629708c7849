"""What must be the same on SQLite and on PostgreSQL. CI runs it on both."""

import json
import re

import pytest
from django.db.models import F

from labsite.models import StoredReply

AWKWARD = {"zeta": 1e22, "a": -0.0, "mid": {"long name": 1e-7, "b": 2.0}, "text": "µ\0"}


def test_json_comes_back_with_its_order_and_its_numbers(db):
    StoredReply.objects.create(user_id=1, key="one", headers=AWKWARD)
    StoredReply.objects.bulk_create([StoredReply(user_id=1, key=key, headers=AWKWARD) for key in ("two", "three")])
    StoredReply.objects.bulk_update(StoredReply.objects.filter(key="two"), ["headers"])
    assert {json.dumps(reply.headers) for reply in StoredReply.objects.all()} == {json.dumps(AWKWARD)}


def test_a_query_can_look_inside_json(db):
    for key, headers in {"one": {"a": {"b": 1}, "c": "x"}, "two": {"a": {"b": 2}}, "three": {}}.items():
        StoredReply.objects.create(user_id=1, key=key, headers=headers)
    keys = StoredReply.objects.order_by("id").values_list("key", flat=True)
    assert list(keys.filter(headers__a__b=2)) == ["two"]
    assert list(keys.filter(headers__has_key="c")) == list(keys.filter(headers__c="x")) == ["one"]
    assert list(keys.filter(headers={})) == ["three"]
    assert list(keys.annotate(a=F("headers__a")).values_list("a", flat=True)) == [{"b": 1}, {"b": 2}, None]
    assert StoredReply.objects.filter(headers__a__b__gt=1).update(status=1) == 1


@pytest.mark.parametrize(
    ("value", "said"),
    [
        ("mysql://lab:halibut@127.0.0.1/lab", "DATABASE_URL must"),
        ("postgresql://lab:halibut@127.0.0.1/lab?colour=red", "Check DATABASE_URL."),
    ],
)
def test_a_command_names_a_setting_that_cannot_be_right_without_its_value(unstarted_site, value, said):
    unstarted_site.environment["DATABASE_URL"] = value
    finished = unstarted_site.attempt("migrate", "--skip-checks")
    assert (finished.returncode, said in finished.stderr) == (1, True)
    assert not {"halibut", "Traceback"} & set(re.findall(r"\w+", finished.stderr))


def test_a_worker_does_not_start_on_a_database_that_is_not_migrated(unstarted_site):
    finished = unstarted_site.attempt("worker")
    assert (finished.returncode, "Run `etalon migrate` first" in finished.stderr) == (1, True)

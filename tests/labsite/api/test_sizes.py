"""Every list and mapping of every request has a limit, which is checked before any entry is."""

import pytest
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.plumbing import ResolvedComponent
from rest_framework import serializers

from labsite.api.fields import Strict
from labsite.api.sizes import ListOrMapping, limit_of

LISTS = serializers.ListField | serializers.ListSerializer | serializers.ManyRelatedField
SINGLE = tuple(
    getattr(serializers, f"{kind}Field")
    for kind in ("Char", "Integer", "Float", "Decimal", "Boolean", "Date", "DateTime", "File", "Related")
)


@pytest.fixture(scope="module")
def requests():
    generator = SchemaGenerator()
    generator.parse(None, public=True)
    components = generator.registry._components.values()
    named = [each.object for each in components if each.type == ResolvedComponent.SCHEMA and "Request" in each.name]
    return {type(form) for form in named if isinstance(form, serializers.Serializer)}


def collections(field, path=(), wrap=lambda value: value):
    """Each list or mapping below, with its path and a function that puts a value there in an otherwise empty body."""
    if isinstance(field, ListOrMapping):
        yield from collections(field.as_list, path, wrap)
        yield from collections(field.as_mapping, path, wrap)
    elif isinstance(field, serializers.Serializer):
        for name, part in field.fields.items():
            if not part.read_only:
                yield from collections(part, (*path, name), lambda value, name=name: wrap({name: value}))
    elif isinstance(field, LISTS):
        yield field, ".".join(path), wrap
        child = getattr(field, "child", None) or field.child_relation
        yield from collections(child, (*path, "0"), lambda value: wrap([value]))
    elif isinstance(field, serializers.DictField):
        yield field, ".".join(path), wrap
        is_any_json = type(field.child) is type(serializers.DictField.child)
        if not is_any_json:
            yield from collections(field.child, (*path, "a"), lambda value: wrap({"a": value}))
    else:
        assert isinstance(field, SINGLE) or type(field) is serializers.ChoiceField, f"{path} may hold a list"


def test_every_list_in_a_request_has_a_limit(requests):
    assert len(requests) > 50
    assert [form for form in requests if not issubclass(form, Strict)] == []
    found = {f"{form.__name__}.{path}": field for form in requests for field, path, _wrap in collections(form())}
    assert sorted(name for name, field in found.items() if not limit_of(field)) == [], "give each a max_length"


def test_one_entry_too_many_is_refused_by_its_count_alone(requests):
    """The test has no database, and the entries and the rest of each body are wrong too."""
    for form in requests:
        for field, path, wrap in collections(form()):
            most = limit_of(field)
            entries = [{}] * (most + 1) if isinstance(field, LISTS) else {str(key): {} for key in range(most + 1)}
            sent = form(data=wrap(entries))
            assert not sent.is_valid()
            assert sent.errors == {path: [f"This can have at most {most} entries, and has {most + 1}."]}


def test_fifty_thousand_instruments_are_refused_without_looking_for_one(api, technician, django_assert_max_num_queries):
    client = api(technician)
    with django_assert_max_num_queries(5):
        refusal = client.post("/api/v1/sessions/start/", {"instruments": list(range(1, 50_001))})
    assert (refusal.status_code, refusal.json()["field"]) == (422, "instruments")
    assert refusal.json()["detail"] == "This can have at most 50 entries, and has 50000."


def test_a_list_may_be_as_long_as_its_limit(api, qa):
    ranges = [{"name": f"R{n}", "unit": "V", "low": "0", "high": "1", "resolution": "0.1"} for n in range(200)]
    made = api(qa).post(
        "/api/v1/instrument-types/", {"maker": "Example", "model": "M", "description": "D", "ranges": ranges}
    )
    assert made.status_code == 201, made.text


def test_a_mapping_inside_a_procedures_definition_is_limited_too(api, qa):
    refusal = api(qa).post("/api/v1/procedures/", {"definition": {"environment": dict.fromkeys(range(201))}}).json()
    assert (refusal["field"], "at most 200 entries" in refusal["detail"]) == ("definition.environment", True)

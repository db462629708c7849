import re
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calibration.models import Procedure, ScopeLine
from calibration.procedures.definition import FIELDS_BY_SOURCE, Definition, Input
from calibration.procedures.files import shipped
from calibration.services.procedures import approve_procedure, new_version, save_draft
from labsite.pages.procedures.input_form import InputForm
from tests.labsite.pages.html_forms import as_filled, error_at, send

CONDITION, CONSTANT = {"source": "condition"}, {"source": "constant"}
# With the shipped procedures, this gives every field of a definition a value that is not its default.
UNUSUAL = {
    "code": "unusual",
    "title": "Every field",
    "method": "First line.\nSecond line.",
    "unit": "°C",
    "result_unit": "mK",
    "model": "x - y - ref + dx\n+ a + b + c + d + e + spec + again + room - t0",
    "indication": "x",
    "inputs": [
        {"name": "x", "source": "readings", "paired_with": "y"},
        {"name": "y", "source": "readings"},
        {"name": "again", "source": "readings", "difference": True, "type_a": "if_repeated"}
        | {"pooled_sd": "0.010", "dof": "9"},
        {"name": "ref", "source": "standard", "role": "probe", "gives": "correction", "at": "y"},
        {"name": "spec", "source": "standard", "role": "probe", "gives": "mpe"}
        | {"distribution": "trapezoidal", "beta": "0.5"},
        {"name": "dx", "source": "resolution", "role": "probe", "at": "y", "whole_interval": True},
        {"name": "a", **CONDITION, "per": "point", "difference": True, "U": "0.2", "k": "2.1", "dof": "12"},
        {"name": "b", **CONDITION, "entered_as": "half_width", "value": "0.1", "difference": True, "default": "0.30"},
        {"name": "room", **CONDITION, "ambient": "temperature", "half_width": "1", "distribution": "arcsine"},
        {"name": "t0", **CONSTANT, "value": "20"},
        {"name": "c", **CONSTANT, "u": "1e-4*abs(nominal)", "shared": True},
        {"name": "d", **CONSTANT, "half_width": "0.1", "distribution": "rectangular"},
        {"name": "e", **CONSTANT, "u": "0.1"},
    ],
    "correlations": [{"a": "c", "b": "e", "r": "-0.50"}],
    "coverage": {"p": "0.99", "method": "student"},
    "points": ["-10.0", "2.5", "50 %"],
    "falling": True,
    "repeats": 7,
    "environment": {"humidity": {"high": "70"}, "pressure": {"low": "860", "high": "1060"}},
    "checks": ["Seal intact; no dents", "Display, complete"],
    "decision": {"rule": "guarded", "r": "0.5", "q": "4", "fixed": True},
    "curve": {"degree": 0, "method": "gls"},
}
DEFINITIONS = [
    *(definition.as_json() for definition in shipped()),
    UNUSUAL,
    {**UNUSUAL, "decision": {"rule": "probability", "minimum": "0.98"}},
]


@pytest.fixture(autouse=True)
def _signed_in(client, qa):
    client.force_login(qa)


@pytest.fixture
def direct():
    return Procedure.objects.get(code="direct")


@pytest.fixture
def draft(qa, direct):
    return new_version(actor=qa, procedure=direct)


def try_out(client, draft, changes=()):
    typed = {**as_filled(client.get(f"/procedures/{draft.pk}/edit/")), **dict(changes)}
    return client.post("/procedures/trial/", typed)


def upload(client, content):
    return client.post("/procedures/import/", {"file": SimpleUploadedFile("procedure.yaml", content)})


@pytest.mark.parametrize("definition", DEFINITIONS, ids=lambda definition: definition["code"])
def test_opening_a_procedure_and_saving_it_unchanged_loses_nothing(client, qa, definition):
    draft = save_draft(actor=qa, definition=definition)
    response = send(client, f"/procedures/{draft.pk}/edit/")
    assert response.status_code == 302, response.context["faults"]
    assert Procedure.objects.get(pk=draft.pk).definition == draft.definition
    assert "Combined" in client.get(response.url).text
    assert "Combined" in try_out(client, draft).text


def test_those_procedures_use_every_field_there_is():
    inputs = [input for definition in DEFINITIONS for input in definition["inputs"]]
    assert {name for definition in DEFINITIONS for name in definition} == set(Definition.model_fields)
    assert {name for input in inputs for name in input} == set(Input.model_fields)


@pytest.mark.parametrize("source", FIELDS_BY_SOURCE)
def test_what_was_typed_for_another_source_is_left_out(source):
    typed = dict.fromkeys(InputForm.base_fields, "1") | {"source": source, "type_a": "scatter", "gives": "drift"}
    typed |= {"ambient": "pressure", "per": "point", "entered_as": "value", "spread": "half_width"}
    form = InputForm({**typed, "distribution": "trapezoidal"})
    assert form.is_valid()
    assert (
        {"name", "source"} < set(form.as_definition()) <= {"name", "title", "source", "unit", *FIELDS_BY_SOURCE[source]}
    )


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"inputs-3-unit": "furlong"}, "inputs-3-unit", "not a known unit"),
        ({"inputs-2-role": ""}, "inputs-2-role", "role"),
        ({"model": "x + dx - ref*drift"}, "model", "ref*drift"),
        ({"points": "1; ten"}, "points", "Entry 2"),
        ({"coverage": "k"}, "coverage.k", "Fill this in"),
        ({"environment.temperature.high": "5"}, "environment.temperature.high", "below"),
        ({"repeats": "0"}, "repeats", "at least 1"),
        ({"code": "calliper"}, "code", "A procedure has this code"),
        ({"code": "My Code"}, "code", "small letters"),
    ],
)
def test_a_fault_is_shown_at_its_field_with_everything_typed(client, draft, changes, field, words):
    url = f"/procedures/{draft.pk}/edit/"
    typed = as_filled(client.get(url)) | changes
    response = client.post(url, typed)
    assert words in error_at(response, field)
    assert {**as_filled(response), "csrfmiddlewaretoken": "", "form_key": ""} == {
        **typed,
        "csrfmiddlewaretoken": "",
        "form_key": "",
    }
    assert Procedure.objects.get(pk=draft.pk).definition == draft.definition


def test_points_are_told_apart_from_decimal_commas(client, draft):
    send(client, f"/procedures/{draft.pk}/edit/", {"points": "2,5; 5, 10\r\n50%"})
    assert Procedure.objects.get(pk=draft.pk).parsed.points == ["2.5", "5", "10", "50 %"]


def test_the_trial_takes_typed_figures_and_needs_no_title(client, draft):
    tried = try_out(client, draft, {"title": "", "trial-nominal": "20", "trial-x": "20,5"}).context["trial"]
    assert float(tried["result"]["deviation"]) == 0.5
    assert "is not a number" in try_out(client, draft, {"trial-x": "much"}).text


def test_approving_a_new_version_retires_the_old_one_and_the_two_can_be_compared(client, direct):
    editor = client.post(f"/procedures/{direct.pk}/new-version/").url
    page = send(client, editor, {"repeats": "5"}).url
    client.post(f"{page}approve/", as_filled(client.get(page)))
    assert [version.state for version in Procedure.objects.filter(code="direct")] == ["approved", "retired"]
    assert "<ins>repeats: 5</ins>" in client.get(f"{page}compare/").text
    assert client.get(editor).url == page


def test_a_draft_that_changed_after_it_was_read_is_not_approved(client, draft):
    page = f"/procedures/{draft.pk}/"
    read = as_filled(client.get(page))
    send(client, f"{page}edit/", {"repeats": "1"})
    assert "changed after you opened it" in client.post(f"{page}approve/", read, follow=True).text
    assert Procedure.objects.get(pk=draft.pk).state == "draft"


def test_edits_to_a_draft_that_was_approved_meanwhile_become_the_next_draft(client, qa, draft):
    url = f"/procedures/{draft.pk}/edit/"
    typed = as_filled(client.get(url)) | {"repeats": "9"}
    approve_procedure(actor=qa, procedure=draft)
    client.post(url, typed)
    versions = Procedure.objects.filter(code="direct")
    assert [(one.state, one.parsed.repeats) for one in versions] == [("draft", 9), ("approved", 3), ("retired", 3)]


def test_a_copy_is_a_procedure_of_its_own(client, direct):
    send(client, f"/procedures/{direct.pk}/copy/")
    copy = Procedure.objects.get(code="direct-copy")
    assert (copy.version, copy.state) == (1, "draft")
    assert copy.definition == {**direct.definition, "code": "direct-copy"}


def test_a_draft_is_discarded_and_an_approved_version_only_retired(client, direct, draft):
    client.post(f"/procedures/{draft.pk}/discard/")
    assert "cannot be done" in client.post(f"/procedures/{direct.pk}/discard/", follow=True).text
    send(client, f"/procedures/{direct.pk}/retire/", {"reason": "No longer offered."})
    assert Procedure.objects.get(code="direct").state == "retired"
    assert list(client.get("/procedures/?show=retired").context["page"]) == [direct]


def test_an_exported_file_imports_as_the_next_version(client, direct):
    upload(client, client.get(f"/procedures/{direct.pk}/export/").content)
    assert Procedure.objects.get(code="direct", version=2).definition == direct.definition


def test_a_faulty_file_is_refused_whole_with_the_field_named(client, direct):
    content = client.get(f"/procedures/{direct.pk}/export/").content.replace(b"source: resolution", b"source: guess")
    assert "inputs.1.source" in error_at(upload(client, content), "file")
    assert "not a procedure file" in error_at(upload(client, b"\x89PNG\x00"), "file")
    assert Procedure.objects.filter(code="direct").count() == 1


def test_the_manuals_example_can_be_imported(client):
    manual = (Path(__file__).parents[3] / "docs" / "procedures.md").read_text()
    upload(client, re.search(r"```yaml\n(.*?)```", manual, re.DOTALL)[1].encode())
    assert Procedure.objects.get(code="torque-wrench").parsed.model == "x + dx - m*g*l"


def test_a_scope_line_is_added_changed_and_removed(client):
    typed = {"name": "Gauge blocks", "low": "0,5", "high": "100", "unit": "mm", "capability_unit": "um"}
    assert error_at(send(client, "/scope/new/", {**typed, "capability": "0.05 + L"}), "capability")
    send(client, "/scope/new/", {**typed, "capability": "0.05 + 0.0005*x", "procedure": "gauge-block"})
    line = ScopeLine.objects.get()
    send(client, f"/scope/{line.pk}/", {"high": "125", "reason": "Extended."})
    assert ScopeLine.objects.get().facts() == line.facts() | {"high": "125"}
    assert "0.05 + 0.0005*x</code> µm" in client.get("/scope/").text
    client.post(f"/scope/{line.pk}/remove/")
    assert not ScopeLine.objects.exists()

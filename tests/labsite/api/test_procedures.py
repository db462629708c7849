import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

DEFINITION = {
    "code": "ours",
    "title": "Our comparison",
    "model": "x - ref - wear",
    "indication": "x",
    "inputs": [
        {"name": "x", "source": "readings"},
        {"name": "ref", "source": "standard", "role": "standard"},
        {"name": "wear", "source": "constant", "U": 0.004, "k": 2},
    ],
    "decision": {"rule": "simple"},
}


@pytest.fixture
def route(as_qa):
    return f"procedures/{as_qa('post', 'procedures/', {'definition': DEFINITION})['id']}/"


def test_a_draft_is_edited_and_approved_and_then_only_replaced(as_qa, route):
    edited = {"definition": {**DEFINITION, "repeats": 5}}
    as_qa("patch", route, edited)
    assert as_qa("post", f"{route}approve/")["approved_by"] == "QA Manager"
    as_qa("patch", route, edited, 409)
    as_qa("delete", route, status=409)

    second = as_qa("post", f"{route}new-version/")
    as_qa("patch", f"procedures/{second['id']}/", {"definition": {**DEFINITION, "repeats": 7}})
    assert {"-repeats: 5", "+repeats: 7"} <= set(as_qa("get", f"{route}compare/{second['id']}/")["lines"])
    as_qa("post", f"procedures/{second['id']}/approve/")
    versions = as_qa("get", "procedures/", {"code": "ours"})["results"]
    assert [(each["version"], each["state"]) for each in versions] == [(1, "retired"), (2, "approved")]
    assert as_qa("post", f"procedures/{second['id']}/retire/", {"reason": "Not offered"})["state"] == "retired"


def test_an_exported_file_imports_as_the_same_definition(as_qa, route):
    definition, exported = as_qa("get", route)["definition"], as_qa("get", f"{route}export/")
    as_qa("delete", route)
    imported = as_qa("post", "procedures/import/", {"file": SimpleUploadedFile("a.yaml", exported)}, format="multipart")
    assert imported["definition"] == definition
    broken = {"file": SimpleUploadedFile("a.yaml", b"code: [")}
    assert as_qa("post", "procedures/import/", broken, 422, format="multipart")["field"] == "file"


@pytest.mark.parametrize("place", ["procedures/", "procedures/trial/"])
def test_a_fault_in_a_definition_is_named_by_its_path(as_qa, place):
    inputs = [*DEFINITION["inputs"][:2], {**DEFINITION["inputs"][2], "unit": "ell"}]
    refused = as_qa("post", place, {"definition": {**DEFINITION, "inputs": inputs}}, 422)
    assert refused["field"] == "definition.inputs.2.unit"


def test_a_trial_gives_a_budget_for_chosen_figures(as_technician, route):
    trial = as_technician("post", f"{route}trial/", {"values": {"nominal": 20, "x": "20.5"}})
    assert float(trial["deviation"]) == 0.5
    assert [row["u"] for row in trial["budget"]["rows"] if row["name"] == "wear"] == ["0.00200"]
    assert as_technician("post", f"{route}trial/", {"values": {"y": 1}}, 422)["field"] == "values.y"


def test_only_a_qa_manager_writes_procedures_and_scope(as_technician, caller, customer_user, route):
    as_technician("post", f"{route}approve/", status=403)
    as_technician("post", "scope-lines/", {"name": "L", "unit": "mm", "low": 0, "high": 1, "capability": 1}, 403)
    caller(customer_user)("get", f"{route}export/", status=404)
    caller(customer_user)("post", "procedures/trial/", {"definition": DEFINITION}, 403)


def test_a_scope_line_is_a_floor_under_u_until_it_is_removed(as_qa, draft):
    def reported():
        return as_qa("get", f"sessions/{draft['id']}/results/")["sections"][0]["points"][0]["U"]

    line = as_qa("post", "scope-lines/", {"name": "Callipers", "unit": "mm", "low": 0, "high": 150, "capability": 0.03})
    assert reported() == "0.030"
    as_qa("delete", f"scope-lines/{line['id']}/")
    assert reported() == "0.022"

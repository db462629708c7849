import re
from difflib import unified_diff
from pathlib import Path

import jsonschema
import pytest
from django.core.management import call_command

import metrology
from labsite.api.documentation import description

PUBLISHED = Path(__file__).parents[3] / "docs/openapi.yaml"
BUDGET = {
    "model": "a - b",
    "inputs": [{"name": "a", "value": 5, "u": 0.3}, {"name": "b", "value": "1.0", "U": 0.8, "k": 2}],
    "coverage": {"k": 2},
}


def check(value, name):
    jsonschema.validate(value, {"$ref": f"#/components/schemas/{name}", "components": description()["components"]})


def test_the_description_is_valid_made_without_a_warning_and_as_published(tmp_path):
    call_command("spectacular", validate=True, fail_on_warn=True, file=str(tmp_path / "openapi.yaml"))
    made, published = (tmp_path / "openapi.yaml").read_text(), PUBLISHED.read_text()
    assert made.startswith("openapi: 3.1")
    if changes := list(unified_diff(published.splitlines(), made.splitlines(), "published", "now", lineterm="")):
        advice = "The API has changed. If that is intended, run: etalon spectacular --file docs/openapi.yaml"
        pytest.fail("\n".join([advice, *changes[:60]]), pytrace=False)


def test_every_reference_in_it_leads_somewhere(client):
    served = client.get("/api/schema/")
    referred = set(re.findall(r'"\$ref": "#/components/schemas/([^"]+)"', served.text))
    assert len(referred) > 50
    assert referred <= set(served.json()["components"]["schemas"])


@pytest.mark.parametrize("kind", metrology.KINDS)
def test_every_calculation_has_a_route_that_names_its_fields(api, customer_user, kind):
    operation = description()["paths"][f"/api/v1/compute/{kind}/"]["post"]
    request, answer = (
        description()["components"]["schemas"][part["content"]["application/json"]["schema"]["$ref"].split("/")[-1]]
        for part in (operation["requestBody"], operation["responses"]["200"])
    )
    assert "warnings" in answer["properties"]
    refused = api(customer_user).post(f"/api/v1/compute/{kind}/", {})
    assert refused.status_code == 422
    assert refused.json()["field"] in request["properties"]


def test_a_budget_and_a_refusal_are_as_described(api, technician):
    answer = api(technician).post("/api/v1/compute/budget/", BUDGET, HTTP_IDEMPOTENCY_KEY="k").json()
    assert [answer[name] for name in ("value", "u", "U")] == pytest.approx([4, 0.5, 1])
    check(BUDGET, "BudgetRequest")
    check(answer, "BudgetAnswer")
    check(api(technician).post("/api/v1/compute/budget/", {**BUDGET, "model": "a - c"}).json(), "Problem")
    with pytest.raises(jsonschema.ValidationError):
        check({**BUDGET, "inputs": [{"name": "a", "half": 1}]}, "BudgetRequest")

import json
import re
from pathlib import Path

import pytest
from pydantic import TypeAdapter

from metrology import KINDS, compute
from metrology.kinds import calculation

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "calculations.md").read_text(encoding="utf-8")


def section(kind):
    return PAGE.split(f"\n## {kind}\n")[1].split("\n## ")[0]


def block(language, text):
    return text.split(f"```{language}\n")[1].split("```")[0]


@pytest.mark.parametrize("kind", KINDS)
def test_each_kinds_example_is_answered_without_a_warning(kind):
    assert compute(kind, json.loads(block("json", section(kind))))["warnings"] == []


@pytest.mark.parametrize("kind", KINDS)
def test_every_field_of_request_and_answer_is_in_the_manual(kind):
    schemas = [TypeAdapter(form).json_schema() for form in (calculation(kind).Request, calculation(kind).Answer)]
    parts = [part for schema in schemas for part in (schema, *schema.get("$defs", {}).values())]
    fields = {field for part in parts for field in part.get("properties", {})}
    assert fields - set(re.findall(r"`(\w+)`", section(kind))) == {"warnings", "code", "detail"}


def test_the_table_of_rounded_results_is_what_rounding_gives():
    page = (DOCS / "methods/reporting.md").read_text(encoding="utf-8").replace("−", "-")
    rows = [[cell.strip() for cell in line.split("|")[1:5]] for line in page.splitlines() if "±" in line]
    assert rows
    for value, U, option, reported in rows:
        options = {"floor": option.split()[1]} if "floor" in option else {"mode": option or "nearest"}
        answer = compute("rounding", {"value": float(value), "U": float(U), **options})
        assert f"{answer['value']} ± {answer['U']}" == reported

import json

import pytest
from pydantic import TypeAdapter

import metrology
from metrology.budget import Answer

ANSWER = TypeAdapter(Answer)


@pytest.fixture(scope="session")
def budget():
    """budget("a + b", {"a": {...}, "b": {...}}, **options), with the answer held to its declared form."""

    def compute(model, inputs, **options):
        listed = [{"name": name, **stated} for name, stated in inputs.items()]
        answer = metrology.compute("budget", {"model": model, "inputs": listed, **options})
        assert ANSWER.validate_json(json.dumps(answer, allow_nan=False), strict=True) == answer
        return answer

    return compute

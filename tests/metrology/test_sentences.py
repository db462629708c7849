import ast
from pathlib import Path

import pytest

from metrology.sentences import capitalised

ROOT = Path(__file__).parents[2]
SYMBOLS = {"half_width", "k", "n", "wtls", "x", "χ²"}
# Parts of a message, which never stand first.
# These stand under a column in the mapping step, and never alone.
REASONS_FOR_A_ROLE = {"by", "column", "left", "not"}
FRAGMENTS = {"none"}


@pytest.mark.parametrize(
    "detail",
    [
        "dx is not in the model",
        "k = 2 covers well under 95 %",
        "a and b are paired",
        "mV (voltage) cannot be converted",
    ],
)
def test_a_symbol_keeps_its_case(detail):
    assert capitalised(detail) == detail


def test_every_message_that_opens_with_a_word_gets_its_capital():
    folders = ("metrology", "calibration/evaluation", "calibration/procedures", "instruments/importing")
    calls = (
        node
        for folder in folders
        for path in (ROOT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "_"
    )
    texts = [call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant)]
    left = {text.split()[0] for text in texts if " " in text and capitalised(text)[0].islower()}
    assert left - FRAGMENTS - REASONS_FOR_A_ROLE == SYMBOLS

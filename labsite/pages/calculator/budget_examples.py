"""Fills the calculator: with an example, or with a request that was saved as JSON."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from pydantic import ValidationError

from labsite.json_text import read_json
from labsite.pages.calculator.budget_forms import MOST_CORRELATIONS, MOST_INPUTS, TRIALS, Sheet, Typed
from labsite.pages.calculator.budget_request import SIZES
from metrology import Refusal, budget, rounding
from metrology.kinds import refusal_from
from metrology.validation import EXAMPLES

OFFERED = {
    "gum-h1": gettext_lazy("End gauge (GUM H.1)"),
    "gum-h2-r": gettext_lazy("Correlations (GUM H.2)"),
    "jcgm101-9-3-mass": gettext_lazy("Mass (JCGM 101 9.3)"),
    "ea402-s4-gauge-block-second-order": gettext_lazy("Gauge block (EA S4)"),
    "ea402-s10-calliper-dominant": gettext_lazy("Calliper (EA S10)"),
    "torque": gettext_lazy("Torque, with units"),
}
PUBLISHED = {example.key: example for example in EXAMPLES if example.key in OFFERED}


def example_sheet(key: str) -> Sheet | None:
    if key in PUBLISHED:
        return _sheet_of(PUBLISHED[key].request, PUBLISHED[key].unit)
    if key != "torque":
        return None
    inputs = [
        {"name": "x", "given": "readings", "readings": "49.2 49.3 49.1 49.3 49.2", "unit": "N·m"},
        {"name": "dx", "given": "resolution", "value": "0", "size": "0.1", "unit": "N·m"},
        {"name": "m", "given": "U", "value": "10000.0", "size": "1.5", "unit": "g"},
        {"name": "g", "given": "rectangular", "value": "9.8123", "size": "0.0005", "unit": "m/s²"},
        {"name": "l", "given": "U", "value": "500.02", "size": "0.25", "unit": "mm"},
    ]
    return Sheet.of({"model": "x + dx - m*g*l", "unit": "N·m", "trials": "1000000"}, inputs, [])


def opened_sheet(document: str) -> Sheet:
    """Raises `Refusal` for what is no request, or one that the page cannot hold without changing it."""
    request: Any = read_json(document.encode())
    try:
        parsed = budget.Request.model_validate(request)
    except ValidationError as error:
        raise refusal_from(error) from None
    if len(parsed.inputs) > MOST_INPUTS or len(parsed.correlations or []) > MOST_CORRELATIONS:
        detail = _("this page holds %(inputs)d inputs and %(correlations)d correlations; the API takes more")
        raise Refusal("inputs", detail % {"inputs": MOST_INPUTS, "correlations": MOST_CORRELATIONS})
    if parsed.monte_carlo and str(parsed.monte_carlo.trials) not in dict(TRIALS):
        raise Refusal("monte_carlo.trials", _("this page runs 100000, 1000000 or 10000000 trials"))
    for place, entry in enumerate(request["inputs"]):
        numbers = [*(entry.get("readings") or []), *(sent for field, sent in entry.items() if field != "readings")]
        if any(isinstance(number, list) for number in numbers):
            raise Refusal(f"inputs.{place}", _("this page takes one point; the API takes many"))
        if entry.get("distribution") == "t" and entry.get("U") is not None:
            raise Refusal(f"inputs.{place}", _("on this page a t distribution is given by u"))
    return _sheet_of(request)


def _sheet_of(request: dict[str, Any], unit: str = "") -> Sheet:
    coverage = _texts(request.get("coverage") or {})
    fields = {"model": request["model"], "unit": unit, **coverage}
    if "k" in coverage:
        fields["method"] = "fixed"
    if "p" in coverage:
        fields["p"] = rounding.plain(Decimal(coverage["p"]).scaleb(2))
    if request.get("monte_carlo") is not None:
        simulation = budget.Request.model_validate(request).monte_carlo
        fields |= _texts(simulation.model_dump() if simulation else {})
    fields["second_order"] = "on" if request.get("second_order") else ""
    fields["paired"] = "; ".join(map(", ".join, request.get("paired") or []))
    return Sheet.of(fields, [*map(_row, request["inputs"])], [*map(_texts, request.get("correlations") or [])])


def _row(entry: dict[str, Any]) -> Typed:
    row = _texts(entry)
    if "readings" in row:
        return row | {"given": "readings", "readings": " ".join(map(str, entry["readings"]))}
    size = next(size for size in SIZES if size in row)
    shape = row.get("verified") or row.get("distribution", "normal")
    return row | {"given": size if shape == "normal" else shape, "size": row[size]}


def _texts(fields: dict[str, Any]) -> Typed:
    return {name: str(sent) for name, sent in fields.items() if sent is not None}

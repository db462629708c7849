"""The budget calculator. It stores nothing: each request carries the whole page."""

import json
from contextlib import suppress

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django_htmx.http import reswap

from accounts.access import EVERYONE
from accounts.selectors import the_lab
from labsite.pages.calculator.budget_examples import OFFERED, PUBLISHED, example_sheet, opened_sheet
from labsite.pages.calculator.budget_forms import MOST_CORRELATIONS, MOST_INPUTS, Sheet, Typed
from labsite.pages.calculator.budget_request import calculate
from labsite.pages.calculator.budget_result import presented
from labsite.pages.calculator.tabs import TABS
from labsite.pages.guards import Request, allowed
from metrology import Refusal
from metrology.expression import Name, Node, children, parse
from metrology.units import UNITS


@allowed(EVERYONE)
def budget(request: Request) -> HttpResponse:
    example = request.GET.get("example")
    if request.method == "POST":
        sheet, ready = _after(request.POST.get("action", "calculate"), Sheet.posted(request.POST))
    elif example is None:
        sheet, ready = Sheet.of({"rounding": "up" if the_lab().round_up else "nearest"}, [{}, {}], []), False
    elif loaded := example_sheet(example):
        sheet, ready = loaded, True
    else:
        raise Http404
    calculated = calculate(sheet) if ready else None
    faults = [form[name] for form in sheet.forms for name in form.errors if name in form.fields]
    if faults:
        faults[0].field.widget.attrs["autofocus"] = True
    context = {
        "title": _("Calculator"),
        "tabs": TABS,
        "sheet": sheet,
        "form": sheet.budget,
        "examples": OFFERED,
        "example": PUBLISHED.get(example or "") if request.method == "GET" else None,
        "units": UNITS,
        "most_inputs": MOST_INPUTS,
        "most_correlations": MOST_CORRELATIONS,
        "result": calculated and presented(sheet, *calculated),
        "document": calculated and json.dumps(calculated[0], indent=2, ensure_ascii=False),
    }
    if not request.htmx:
        return render(request, "calculator/page.html", context)
    response = render(request, "calculator/sheet.html", context)
    return reswap(response, "outerHTML show:#result:top") if calculated else response  # type: ignore[arg-type]


def _after(action: str, sheet: Sheet) -> tuple[Sheet, bool]:
    """The sheet once a button has acted on it, and whether to calculate."""
    fields, inputs, correlations = sheet.typed()
    match action.split("-"):
        case ["open"]:
            try:
                return opened_sheet(fields["document"]), True
            except Refusal as refusal:
                sheet.budget.add_error("document", str(refusal))
                return sheet, False
        case ["add", "input"]:
            sheet = Sheet.of(fields, [*inputs, {}], correlations)
            sheet.inputs[-1].fields["name"].widget.attrs["autofocus"] = True
            return sheet, False
        case ["add", "correlation"]:
            sheet = Sheet.of(fields, inputs, [*correlations, {"r": ""}])
            sheet.correlations[-1].fields["a"].widget.attrs["autofocus"] = True
            return sheet, False
        case ["remove", prefix]:
            inputs = [row.typed() for row in sheet.inputs if row.prefix != prefix]
            return Sheet.of(fields, inputs, [row.typed() for row in sheet.correlations if row.prefix != prefix]), False
    return Sheet.of(fields, _with_every_name(fields["model"], inputs), correlations), action == "calculate"


def _with_every_name(model: str, inputs: list[Typed]) -> list[Typed]:
    """Each name in the model that has no row takes an empty one, or a new one."""
    missing: list[str] = []
    with suppress(Refusal):
        named = {row["name"].strip() for row in inputs}
        missing = [name for name in dict.fromkeys(_names(parse(model))) if name not in named]
    rows = [
        row | {"name": missing.pop(0)} if missing and not any(map(row.get, ("name", "value", "readings"))) else row
        for row in inputs
    ]
    return rows + [{"name": name} for name in missing]


def _names(node: Node) -> list[str]:
    return [node.name] if isinstance(node, Name) else [name for child in children(node) for name in _names(child)]

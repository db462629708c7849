"""A model must give indication minus reference, or a material measure's value minus nominal."""

import pytest
from django.core.exceptions import ValidationError

from calibration.evaluation.sign import sign_fault
from calibration.procedures.files import read_definition, shipped
from calibration.services.procedures import approve_procedure, save_draft
from tests.labsite.pages.html_forms import as_filled

SHIPPED = {definition.code: definition.as_json() for definition in shipped()}
X = {"name": "x", "source": "readings"}


def standard(name, **more):
    return {"name": name, "source": "standard", "role": name, **more}


def condition(name, unit, **more):
    return {"name": name, "source": "condition", "unit": unit, **more}


def constant(name, value, unit):
    return {"name": name, "source": "constant", "value": value, "unit": unit}


def own(unit, model, *inputs, indication="x"):
    return SHIPPED["direct"] | {"unit": unit, "model": model, "indication": indication, "inputs": list(inputs)}


LEVER = (condition("load", "kg"), standard("m", at="load", unit="kg"), condition("g", "m/s²"), condition("l", "mm"))


def fault_of(definition):
    return sign_fault(read_definition(definition).as_json())


@pytest.mark.parametrize("code", SHIPPED)
def test_a_shipped_model_passes_and_its_negative_does_not(code):
    assert fault_of(SHIPPED[code]) == ""
    assert "reversed" in fault_of(SHIPPED[code] | {"model": f"-({SHIPPED[code]['model']})"})


@pytest.mark.parametrize(
    "definition",
    [
        own("N·m", "x - m*g*l", X, *LEVER),
        own("V", "x - ref", X | {"unit": "mV"}, standard("ref", unit="kV")) | {"result_unit": "µV"},
        own("°F", "x - ref", X | {"unit": "°C"}, standard("ref", unit="K")),
        own("V", "10*x - ref", X, standard("ref"), indication="10*x"),
        own("V", "x*1.003 - ref", X, standard("ref")),
        own("N", "x*g/g0 - ref", X, standard("ref"), condition("g", "m/s²"), constant("g0", "9.80665", "m/s²")),
        own("Hz", "x - 1/T", X, condition("set", "s"), standard("T", at="set", unit="s")),
        own("g", "x - (gross - tare)", X, condition("t", "g"), standard("gross"), standard("tare", at="t")),
        own("mm", "e - c", X | {"name": "e"}, standard("c", gives="correction"), indication="nominal + e"),
        own("mm", "-(x + c)", X, standard("c", gives="correction"), indication="nominal"),
        SHIPPED["direct"] | {"model": "x - dx - ref + drift"},
    ],
    ids=lambda definition: definition["model"],
)
def test_factors_conversions_and_small_terms_of_either_sign_pass(definition):
    assert fault_of(definition) == ""


@pytest.mark.parametrize(
    ("definition", "advice"),
    [
        (SHIPPED["direct"] | {"model": "x + dx + ref + drift"}, "rises with ref"),
        (SHIPPED["simultaneous"] | {"model": "x + dx - (r + dr - correction + drift) - gradient"}, "with correction"),
        (SHIPPED["direct"] | {"model": "10*x + dx - ref - drift"}, "by 10 times as much"),
        (SHIPPED["direct"] | {"indication": "nominal"}, "what the instrument showed"),
        (SHIPPED["direct"] | {"indication": "nominal", "model": "ref + drift - x + dx"}, "rises with ref"),
        (own("N·m", "x + m*g*l", X, *LEVER), "rises with m"),
        (own("N·m", "m*g*l - x", X, *LEVER), "falls as x rises"),
    ],
    ids=lambda each: each["model"] if isinstance(each, dict) else "",
)
def test_other_contradictions_are_named(definition, advice):
    assert advice in fault_of(definition)


def test_a_reversed_model_can_be_kept_as_a_draft_but_not_approved(bench):
    draft = save_draft(actor=bench.qa, definition=SHIPPED["direct"] | {"model": "ref + drift - x + dx"})
    with pytest.raises(ValidationError, match="write it like x - ref"):
        approve_procedure(actor=bench.qa, procedure=draft)
    assert bench.procedure("direct").version == 1


def test_the_drafts_page_says_so_before_and_after_approve_is_pressed(client, bench):
    draft = save_draft(actor=bench.qa, definition=SHIPPED["direct"] | {"model": "ref + drift - x + dx"})
    client.force_login(bench.qa)
    page = client.get(f"/procedures/{draft.pk}/")
    assert page.text.count("sign is reversed") == 1
    answer = client.post(f"/procedures/{draft.pk}/approve/", as_filled(page), follow=True)
    assert answer.text.count("sign is reversed") == 2


@pytest.mark.parametrize("model", ["abs(x + dx - ref - drift)", "-abs(x + dx - ref - drift)"])
def test_a_model_that_loses_its_sign_is_at_fault(model):
    assert "loses its sign" in fault_of(SHIPPED["direct"] | {"model": model})

"""Findings about what a section's figures were taken from: its model, its limits, and the ranges that were picked."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from calibration.evaluation.setting import Json
from calibration.evaluation.sign import sign_fault
from calibration.findings.finding import Finding, about
from calibration.models import Section
from calibration.procedures.definition import Input, stored_definition
from calibration.questions import questions
from instruments import bare_numbers
from instruments.choosing import Chooser
from instruments.place import Place
from instruments.specification import covers, signed_rate
from metrology.units import convertible


def of_the_figures(section: Section) -> Iterator[Finding]:
    if fault := wrong_model(section.basis):
        yield about(section, "wrong_model", fault)
    if doubts := doubtful_limits(section.basis):
        yield about(section, bare_numbers.CODE, " ".join(doubts))
    picked = [(each.title, each.used(section.result)) for each in questions(section.result) if each.is_picked]
    if picked:
        named = " ".join(f"{title}: {used}." for title, used in picked)
        yield about(section, "picked", _("Several fit, and these were picked. %s") % named)


def wrong_model(basis: Json) -> str:
    """Empty unless the procedure's model is not the deviation."""
    if not (fault := sign_fault(basis["procedure"]["definition"])):
        return ""
    text = _("The model of the procedure %(code)s, version %(version)s, does not give the deviation. %(fault)s")
    return text % {**basis["procedure"], "fault": fault}


def doubtful_limits(basis: Json) -> list[str]:
    """A sentence for each limit with a doubtful bare number that the results rest on."""
    found = [(_("The MPE"), bare_numbers.of_range(basis["range"]))]
    definition = stored_definition(basis["procedure"]["definition"])
    for input in (each for each in definition.inputs if each.source == "standard"):
        if "problem" not in (facts := basis["standards"][input.role]):
            unit = definition.unit_of(input, basis["range"]["unit"])
            found += [(facts["name"], doubt) for doubt in _of_a_standard(basis, input, facts, unit)]
    return [f"{whose}: {doubt}" for whose, doubt in dict.fromkeys(found) if doubt]


def _of_a_standard(basis: Json, input: Input, facts: Json, unit: str) -> Iterator[str]:
    if input.gives == "mpe":
        yield from (bare_numbers.of_range(span) for span in facts["ranges"] if _may_serve(basis, input, span, unit))
        return
    if facts["form"] == "verified":
        yield bare_numbers.of_range(facts)
    # A bare number in a drift is in the certificate's unit.
    parts = [*facts["values"], *facts.get("curves", []), facts]
    units = (part["unit"] for part in parts if part["unit"] and convertible(part["unit"], unit))
    text = facts["drift"] if input.gives == "drift" else signed_rate(facts.get("drift_rate", ""))[1]
    yield bare_numbers.question(text, units)


def _may_serve(basis: Json, input: Input, span: Json, unit: str) -> bool:
    if input.at:
        return convertible(span["unit"], unit)
    own = basis["range"]
    return any(
        covers(span, Place(Decimal(point["nominal"]), own["unit"]))
        and not Chooser(own["unit"], own["name"], point["label"]).rules_out(span["name"])
        for point in basis["points"]
    )

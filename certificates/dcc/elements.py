"""The small elements that a DCC is built of."""

import re
from collections.abc import Sequence
from typing import Any

from lxml.builder import ElementMaker

from certificates.dcc.units import Figures, in_dsi

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
DCC, SI = (ElementMaker(namespace=namespace, nsmap=NAMESPACES) for namespace in NAMESPACES.values())
Element = Any

VERDICTS = {
    "pass": "pass",
    "conditional_pass": "conditionalPass",
    "undecided": "noPass",
    "conditional_fail": "conditionalFail",
    "fail": "fail",
}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def text(words: object) -> str:
    return _NOT_IN_XML.sub(" ", str(words)).strip()


def content(tag: str, *paragraphs: object) -> Element:
    return DCC(tag, *(DCC.content(text(words), lang="en") for words in paragraphs))


def name(words: object) -> Element:
    return content("name", words)


def given(tag: str, words: object) -> list[Element]:
    """The element, unless it would be empty, which the schema refuses."""
    return [DCC(tag, text(words))] if words and text(words) else []


def identification(issuer: str, title: str, value: str, ref_type: str = "") -> list[Element]:
    parts = DCC.issuer(issuer), DCC.value(text(value)), name(title)
    return [DCC.identification(*parts, {"refType": ref_type} if ref_type else {})] if text(value) else []


def single(title: str, value: str, unit: str, ref_type: str = "") -> Element:
    forms = [SI.real(SI.value(*form.values), SI.unit(form.unit)) for form in in_dsi([value], unit)]
    return DCC.quantity(name(title), _either(forms), {"refType": ref_type} if ref_type else {})


def column(
    title: str,
    ref_type: str,
    values: Sequence[str | None],
    unit: str,
    *more: Element,
    difference: bool = False,
    uncertainty: tuple[Sequence[str], Sequence[str], Sequence[str]] | None = None,
) -> Element:
    """`uncertainty` holds, for each value, U in the same unit, k and the coverage probability."""
    forms = in_dsi(values, unit, difference=difference)
    lists = [SI.realListXMLList(SI.valueXMLList(" ".join(form.values)), SI.unitXMLList(form.unit)) for form in forms]
    if uncertainty:
        U, k, p = uncertainty
        for listed, form in zip(lists, in_dsi(U, unit, difference=True), strict=True):
            listed.append(_expanded(form, k, p))
    return DCC.quantity(name(title), _either(lists), *more, refType=ref_type)


def _expanded(U: Figures, k: Sequence[str], p: Sequence[str]) -> Element:
    return SI.measurementUncertaintyUnivariateXMLList(
        SI.expandedMUXMLList(
            SI.valueExpandedMUXMLList(" ".join(U.values)),
            SI.coverageFactorXMLList(" ".join(k)),
            SI.coverageProbabilityXMLList(" ".join(p)),
        )
    )


def _either(forms: list[Element]) -> Element:
    return forms[0] if len(forms) == 1 else SI.hybrid(*forms)

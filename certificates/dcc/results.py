"""A DCC's second half: one measurement result for each section."""

import math
from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from calibration import tables, use_wording, wording
from calibration.evaluation.setting import Json
from calibration.models import Section
from certificates.dcc.elements import DCC, VERDICTS, Element, column, content, given, identification, name, single, text
from certificates.sections import conditions, point_conditions, was_adjusted
from metrology.budget.request import DEFAULT_PROBABILITY
from metrology.rounding import plain, to_place
from metrology.units import convert


def measurement_results(snapshot: Json) -> Element:
    return DCC.measurementResults(
        *(_measurement_result(snapshot, section, number) for number, section in enumerate(snapshot["sections"], 1))
    )


def _measurement_result(snapshot: Json, section: Json, number: int) -> Element:
    basis, procedure = section["basis"], section["basis"]["procedure"]
    title = f"{basis['range']['name']}, {Section.Phase(section['phase']).label.lower()}"
    method = DCC.usedMethod(
        name(procedure["definition"]["title"]),
        content("description", procedure["definition"].get("method", ""), wording.definition(basis)),
        DCC.reference(_("Procedure %(code)s, version %(version)s") % procedure),
    )
    standards = {facts["id"]: facts for facts in basis["standards"].values()}.values()
    influences = list(_influences(snapshot, section))
    return DCC.measurementResult(
        name(title),
        DCC.usedMethods(method),
        *([DCC.measuringEquipments(*map(_equipment, standards))] if standards else []),
        *([DCC.influenceConditions(*influences)] if influences else []),
        DCC.results(*_results(snapshot, section)),
        *([DCC.measurementMetaData(_conformity(section["result"]))] if section["result"]["rule"] else []),
        id=f"section{number}",
    )


def _equipment(facts: Json) -> Element:
    about = _("Certificate %(number)s of %(calibrated_on)s by %(issuer)s, valid until %(valid_until)s.") % facts
    if facts.get("days", 0) < 0:
        about = (
            _("Certificate %(number)s by %(issuer)s: the values found on %(calibrated_on)s, after this work.") % facts
        )
    names = identification("manufacturer", _("Serial number"), facts["serial_number"])
    names += identification("other", _("Certificate"), facts["number"])
    parts = name(facts["name"]), content("description", about), *given("model", facts["type"])
    return DCC.measuringEquipment(*parts, DCC.identifications(*names), refType="basic_standardUsed")


def _influences(snapshot: Json, section: Json) -> Iterator[Element]:
    ambient = (
        (_("Ambient temperature"), snapshot["temperature"], "°C", "basic_temperature"),
        (_("Relative humidity"), snapshot["humidity"], "%", "basic_humidityRelative"),
        (_("Air pressure"), snapshot["pressure"], "hPa", "basic_ambientPressure"),
    )
    entered = ((each["title"], each["value"], each["unit"], "") for each in conditions(section["basis"]))
    for title, value, unit, ref_type in (*ambient, *entered):
        if value:
            data = DCC.data(single(title, value, unit))
            yield DCC.influenceCondition(name(title), data, {"refType": ref_type} if ref_type else {})
    if section["phase"] == Section.Phase.AS_LEFT or was_adjusted(snapshot["sections"], section):
        status = "afterAdjustment" if section["phase"] == Section.Phase.AS_LEFT else "beforeAdjustment"
        data = DCC.data(content("text", Section.Phase(section["phase"]).label))
        yield DCC.influenceCondition(name(_("Adjustment")), DCC.status(status), data, refType="basic_adjustment")


def _results(snapshot: Json, section: Json) -> Iterator[Element]:
    basis, result, fit = section["basis"], section["result"], section["fit"]
    if result["points"]:
        table = DCC("list", *_columns(basis, result, snapshot["marks_scope"]), refType="gp_table1")
        yield DCC.result(name(_("Results")), DCC.data(table), refType="gp_measuringResult1")
    if basis["checks"]:
        found = (f"{check}: {_('met') if met else _('not met')}" for check, met in basis["checks"].items())
        yield DCC.result(name(_("Qualitative requirements")), DCC.data(content("text", *found)))
    if section["skipped"]:
        left_out = (
            f"{each['nominal']} {result['unit']} {each['label']}".strip() + f": {each['skip_reason']}"
            for each in section["skipped"]
        )
        yield DCC.result(name(_("Not reported")), DCC.data(content("text", *left_out)))
    adjusted = was_adjusted(snapshot["sections"], section)
    if fit:
        yield _curve(result, fit, adjusted)
    if result["guidance"] and not adjusted:
        yield from _guidance(result, has_curve=bool(fit))


def _guidance(result: Json, *, has_curve: bool) -> Iterator[Element]:
    """As text: a program that reads the tables of a DCC must not take these for the calibration's uncertainties."""
    words, table = use_wording.guidance_text(result, has_curve=has_curve), tables.guidance_table(result)
    rows = (
        "; ".join(" ".join(filter(None, [each.title, figure, each.unit])) for each, figure in row.cells if figure)
        for row in table.rows
    )
    paragraphs = words.advice, *rows, " ".join(words.table_notes)
    yield DCC.result(name(_("Using the instrument")), DCC.data(content("text", *paragraphs)))
    if words.statement:
        statement = content("text", f"{words.statement_lead} {words.statement}.", " ".join(words.statement_notes))
        yield DCC.result(name(_("U of one reading without correction, over the range")), DCC.data(statement))


def _columns(basis: Json, result: Json, marks_scope: bool) -> Iterator[Element]:
    points, own, of_result = result["points"], result["unit"], result["result_unit"]

    def values(figure: str) -> list[str]:
        return [point[figure] for point in points]

    k, p = values("k"), [_probability(point) for point in points]
    yield column(_("Nominal value"), "basic_nominalValue", values("nominal"), own)
    if any(labels := [text(tables.point_label(point)) for point in points]):
        yield _words(_("Label"), ["_".join(label.split()) or "-" for label in labels])
    for condition in point_conditions(basis):
        yield column(condition["title"], "etalon_condition", condition["values"], condition["unit"])
    if points[0]["value"] is None:
        yield column(_("Reference value"), "basic_referenceValue", values("reference"), own)
        yield column(_("Indication"), "basic_measuredValue", values("indication"), own)
    else:
        U = [format(convert(Decimal(each), of_result, own, difference=True), "f") for each in values("U")]
        yield column(_("Measured value"), "basic_measuredValue", values("value"), own, uncertainty=(U, k, p))
    yield column(
        _("Deviation"),
        "basic_measurementError",
        values("deviation"),
        of_result,
        *([DCC.measurementMetaData(_verdicts(result))] if result["rule"] else []),
        difference=True,
        uncertainty=(values("U"), k, p),
    )
    if any(values("hysteresis")):
        yield column(_("Hysteresis"), "etalon_hysteresis", values("hysteresis"), of_result, difference=True)
    if marks_scope:
        yield _words(_("Within the laboratory's scope"), [str(point["in_scope"]).lower() for point in points])


def _words(title: str, words: list[str]) -> Element:
    return DCC.quantity(name(title), DCC.charsXMLList(" ".join(words)))


def _probability(point: Json) -> str:
    """A fixed k has the probability that it gives a normal distribution: about 95 % for 2."""
    if point["coverage"]["method"] != "fixed":
        return plain(Decimal(str(point["coverage"]["p"])))
    return "0.95" if Decimal(point["k"]) == 2 else to_place(math.erf(float(point["k"]) / math.sqrt(2)), -4)


def _verdicts(result: Json) -> Element:
    sides = {
        "lower": (_("Lower limit"), "basic_toleranceLimitLower"),
        "upper": (_("Upper limit"), "basic_toleranceLimitUpper"),
    }
    limits = [
        column(*names, [point[side] for point in result["points"]], result["result_unit"], difference=True)
        for side, names in sides.items()
        if any(point[side] is not None for point in result["points"])
    ]
    verdicts = DCC.conformityXMLList(" ".join(VERDICTS[point["verdict"]] for point in result["points"]))
    return DCC.metaData(verdicts, *([DCC.data(*limits)] if limits else []), refType="basic_conformity")


def _conformity(result: Json) -> Element:
    declaration = content("declaration", _("MPE: %s") % result["mpe"], wording.rule_text(result["rule"]))
    parts = DCC.convention(wording.rule_name(result["rule"])), declaration, DCC.conformity(VERDICTS[result["verdict"]])
    return DCC.metaData(*parts, refType="basic_conformity")


def _curve(result: Json, fit: Json, adjusted: bool) -> Element:
    rows, p = fit["table"], str(DEFAULT_PROBABILITY) if fit["method"] == "ols" else "0.95"
    x, correction, U = ([row[figure] for row in rows] for figure in ("indication", "correction", "U"))
    table = DCC(
        "list",
        column(_("Indication"), "etalon_curveIndication", x, result["unit"]),
        column(
            _("Correction"),
            "etalon_curveCorrection",
            correction,
            result["result_unit"],
            difference=True,
            uncertainty=(U, [fit["k"]] * len(rows), [p] * len(rows)),
        ),
    )
    formula = f"{use_wording.curve_lead(result, fit)} {wording.curve_formula(result, fit)}."
    notes = *use_wording.curve_warnings(fit, was_adjusted=adjusted), " ".join(use_wording.curve_notes(fit))
    data = DCC.data(content("text", formula, *notes), table)
    return DCC.result(name(_("Correction curve")), data, refType="etalon_curve")

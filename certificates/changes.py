"""What an amendment changes in print, found by comparing two snapshots."""

from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _

from calibration import tables, wording
from calibration.evaluation.setting import Json
from calibration.models import Section
from certificates.models import Certificate
from certificates.sections import conditions, point_conditions, titles
from certificates.templatetags.typesetting import printed_unit, word
from metrology.units import difference_unit, unit

_MOST_LISTED = 24


def changes_between(old: Json, new: Json) -> Json:
    """`listed` holds `what`, `old` and `new`. `more` counts the results that changed besides those."""
    mark = new["look"]["decimal_mark"]
    before, after = _particulars(old, mark), _particulars(new, mark)
    if (old["customer"] or {}).get("id") != (new["customer"] or {}).get("id"):
        # One customer never learns of another, nor of what was written about them or agreed with them.
        theirs = (
            *(_("Customer's address"), _("Asset tag"), _("Condition on receipt"), _("Place of the work")),
            *(_("Next calibration"), _("Departures from the method"), _("Remarks")),
        )
        before |= {what: after[what] for what in theirs if old["customer"]}
        before[_("Customer")] = _("another customer") if old["customer"] else _("The laboratory itself")
    results = _differences(dict(_results(old, mark)), dict(_results(new, mark)))
    # The guidance follows the results, so it is listed only where it alone has changed.
    results = results or _differences(dict(_in_use(old, mark)), dict(_in_use(new, mark)))
    return {
        "listed": _differences(before, after) + results[:_MOST_LISTED],
        "more": max(len(results) - _MOST_LISTED, 0),
        "same_results": not results,
    }


def _differences(before: dict[str, str], after: dict[str, str]) -> list[Json]:
    pairs = ((what, before.get(what) or "", after.get(what) or "") for what in after | before)
    return [{"what": what, "old": old, "new": new} for what, old, new in pairs if old != new]


def _particulars(snapshot: Json, mark: str) -> dict[str, str]:
    lab, item, customer = snapshot["lab"], snapshot["item"], snapshot["customer"] or {}
    bases = [section["basis"] for section in snapshot["sections"]]
    standards = {f"{facts['name']} ({facts['number']})" for basis in bases for facts in basis["standards"].values()}
    procedures = {f"{basis['procedure']['code']} v{basis['procedure']['version']}" for basis in bases}
    return {
        _("Document"): str(Certificate.Kind(snapshot["kind"]).label),
        _("Laboratory"): lab["name"],
        _("Laboratory's address"): lab["address"],
        _("Accreditation"): lab["accreditation_number"] if snapshot["accreditation_mark"] else "",
        _("Customer"): customer.get("name", ""),
        _("Customer's address"): customer.get("address", ""),
        _("Item"): item["description"],
        _("Maker"): item["maker"],
        _("Model"): item["model"],
        _("Serial number"): item["serial_number"],
        _("Asset tag"): item["asset_tag"],
        _("Condition on receipt"): snapshot["item_condition"],
        _("Place of the work"): snapshot["place"],
        _("Date of receipt"): snapshot["received_on"],
        _("Date of the work"): snapshot["performed_on"],
        _("Next calibration"): snapshot["due_on"],
        _("Verification mark"): snapshot["mark_number"],
        _("Valid until"): snapshot["valid_until"],
        _("Measured by"): ", ".join(snapshot["performed_by"]),
        _("Temperature / °C"): wording.figure(snapshot["temperature"], mark),
        _("Relative humidity / %"): wording.figure(snapshot["humidity"], mark),
        _("Air pressure / hPa"): wording.figure(snapshot["pressure"], mark),
        _("Procedures"): ", ".join(sorted(procedures)),
        _("Departures from the method"): snapshot["departures"],
        _("Standards"): "; ".join(sorted(standards)),
        _("Remarks"): snapshot["remarks"],
        _("Annex"): _("included") if snapshot["annex"] else "",
        _("Conformity"): word(snapshot["verdict"]) if snapshot["verdict"] else "",
    }


def _results(snapshot: Json, mark: str) -> Iterator[tuple[str, str]]:
    seen: Counter[str] = Counter()

    def once(name: str) -> str:
        seen[name] += 1
        return name if seen[name] == 1 else f"{name} ({seen[name]})"

    for section in snapshot["sections"]:
        basis, result = section["basis"], section["result"]
        title = once(f"{basis['range']['name']}, {Section.Phase(section['phase']).label.lower()}")
        yield from ((f"{title}: {what}", value) for what, value in _setting(section, mark))
        if result["rule"]:
            yield _("%s: MPE") % title, wording.with_mark(result["mpe"], mark)
            yield _("%s: decision rule") % title, wording.rule_text(result["rule"], mark)
        for check, met in basis["checks"].items():
            yield f"{title}: {check}", _("Met") if met else _("Not met")
        for point in result["points"]:
            place = [wording.figure(point["nominal"], mark), unit(result["unit"]).printed, tables.point_label(point)]
            yield once(f"{title}: {' '.join(filter(None, place))}"), _result(point, result, mark)
        if section["fit"]:
            yield _("%s: correction curve") % title, wording.curve_formula(result, section["fit"], mark)
        if result["guidance"] and (chosen := result["guidance"]["chosen"]):
            yield _("%s: U for the whole range") % title, wording.statement_text(result, chosen, mark)


def _in_use(snapshot: Json, mark: str) -> Iterator[tuple[str, str]]:
    for title, section in zip(titles(snapshot["sections"]), snapshot["sections"], strict=True):
        result = section["result"]
        for name in ("U_corrected", "U_uncorrected", "U_linear") if result["guidance"] else ():
            column = next(each for each in tables.guidance_table(result).columns if each.name == name)
            figures = "; ".join(wording.figure(use[name], mark) for use in result["guidance"]["points"])
            yield f"{title}: {column.title}", f"{figures} {column.unit}"


def _setting(section: Json, mark: str) -> Iterator[tuple[str, str]]:
    basis, span = section["basis"], section["basis"]["range"]

    def quantity(value: str, symbol: str = span["unit"]) -> str:
        return value and f"{wording.figure(value, mark)} {printed_unit(symbol)}".strip()

    yield _("range"), f"{wording.figure(span['low'], mark)} … {quantity(span['high'])}"
    yield _("resolution"), quantity(span["resolution"], difference_unit(span["unit"]).symbol)
    yield from ((each["title"], quantity(each["value"], each["unit"])) for each in conditions(basis))
    for each in point_conditions(basis):
        yield each["title"], quantity("; ".join(each["values"]), each["unit"])
    yield _("not reported"), "; ".join(f"{quantity(at['nominal'])} ({at['skip_reason']})" for at in section["skipped"])


def _result(point: Json, result: Json, mark: str) -> str:
    figures = {name: wording.figure(point[name], mark) for name in ("deviation", "U", "k")}
    figures |= {name: unit(result[name]).printed for name in ("unit", "result_unit")}
    figures["read"] = wording.figure(point["value"] or point["indication"], mark)
    text = _("%(read)s %(unit)s; deviation (%(deviation)s ± %(U)s) %(result_unit)s; k\u00a0=\u00a0%(k)s") % figures
    if point.get("hysteresis"):
        text += "; " + _("hysteresis %s") % f"{wording.figure(point['hysteresis'], mark)} {figures['result_unit']}"
    marks = [word(point["verdict"]).lower() if point["verdict"] else "", _("in scope") if point["in_scope"] else ""]
    return "; ".join(filter(None, [text, *marks]))

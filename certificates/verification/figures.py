"""The links between a record's calculations: readings into the budget, and its answer into the printed figures."""

from collections.abc import Iterator
from decimal import Decimal, localcontext
from importlib.metadata import version

from django.utils.translation import gettext as _

from calibration.evaluation.curve import fit_curve
from calibration.evaluation.section import evaluate_section
from calibration.evaluation.setting import Json, Setting
from certificates.verification.recomputation import place_of
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.conformity import worst
from metrology.expression import evaluate
from metrology.rounding import to_place

_PRINTED = ("indication", "reference", "value", "deviation", "correction", "U", "k", "lower", "upper", "verdict")
_NOISE = Decimal("1e-9")

# A name, what the record has there, and what it should have.
Link = tuple[str, object, object]


def faults(snapshot: Json) -> list[str]:
    message = _("%(place)s: %(name)s is %(stored).120s in the record, but should be %(due).120s.")
    with localcontext(DECIMAL_ARITHMETIC):
        found = [
            message % {"place": place, "name": name, "stored": stored, "due": due}
            for place, (name, stored, due) in _links(snapshot)
            if stored != due
        ]
    return list(dict.fromkeys(found))


def _links(snapshot: Json) -> Iterator[tuple[str, Link]]:
    for section in snapshot["sections"]:
        basis, result = section["basis"], section["result"]
        setting = Setting.of(basis)
        for read, point in zip(basis["points"], result["points"], strict=True):
            links = *_of_readings(setting, read, point), *_of_figures(setting, point), *_of_the_verdict(result, point)
            yield from ((place_of(section, point), link) for link in links)
        yield from ((place_of(section), link) for link in _of_the_section(section))
        if basis["software"] == version("etalon"):
            yield from _evaluated_afresh(section)
    judged = [each["result"]["verdict"] for each in snapshot["sections"] if each["is_final"] and each["result"]["rule"]]
    yield snapshot["number"], ("verdict", snapshot["verdict"], worst(judged) if judged else "")


def _of_readings(setting: Setting, read: Json, point: Json) -> Iterator[Link]:
    yield "nominal", point["nominal"], read["nominal"]
    inputs = {each["name"]: each for each in point["calculations"][0]["request"]["inputs"]}
    for column in read["readings"].keys() & inputs.keys():
        together = next((group for group in setting.definition.pairings if column in group), [column])
        rows = zip(read["readings"][column], *(read["readings"][name] for name in together), strict=True)
        counted = [own["text"] for own, *cells in rows if all(cell["text"] and not cell["excluded"] for cell in cells)]
        used = inputs[column].get("readings") or [inputs[column]["value"]]
        yield _("the budget's readings of %s") % column, " ".join(used), " ".join(counted)


def _of_figures(setting: Setting, point: Json) -> Iterator[Link]:
    budget, rounding = point["calculations"][:2]
    answer, rounded, exact = budget["answer"], rounding["answer"], point["exact"]
    deviation = Decimal(answer["value_text"])
    yield _("the value to be rounded"), rounding["request"]["value"], format(deviation, ".60g")
    yield _("the U to be rounded"), rounding["request"]["U"], answer["U"]
    yield _("the unrounded deviation"), Decimal(exact["deviation"]), deviation
    yield "deviation", point["deviation"], rounded["value"]
    yield "U", point["U"], rounded["U"]
    yield "k", point["k"], to_place(answer["k"], -2)
    yield "correction", point["correction"], to_place(-deviation, rounded["exponent"])

    estimates = {name: Decimal(row["value_text"]) for name, row in answer["inputs"].items()}
    indication = evaluate(
        setting.equations.indication, {"nominal": Decimal(point["nominal"])} | estimates, "indication"
    )
    off = setting.in_range_unit(deviation)
    for name, value in (("indication", indication), ("reference", indication - off), ("value", indication + off)):
        if point[name] is not None:
            yield name, point[name], _as_printed(value, point[name], setting.in_range_unit(Decimal(point["U"])))


def _as_printed(value: Decimal, printed: str, U: Decimal) -> str:
    """`printed`, if it is `value` rounded to its last digit or to that of U. Whole numbers show no last digit."""
    place = int(Decimal(printed).as_tuple().exponent)
    last = Decimal(1).scaleb(place if place < 0 else max(U.adjusted() - 1, 0))
    return printed if abs(Decimal(printed) - value) <= last / 2 * (1 + _NOISE) else to_place(value, place)


def _of_the_verdict(result: Json, point: Json) -> Iterator[Link]:
    budget, rounding, *decisions = point["calculations"]
    if not result["rule"]:
        yield "verdict", point["verdict"], None
        return
    U = max(Decimal(str(budget["answer"]["U"])), Decimal(rounding["request"].get("floor") or 0))
    for request in (decision["request"] for decision in decisions):
        yield (
            _("the deviation judged"),
            Decimal(request["value"]),
            Decimal(format(Decimal(point["exact"]["deviation"]), ".60g")),
        )
        yield _("the U judged"), request["U"], request["U"] if abs(Decimal(request["U"]) - U) <= _NOISE * U else U
        for side in ("lower", "upper"):
            limit = request[side] and _as_printed(Decimal(request[side]), point[side], Decimal(point["U"]))
            yield side, point[side], limit
    yield _("the decision rule"), decisions[0]["request"]["rule"], result["rule"]["rule"]
    own, *ratio = (decision["answer"]["verdict"] for decision in decisions)
    yield "verdict", point["verdict"], worst([own, *(verdict for verdict in ratio if verdict != "fail")])


def _of_the_section(section: Json) -> Iterator[Link]:
    result, fit = section["result"], section["fit"]
    if result["rule"]:
        verdicts = [point["verdict"] for point in result["points"]]
        yield "verdict", result["verdict"], worst(verdicts) if all(section["basis"]["checks"].values()) else "fail"
    if fit:
        request, exact = fit["calculation"]["request"], [point["exact"] for point in result["points"]]
        yield _("the curve's indications"), request["x"], [each["indication"] for each in exact]
        corrections = [Decimal(format(Decimal(each["deviation"]).copy_negate(), ".50g")) for each in exact]
        yield _("the curve's corrections"), [Decimal(y) for y in request["y"]], corrections
        yield _("the curve's formula"), fit["formula"], fit["calculation"]["answer"]["printed"]
        for row, x, at in zip(fit["table"], request["at"], fit["calculation"]["answer"]["at"], strict=True):
            yield _("the curve's indication"), Decimal(row["indication"]), Decimal(x)
            due = _as_printed(Decimal(repr(at["value"])), row["correction"], Decimal(row["U"]))
            yield _("the curve's correction at %s") % row["indication"], row["correction"], due


def _evaluated_afresh(section: Json) -> Iterator[tuple[str, Link]]:
    """The release that issued it can also build the requests again, from procedure, standards and conditions."""
    stored, afresh = section["result"], evaluate_section(section["basis"])
    for point, again in zip(stored["points"], afresh["points"], strict=True):
        if point["coverage"]["method"] != "monte_carlo":
            yield from (
                (place_of(section, point), (name, point[name], again.get(name))) for name in (*_PRINTED, "hysteresis")
            )
    if stored["guidance"]:
        for name in ("points", "statements"):
            yield place_of(section), (_("the guidance"), stored["guidance"][name], (afresh["guidance"] or {}).get(name))
    if section["fit"] and afresh["complete"]:
        yield (
            place_of(section),
            (_("the curve's table"), section["fit"]["table"], fit_curve(section["basis"], stored)["table"]),
        )

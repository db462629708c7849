"""A snapshot's sections as the figures of a standard's certificate: the printed values, and the curves."""

from decimal import Decimal, localcontext

from calibration.evaluation.setting import Json
from certificates.annex import centred_curve
from certificates.sections import with_distinct_range_names
from instruments.curves import correction_at
from instruments.freedom import INFINITE
from instruments.values import merged_repeats, short_text
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.curve.fitted import Span
from metrology.units import convert

_FAILING = ("fail", "conditional_fail")


def certified_figures(sections: list[Json], *, interpolated: bool = False) -> Json:
    """Material measures give single values, unless `interpolated` says that this one is a source with a scale."""
    sections = with_distinct_range_names(sections)
    # Once a range has been adjusted, nothing from before that holds, even at a point that was not measured again.
    phases = {(_range_name(section), section["phase"]) for section in sections if section["result"]["points"]}
    adjusted = {name for name, phase in phases if phase == "as_left" and (name, "as_found") in phases}
    final, found = (
        [section for section in sections if section["phase"] == phase or _range_name(section) not in adjusted]
        for phase in ("as_left", "as_found")
    )
    places = {
        (_range_name(each), Decimal(at["nominal"]), at["label"]) for each in final for at in each["result"]["points"]
    }
    named = len({_range_name(section) for section in sections}) > 1
    with localcontext(DECIMAL_ARITHMETIC):
        curves = [_curve(section, named) for section in final if section["fit"]]
        is_set = all(_is_measure(section) for section in final) and not interpolated
        # The pieces of a set can be stacked across ranges, unless two ranges have the same one.
        named = named and (not is_set or len({place[1:] for place in places}) < len(places))
        return {
            "form": "curve" if curves else "set" if is_set else "table",
            "values": _rows(final, named),
            "curves": curves,
            "as_found": _rows(found, named) if adjusted else [],
        }


def found_out_of_tolerance(sections: list[Json]) -> bool:
    return any(section["result"]["verdict"] in _FAILING for section in sections)


def _range_name(section: Json) -> str:
    return str(section["basis"]["range"]["name"])


def _is_measure(section: Json) -> bool:
    return bool(section["basis"]["procedure"]["definition"].get("kind") == "material_measure")


def _rows(sections: list[Json], named: bool) -> list[dict[str, str]]:
    rows = []
    for section in sections:
        result, is_measure = section["result"], _is_measure(section)
        # Rising and falling readings at one point become one value, at the first one's indication.
        first: dict[tuple[Decimal, str], str] = {}
        for point in result["points"]:
            at = point["nominal"] if is_measure else point["indication"]
            at = first.setdefault((Decimal(point["nominal"]), point["label"]), at)
            offset, U = (
                convert(Decimal(point[name]), result["result_unit"], result["unit"], difference=True)
                for name in ("deviation" if is_measure else "correction", "U")
            )
            row = {"label": point["label"], "nominal": at, "value": short_text(Decimal(at) + offset)}
            row |= {"U": short_text(U), "k": point["k"], "unit": result["unit"], **_freedom(point)}
            rows.append(row | ({"range": _range_name(section)} if named else {}))
    return merged_repeats(rows)


def _freedom(point: Json) -> dict[str, str]:
    """Only a k above 2 is taken for Student's factor by the next level, so only that needs its meaning stated."""
    if Decimal(point["k"]) <= 2 or point["coverage"]["method"] == "monte_carlo":
        return {}
    dof = point["calculations"][0]["answer"]["dof"] if point["coverage"]["method"] == "student" else None
    return {"dof": INFINITE if dof is None else str(max(int(float(format(dof, ".12g"))), 1))}


def _curve(section: Json, named: bool) -> Json:
    """Fitted once more about its middle, where its covariance suffers no cancellation."""
    result, fit = section["result"], section["fit"]
    x = [Decimal(each) for each in fit["calculation"]["request"]["x"]]
    centre = Span(min(x), max(x)).centre
    answer = centred_curve(fit, centre)
    scale = float(convert(Decimal(1), result["result_unit"], result["unit"], difference=True))
    labels = {point["label"] for point in result["points"]}
    curve = {
        "unit": result["unit"],
        "low": fit["low"],
        "high": fit["high"],
        "centre": format(centre, "f"),
        "k": fit["k"],
        "label": labels.pop() if len(labels) == 1 else "",
        "range": _range_name(section) if named else "",
        "coefficients": [_text(a * scale) for a in answer["coefficients"]],
        "covariance": [[_text(c * scale**2) for c in row] for row in answer["covariance"]],
    }
    # The band is wider than k·u where the accredited capability raised it. k was rounded, hence the margin.
    least = min(float(point["U"]) for point in result["points"])
    band = [(at, (U or least) * scale) for at, _correction, U in fit["band"]]
    raised = [
        (at, U if 1.005 * float(curve["k"]) * float(correction_at(curve, Decimal(at))[1]) < U else 0) for at, U in band
    ]
    return curve | ({"least_U": [[_text(at), _text(U)] for at, U in raised]} if any(U for _at, U in raised) else {})


def _text(number: float) -> str:
    return format(number, ".14e")

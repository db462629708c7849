"""“It shows 503: what is the true value, and how sure?” From a snapshot, by Korolyova et al. eq. 5 to 7."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from statistics import fmean, mean

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.errors import Conflict
from accounts.fields import refusals_at
from calibration.evaluation.capability import capability
from calibration.evaluation.guidance import usage_request
from calibration.evaluation.setting import Json, Setting, calculation
from certificates.models import Certificate
from certificates.record import readable
from certificates.sections import titles, was_adjusted
from metrology import compute
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.rounding import significant, to_place
from metrology.units import unit
from metrology.units.angles import figure_text
from metrology.usage import MAX_COUNT, K

MOST_REPEATS = 10_000


@dataclass(frozen=True)
class Known:
    """What the calibration says at one indication. All but `x` are in the result's unit.

    `u_reference` is the uncertainty without the scatter `s` of the `n` readings, and `U` the printed one.
    """

    x: Decimal
    deviation: Decimal
    u_reference: float
    s: float
    n: int
    U: float
    u_interpolation: float = 0.0


def usable_sections(snapshot: Json) -> dict[int, Json]:
    """By their place in the certificate, from 0: the instrument's ranges as it left the lab."""
    return {
        index: section
        for index, section in enumerate(readable(snapshot)["sections"])
        if any(point["value"] is None for point in section["result"]["points"])
        and not was_adjusted(snapshot["sections"], section)
    }


def labels(section: Json) -> list[str]:
    """Points with different labels, such as two frequencies, are never mixed, unless the certified curve does so."""
    found = list(dict.fromkeys(point["label"] for point in section["result"]["points"]))
    return found if len(found) > 1 and not section["fit"] else []


def has_directions(section: Json) -> bool:
    return {"rising", "falling"} <= {point["direction"] for point in section["result"]["points"]}


def correct(
    certificate: Certificate,
    *,
    indication: str,
    repeats: int = 1,
    section: int | None = None,
    label: str = "",
    direction: str = "",
    u_use: str = "",
) -> Json:
    """`indication` is the mean of `repeats` readings, and it and `u_use` are in the range's unit. U is at k = 2."""
    if certificate.status != Certificate.Status.ISSUED:
        names = {"number": certificate.number, "status": certificate.seen_status_display.lower()}
        raise Conflict(_("%(number)s is %(status)s, so its results must not be used.") % names)
    index, chosen = _section(certificate.snapshot, section)
    if not 1 <= repeats <= MOST_REPEATS:
        raise ValidationError({"repeats": _("Give a number from 1 to %d.") % MOST_REPEATS})
    with refusals_at("indication"):
        typed = figure_text(indication, chosen["result"]["unit"])
    with refusals_at("u_use"):
        extra = Decimal(figure_text(u_use or "0", chosen["result"]["unit"]))
    if extra < 0:
        raise ValidationError({"u_use": _("An uncertainty cannot be negative.")})

    setting, x = Setting.of(chosen["basis"]), Decimal(typed)
    with localcontext(DECIMAL_ARITHMETIC), refusals_at("indication"):
        series = _series(chosen, label, "" if chosen["fit"] else direction)
        low, high = _span(series)
        if not Decimal(low) <= x <= Decimal(high):
            message = _("The certificate says nothing outside the calibrated range, %(low)s to %(high)s %(unit)s.")
            raise ValidationError(
                {"indication": message % {"low": low, "high": high, "unit": unit(setting.unit).printed}}
            )
        each_way = [_interpolated(setting, points, x) for points in series]
        known = _on_the_curve(setting, chosen["fit"], x, each_way) if chosen["fit"] else _combined(each_way)
        # Where the direction is not known, the truth lies anywhere between the two ways.
        deviations = [each.deviation for each in each_way]
        u_hysteresis = float(max(deviations) - min(deviations)) / math.sqrt(12)
        request = {
            "u_reference": math.hypot(known.u_reference, known.u_interpolation, u_hysteresis),
            "deviation": format(known.deviation, ".60g"),
            "repeatability_sd": known.s,
            "n": known.n,
            "m": repeats,
            "u_use": float(setting.in_result_unit(extra)),
        }
        usage = calculation("usage", request)
        correction = -setting.in_range_unit(known.deviation)
        corrected = _rounded(setting, x + correction, usage["answer"]["U_corrected"], known.U)
        as_read = _rounded(setting, x, usage["answer"]["U_quadrature"], known.U)
        return {
            "section": index,
            "unit": setting.unit,
            "indication": typed,
            "repeats": repeats,
            "correction": to_place(correction, corrected["exponent"]),
            "value": corrected["value"],
            "U": corrected["U"],
            "value_uncorrected": as_read["value"],
            "U_uncorrected": as_read["U"],
            "k": str(K),
            "method": "curve" if chosen["fit"] else "interpolation",
            "low": low,
            "high": high,
            "u_interpolation": significant(setting.in_range_unit(Decimal(known.u_interpolation)), 2),
            "u_hysteresis": significant(setting.in_range_unit(Decimal(u_hysteresis)), 2),
            "warnings": _warnings(known, usage["answer"]["U_corrected"], series, x),
            "calculation": usage,
        }


def _section(snapshot: Json, index: int | None) -> tuple[int, Json]:
    usable = usable_sections(snapshot)
    if not usable:
        raise Conflict(_("This certificate has no indications to correct. For a measure, use its measured value."))
    if index is None and len(usable) == 1:
        return next(iter(usable.items()))
    if index is None or index not in usable:
        choices = "; ".join(
            f"{place}: {title}" for place, title in enumerate(titles(snapshot["sections"])) if place in usable
        )
        raise ValidationError({"section": _("Choose the range that you read. There are %s.") % choices})
    return index, usable[index]


def _series(section: Json, label: str, direction: str) -> list[list[Json]]:
    """The points that apply, one list for each direction in which the indication may have been reached."""
    points = section["result"]["points"]
    if choices := labels(section):
        if label not in choices:
            raise ValidationError({"label": _("Say which applies: %s.") % ", ".join(f"“{each}”" for each in choices)})
        points = [point for point in points if point["label"] == label]
    if direction not in ("", "rising", "falling"):
        raise ValidationError({"direction": _("Give rising or falling, or nothing.")})
    if not {"rising", "falling"} <= {point["direction"] for point in points}:
        return [points]
    ways = [direction] if direction else ["rising", "falling"]
    return [_one_way(points, way) for way in ways]


def _one_way(points: list[Json], way: str) -> list[Json]:
    """The point at which a series turns is often read once, and belongs to both directions."""
    own = [point for point in points if point["direction"] in (way, "")]
    low, high = (end(Decimal(point["nominal"]) for point in own) for end in (min, max))
    turns = {end(Decimal(point["nominal"]) for point in points) for end in (min, max)} - {low, high}
    return own + [point for point in points if Decimal(point["nominal"]) in turns]


def _span(series: list[list[Json]]) -> tuple[str, str]:
    """From the lowest point to the highest, as set or as read: a gauge that read 0.0003 at 0 was calibrated at 0."""
    places = [point[name] for points in series for point in points for name in ("nominal", "indication")]
    return min(places, key=Decimal), max(places, key=Decimal)


def _known(setting: Setting, point: Json) -> Known:
    split, exact = usage_request(setting, point), point["exact"]
    figures = split["u_reference"], split["repeatability_sd"], split["n"], float(point["U"])
    return Known(Decimal(exact["indication"]), Decimal(exact["deviation"]), *figures)


def _combined(several: list[Known]) -> Known:
    """The rising and falling points share one standard, so their mean keeps its full uncertainty."""
    return Known(
        x=mean(each.x for each in several),
        deviation=mean(each.deviation for each in several),
        u_reference=fmean(each.u_reference for each in several),
        s=fmean(each.s for each in several),
        n=min(each.n for each in several),
        U=fmean(each.U for each in several),
        u_interpolation=max(each.u_interpolation for each in several),
    )


def _interpolated(setting: Setting, points: list[Json], x: Decimal) -> Known:
    """Straight between the neighbours. How far a parabola through a third point departs from that is its limit."""
    groups: dict[Decimal, list[Json]] = {}
    for point in points:
        groups.setdefault(Decimal(point["nominal"]), []).append(point)
    at: dict[Decimal, list[Json]] = {}
    for group in groups.values():
        at.setdefault(mean(Decimal(point["exact"]["indication"]) for point in group), []).extend(group)
    places = sorted(at)

    def known(index: int) -> Known:
        return replace(_combined([_known(setting, point) for point in at[places[index]]]), x=places[index])

    if not places[0] < x < places[-1]:
        return known(0 if x <= places[0] else -1)
    right = bisect_left(places, x)
    a, b = known(right - 1), known(right)
    share = (x - a.x) / (b.x - a.x)
    slope = (b.deviation - a.deviation) / (b.x - a.x)
    thirds = [known(index) for index in (right - 2, right + 1) if 0 <= index < len(places)]
    bends = [((c.deviation - b.deviation) / (c.x - b.x) - slope) / (c.x - a.x) for c in thirds]
    departure = max(map(abs, bends), default=Decimal(0)) * (x - a.x) * (b.x - x)

    def between(first: float, second: float) -> float:
        return first + (second - first) * float(share)

    return Known(
        x=x,
        deviation=a.deviation + (b.deviation - a.deviation) * share,
        u_reference=between(a.u_reference, b.u_reference),
        s=between(a.s, b.s),
        n=b.n if share == 1 else min(a.n, b.n),
        U=between(a.U, b.U),
        u_interpolation=float(departure) / math.sqrt(3),
    )


def _on_the_curve(setting: Setting, fit: Json, x: Decimal, each_way: list[Known]) -> Known:
    """The curve's band holds the calibration's scatter already. The user's reading adds its own, and its resolution."""
    (curve,) = compute("curve", fit["calculation"]["request"] | {"at": [format(x, "f")]})["at"]
    near = _combined(each_way)
    U = max(
        float(fit["k"]) * curve["u"] or near.U,
        max(
            float(capability(setting, x, label) or 0) for label in {point["label"] for point in setting.basis["points"]}
        ),
    )
    step = setting.in_result_unit(Decimal(setting.basis["range"]["resolution"] or 0))
    deviation = -Decimal(repr(curve["value"]))
    # The band cannot see that the curve has the wrong shape. What the points' own u does not explain joins U.
    misfit = float(deviation - near.deviation) ** 2 - near.u_reference**2 - near.s**2 / near.n
    u_reference = math.hypot(U / K, float(step) / math.sqrt(12))
    return Known(x, deviation, u_reference, near.s, MAX_COUNT, U, math.sqrt(max(misfit, 0)))


def _rounded(setting: Setting, value: Decimal, U: float, certified: float) -> Json:
    """As in the certificate's own table for its user: a reading is never surer than the calibration it rests on."""
    U_text, floor = (setting.in_range_unit(Decimal(significant(each, 12))) for each in (U, certified))
    answer: Json = setting.rounding(format(value, ".60g"), format(U_text, ".30g"), floor)["answer"]
    return answer


def _warnings(known: Known, U: float, series: list[list[Json]], x: Decimal) -> list[Json]:
    warnings = []
    if U * 1.05 < known.U:
        detail = _(
            "U is the certificate's own here, because that rests on few readings and has a k above 2. More readings"
            " of yours cannot make it smaller."
        )
        warnings.append({"code": "few_readings", "detail": detail})
    places = {Decimal(point["nominal"]) for points in series for point in points}
    if len(places) == 2 and min(places) < x < max(places):
        detail = _("Only two points were calibrated, so nothing shows whether the deviation is straight between them.")
        warnings.append({"code": "two_points", "detail": detail})
    return warnings

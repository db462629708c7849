"""What a certificate tells the instrument's user: the sentences that go with its guidance and its curve.

The PDF, the pages, the DCC and REST all take them from here. A reader who follows a formula gets the printed figure.
"""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from calibration import wording
from calibration.evaluation.setting import Json
from metrology.units import unit

# A figure that is larger by less than this shows no difference in print.
_VISIBLY = 1.001


@dataclass(frozen=True)
class GuidanceText:
    """`advice` can hold a user's words. The last three are empty unless one U is stated for the whole range."""

    advice: str
    table_notes: list[str]
    statement_lead: str = ""
    statement: str = ""
    statement_notes: tuple[str, ...] = ()


def guidance_text(result: Json, mark: str = ".", *, has_curve: bool = False) -> GuidanceText:
    guidance = result["guidance"]
    advice = " ".join([wording.advice_text(guidance), *_on_single_readings(result)])
    notes = _table_notes(result)
    if has_curve:
        notes.append(_("These corrections were found at the points. Those of the curve are smoothed, and can differ."))
    if not (chosen := guidance["chosen"]):
        return GuidanceText(advice, notes)
    lead = _(
        "Without any correction, one reading anywhere from %(low)s to %(high)s %(unit)s has the expanded uncertainty"
    )
    statement = wording.statement_text(result, chosen, mark)
    return GuidanceText(advice, notes, lead % _span(result, guidance, mark), statement, _statement_notes(result))


def curve_lead(result: Json, fit: Json, mark: str = ".") -> str:
    text = _("For an indication x from %(low)s to %(high)s %(unit)s, the correction to be added to it is")
    return text % _span(result, fit, mark)


def curve_notes(fit: Json, mark: str = ".") -> list[str]:
    weights = {
        "ols": _("all points have the same weight"),
        "wls": _("each point is weighted by its uncertainty"),
        "gls": _("the points are weighted by their full covariance"),
    }
    method = _(
        "The curve is a least-squares polynomial of degree %(degree)s: %(weights)s. Its expanded uncertainty"
        " (k = %(k)s, about 95 %%) includes the errors that the points share, above all the standard's. It is the"
        " uncertainty of the curve alone: a reading in use adds its own repeatability and resolution."
    )
    notes = [
        method % {"degree": fit["degree"], "weights": weights[fit["method"]], "k": wording.figure(fit["k"], mark)},
        _("The formula's coefficients are rounded, so it can differ from the table by a small part of U."),
    ]
    if fit["method"] == "ols":
        notes.insert(1, _("That k is from the t-distribution; the fit's degrees of freedom are %d.") % fit["dof"])
    if any(row["in_scope"] for row in fit["table"]):
        notes.append(_("Where the curve's uncertainty is below the laboratory's capability, the capability is stated."))
    return notes


def curve_warnings(fit: Json, *, was_adjusted: bool) -> list[str]:
    warnings = [adjusted_warning()] if was_adjusted else []
    if any(warning["code"] == "poor_fit" for warning in fit["warnings"]):
        warnings.append(
            _(
                "The points depart from the curve by more than their uncertainty explains, and its uncertainty does not"
                " include that."
            )
        )
    return warnings


def adjusted_warning() -> str:
    return _("It describes the instrument before its adjustment. Do not apply it to new readings.")


def _span(result: Json, part: Json, mark: str) -> dict[str, str]:
    return {"unit": unit(result["unit"]).printed} | {end: wording.figure(part[end], mark) for end in ("low", "high")}


def _has_s(result: Json) -> bool:
    return any(use["repeatability"] is not None for use in result["guidance"]["points"])


def _on_single_readings(result: Json) -> list[str]:
    """Nothing but its name says that an input stands for the repeatability, so all that could are named."""
    uses = zip(result["points"], result["guidance"]["points"], strict=True)
    if not (single := [point for point, use in uses if use["repeatability"] is None]):
        return []
    allowances = dict.fromkeys(
        row["title"] or row["name"]
        for point in single
        for row in point["budget"]["rows"]
        if row["source"] in ("constant", "condition") and float(row["contribution"])
    )
    if not allowances:
        return [_("Where a point was read once, the repeatability was not determined, and U does not include it.")]
    text = _(
        "Where a point was read once, its readings show no scatter. U then includes the repeatability as far as these"
        " inputs of its budget allow for it: %s."
    )
    return [text % "; ".join(allowances)]


def _table_notes(result: Json) -> list[str]:
    has_s, points = _has_s(result), result["points"]
    corrected = _(
        "U if corrected is %s, but never less than the U of the results; u is their standard uncertainty, U/k."
    )
    notes = [
        *([_("s is the standard deviation of one reading.")] if has_s else []),
        _(
            "Each U is the expanded uncertainty of one reading under the conditions of this calibration; other"
            " conditions of use add their own."
        ),
        corrected % ("2·√(u² + s²)" if has_s else "2·u"),
        _(
            "With that U and the deviation Δ, the next column is √(U² + (2·Δ)²), which treats the deviation as a"
            " standard uncertainty and is the form to take into a further budget. The last column is U + |Δ|, a limit"
            " for the error of the reading."
        ),
    ]
    if any(point["raised_to_floor"] or point["exact"]["u"] > _VISIBLY * _budget_u(point) for point in points):
        notes.append(
            _(
                "Where the laboratory's capability applies, u is that of the budget or half the capability,"
                " whichever is more."
            )
        )
    uses = zip(points, result["guidance"]["calculations"], strict=False)
    # Only in the work of release 0.1.0: see `usage_request`.
    if any(float(point["exact"]["U"]) > _VISIBLY * use["answer"]["U_corrected"] for point, use in uses):
        notes.append(
            _(
                "Where U if corrected was raised to that of the results, the last two columns build on it unraised,"
                " and are never below it."
            )
        )
    if any(2 * point["exact"]["u"] > _VISIBLY * float(point["exact"]["U"]) for point in points):
        notes.append(_("Where the results have a k below 2, the advice compares the deviation with 2·u, not with U."))
    return notes


def _budget_u(point: Json) -> float:
    return float(point["calculations"][0]["answer"]["u"])


def _statement_notes(result: Json) -> tuple[str, ...]:
    guidance = result["guidance"]
    methods = {
        "linear_sum": _("It is the largest |Δ| + 2·w of all points."),
        "worst_point": _("It is the largest 2·√(Δ² + w²) of all points."),
        "rms": _("It is 2·√(w² + ΣΔ²/(J − 2)), with the largest w and the sum over all J points."),
        "regression": _(
            "It is 2·√(w² + B²), with the largest w. B is the size of a straight line fitted to the deviations, with"
            " its 95 % confidence band, at the end of the range where that is larger."
        ),
        "slope": _(
            "A straight line is fitted to the deviations. The factor of |x| is the size of its slope. The constant is"
            " the size of its offset plus 2·√(w² + S²), with the largest w and the line's standard error S at the end"
            " of the range where the line and its band are furthest from zero."
        ),
        "envelope": _(
            "A straight line is fitted to 2·√(Δ² + w²) of the points, and raised at each end of the range by its 95 %"
            " confidence band."
        ),
    }
    w = (
        _("Here w = √(u² + s²), with the largest s, and with half the U of the results for u where that is more.")
        if _has_s(result)
        else _("Here w is u, or half the U of the results where that is more.")
    )
    reach = (
        _("Beyond the calibrated points this assumes that the deviation continues its trend.")
        if guidance["extrapolated"]
        else _("It assumes that the deviation has no peak between the points.")
    )
    other = _(
        "This one figure for the range comes from a different method than those of the single points, so it can be"
        " smaller or larger than they are. Use either it or them."
    )
    return other, methods[guidance["chosen"]], w, _("It is rounded up."), reach

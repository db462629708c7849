"""The sentences that go with a section's results, the same on a page and on a certificate.

`mark` is the decimal mark. Only figures pass through it, never text that a user wrote.
"""

import math
import re
from decimal import Decimal

from django.utils.translation import gettext as _

from accounts.rules import Rule
from calibration.evaluation.setting import Json
from metrology.rounding import plain, to_place
from metrology.units import unit

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def figure(text: object, mark: str = ".") -> str:
    return str(text).replace("-", "−").replace(".", mark)


def with_mark(notation: str, mark: str = ".") -> str:
    """For a notation that Etalon wrote, such as an MPE's, where a point between digits is always a decimal mark."""
    return re.sub(r"(?<=\d)\.(?=\d)", mark, notation)


def definition(basis: Json) -> str:
    return " ".join(filter(None, [_deviation(basis), _zero_of(basis["range"]["unit"])]))


def _zero_of(symbol: str) -> str:
    own = unit(symbol)
    if own.quantity == "power_level":
        return _("Levels in dBm are relative to 1 mW, and their differences are in dB.")
    texts = {
        "gauge": _("Values in %s are gauge pressures, relative to the ambient pressure."),
        "absolute": _("Values in %s are absolute pressures."),
        "differential": _("Values in %s are differential pressures."),
    }
    return texts[own.mark] % own.printed if own.mark in texts else ""


def _deviation(basis: Json) -> str:
    if basis["procedure"]["definition"].get("kind") == "material_measure":
        return _("Deviation = measured value − nominal value.")
    text = _("Deviation = indication − reference value. The correction is the deviation with its sign reversed.")
    if {"rising", "falling"} <= {point["direction"] for point in basis["points"]}:
        text += " " + _("↑ rising, ↓ falling; hysteresis = falling deviation − rising deviation.")
    return text


def rule_name(rule: Json) -> str:
    return str(Rule(rule["rule"]).label)


def rule_text(rule: Json, mark: str = ".") -> str:
    names = {
        "w": "U" if Decimal(rule.get("r", 1)) == 1 else f"{figure(rule['r'], mark)}·U",
        "q": figure(rule.get("q", 3), mark),
        "p": figure(plain(Decimal(rule.get("minimum", "0.95")) * 100), mark),
    }
    texts = {
        "simple": _(
            "A point passes if its deviation is within the limits. The uncertainty is not taken into account, so near a"
            " limit the risk of a wrong decision is up to 50 %% (ILAC G8, 4.2.1)."
        ),
        "guarded": _("A point passes if its deviation is within the limits reduced by %(w)s, and otherwise fails."),
        "four_zone": _(
            "A point passes within the limits reduced by %(w)s, and passes conditionally up to the limits. It fails"
            " conditionally up to %(w)s beyond them, and fails further out (ILAC G8, 4.2.3)."
        ),
        "iso_14253": _(
            "A point passes within the limits reduced by %(w)s, and fails beyond the limits widened by %(w)s. In"
            " between, neither conformity nor nonconformity is proven."
        ),
        "verification": _("A point passes if its deviation is within the MPE and U is at most MPE/%(q)s."),
        "z540_method6": _(
            "A point passes within the limits reduced by a guard band that depends on the test uncertainty ratio and"
            " keeps the risk of false acceptance below 2 %%."
        ),
        "rss": _("A point passes if its deviation is within √(MPE² − U²), and otherwise fails."),
        "probability": _("A point passes if the probability that it conforms is at least %(p)s %%."),
    }
    extra = _(" A pass also needs U to be at most MPE/%(q)s.") if "q" in rule and rule["rule"] != "verification" else ""
    if "q" in rule or rule["rule"] == "verification":
        extra += _(" A point that would pass but for the size of U is undecided.")
    return (texts[rule["rule"]] + extra) % names


def coverage_text(points: list[Json], mark: str = ".") -> list[str]:
    """What U means, and for each way in which k was found, the reason."""
    ways = dict.fromkeys((point["coverage"]["method"], point["coverage"]["p"]) for point in points)
    texts = {
        "fixed": _("For a normal distribution, k = 2 gives a coverage probability of about 95 %%."),
        "student": _(
            "k is taken from the t-distribution at the effective degrees of freedom, for a coverage probability of"
            " %(p)s %%. It is above its value for a normal distribution where few readings contribute much."
        ),
        "rectangular": _(
            "Where one rectangular contribution dominates, k is that of a rectangular distribution, for a coverage"
            " probability of %(p)s %%."
        ),
        "trapezoidal": _(
            "Where two rectangular contributions dominate, k is that of their trapezoidal distribution, for a coverage"
            " probability of %(p)s %%."
        ),
        "monte_carlo": _("U is half of the %(p)s %% interval of a Monte Carlo simulation (JCGM 101), and k = U/u."),
    }
    if any(method in ("rectangular", "trapezoidal") for method, _p in ways):
        texts["student"] = _("Elsewhere, %s") % texts["student"]
    in_order = sorted(ways, key=lambda way: way[0] not in ("rectangular", "trapezoidal"))
    sentences = [texts[method] % {"p": figure(plain(Decimal(str(p or 0)) * 100), mark)} for method, p in in_order]
    for k in sorted({Decimal(point["k"]) for point in points if point["coverage"]["method"] == "fixed"} - {2}):
        names = {"k": figure(plain(k), mark), "p": figure(to_place(100 * math.erf(float(k) / math.sqrt(2)), -2), mark)}
        sentences.append(
            _("The procedure prescribes k = %(k)s, which gives %(p)s %% for a normal distribution.") % names
        )
    return sentences


def curve_formula(result: Json, fit: Json, mark: str = ".") -> str:
    """K(x) = 1.45 − 2.54·10⁻³·x …, with exactly the digits that the fit gave for printing."""
    centre = Decimal(fit["formula"]["centre"])
    x = f"(x {'−' if centre > 0 else '+'} {figure(plain(abs(centre)), mark)})" if centre else "x"
    terms = []
    for power, text in enumerate(fit["formula"]["coefficients"]):
        if coefficient := Decimal(text):
            factor = "" if power == 0 else f"·{x}" + (str(power).translate(_SUPERSCRIPTS) if power > 1 else "")
            terms.append(f"{'−' if coefficient < 0 else '+'} {scientific(coefficient.copy_abs(), mark)}{factor}")
    body = " ".join(terms).removeprefix("+ ") or "0"
    names = {"formula": "−" + body[2:] if body.startswith("−") else body, **_units(result)}
    return _("K(x) = %(formula)s, with K in %(result_unit)s and x in %(unit)s") % names


def scientific(number: Decimal, mark: str = ".") -> str:
    """The same digits, with a power of ten where that is easier to read."""
    if not number or -3 < number.adjusted() < 6:
        return figure(format(number, "f"), mark)
    digits, _e, exponent = format(number, "e").partition("e")
    return f"{figure(digits, mark)}·10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def advice_text(guidance: Json) -> str:
    return {
        "justified": _(
            "Correcting the indications is justified: every deviation exceeds its uncertainty, and all have one sign."
            " This holds as long as the deviations are stable in time."
        ),
        "not_justified": _("Correcting the indications is not justified: no deviation exceeds its uncertainty."),
        "examine": _(
            "Some deviations exceed their uncertainty, but not all, or not with one sign. Whether correcting helps"
            " depends on the part of the range in use, and on whether the deviations are stable in time."
        ),
    }[guidance["advice"]]


def statement_text(result: Json, name: str, mark: str = ".") -> str:
    """One U for the whole range, as a formula with its units."""
    guidance = result["guidance"]
    figures = {key: figure(value, mark) for key, value in guidance["statements"][name].items()}
    names = {**figures, **_units(result), **{end: figure(guidance[end], mark) for end in ("low", "high")}}
    if name == "slope":
        names["relative"] = scientific(Decimal(guidance["statements"][name]["relative"]), mark)
        return _("U = (%(constant)s + %(relative)s·|x|) %(result_unit)s, with the indication x in %(unit)s") % names
    if name == "envelope":
        text = _(
            "U runs straight from %(U_min)s %(result_unit)s at %(low)s %(unit)s"
            " to %(U_max)s %(result_unit)s at %(high)s %(unit)s"
        )
        return text % names
    return _("U = %(U)s %(result_unit)s") % names


def _units(result: Json) -> dict[str, str]:
    return {name: unit(result[name]).printed for name in ("unit", "result_unit")}

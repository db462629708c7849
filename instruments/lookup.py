"""What a standard contributes at one point, from `StandardCertificate.facts()`. Nothing here extrapolates.

Facts for a day of work (`instruments.usable.facts_on`) also hold the `days` since calibration and a fitted `trend`.
"""

import math
import re
from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext
from typing import Any

from django.utils.translation import gettext as _

from instruments.curves import correction_at
from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.mpe import read_mpe
from metrology.rounding import plain, significant, to_place
from metrology.units import convert, convertible

Facts = dict[str, Any]
DAYS_A_YEAR = Decimal("365.25")
_MOST_NAMED = 8
_DIGITS = 15
_DIGITS_TO_NAME_A_PIECE = 4
_FIGURE = re.compile(r"[0-9]+(?:[.,][0-9]+)?\s*(?P<unit>[^\s\d,;()]*)")


@dataclass(frozen=True)
class Place:
    """Where the standard is used: its nominal value, its setting or, if `is_read`, its indication.

    `function` is the name of the range that is being calibrated, such as "AC voltage".
    """

    at: Decimal
    unit: str
    label: str = ""
    function: str = ""
    is_read: bool = False

    def __str__(self) -> str:
        return f"{significant(self.at, 12) if len(plain(self.at)) > 14 else plain(self.at)} {self.unit}"


@dataclass(frozen=True)
class Certified:
    """The true value minus the place, and its uncertainty as fields of a budget input.

    `rows` weighs the certified values that were used, with squares that sum to 1. Points that use the same one share
    its error.
    """

    correction: Decimal
    spread: dict[str, str]
    rows: dict[int, float]

    @property
    def u(self) -> Decimal:
        """Not for a verification."""
        return Decimal(self.spread["U"]) / Decimal(self.spread["k"])


@dataclass(frozen=True)
class Row:
    index: int
    nominal: Decimal
    correction: Decimal
    U: Decimal
    k: str


@dataclass
class Reader:
    """One certificate's facts. It keeps the rows that it has converted, for a caller that asks at many places."""

    facts: Facts
    _tables: dict[tuple[str, str], list[list[Row]]] = field(default_factory=dict)

    def certified(self, place: Place, unit: str) -> Certified:
        """On the day of the work: with the standard's known or fitted drift since its calibration."""
        with localcontext(DECIMAL_ARITHMETIC):
            found = self._stated(place, unit)
            sign, rate = signed_rate(self.facts.get("drift_rate", ""))
            if not rate or not self.years:
                return found
            moved = sign * self._of_notation(rate, place, unit) * self.years
            return Certified(found.correction + _short(moved), found.spread, found.rows)

    def drift_limit(self, place: Place, unit: str) -> Decimal:
        """Zero if the standard states no drift. A bare number is in the unit of the certificate."""
        if not self.facts["drift"]:
            return Decimal(0)
        limit = self._of_notation(self.facts["drift"], place, unit)
        return _short(limit * abs(self.years)) if self.facts.get("drift_is_yearly") else limit

    @property
    def years(self) -> Decimal:
        return self.facts.get("days", 0) / DAYS_A_YEAR  # type: ignore[no-any-return]

    def rows(self, place: Place) -> list[Row]:
        """In the place's unit and in rising order: those of the narrowest range that holds it, else of the nearest."""
        key = (place.unit, place.label.casefold())
        if key not in self._tables:
            self._tables[key] = self._read(place)

        def rank(rows: list[Row]) -> tuple[Decimal, Decimal]:
            low, high = rows[0].nominal, rows[-1].nominal
            return max(low - place.at, place.at - high, Decimal(0)), high - low

        return min(self._tables[key], key=rank)

    def _stated(self, place: Place, unit: str) -> Certified:
        facts = self.facts
        if facts["form"] == "verified":
            _check_span(facts, place)
            spread = {"mpe": plain(_limit(facts["mpe"], facts, place, unit)), "verified": facts["verified"]}
            return Certified(Decimal(0), spread, {0: 1.0})
        if curve := self._curve(place):
            figures = correction_at(curve, convert(place.at, place.unit, curve["unit"]))
            correction, u = (_short(convert(each, curve["unit"], unit, difference=True)) for each in figures)
            spread = {"U": plain(u * Decimal(curve["k"])), "k": curve["k"]}
            return Certified(correction, spread, {-1 - facts["curves"].index(curve): 1.0})
        rows = self.rows(place)
        above = bisect_left(rows, place.at, key=lambda row: row.nominal)
        used = [row for row in rows[above : above + 1] if row.nominal == place.at]
        if not used and facts["form"] != "set" and 0 < above < len(rows):
            used = rows[above - 1 : above + 1]
        if not used and facts["form"] != "set" and place.is_read:
            # At the very point where it was calibrated, an instrument reads off by its correction, give or take U.
            used = [row for row in (rows[0], rows[-1]) if abs(place.at - row.nominal) <= abs(row.correction) + row.U][
                :1
            ]
        if not used:
            raise _not_covered(facts, place, rows)
        first, last = used[0], used[-1]
        share = (place.at - first.nominal) / (last.nominal - first.nominal) if last is not first else 0
        correction = first.correction + share * (last.correction - first.correction)
        worse = max(used, key=lambda row: row.U / Decimal(row.k))
        spread = {"U": plain(convert(worse.U, place.unit, unit, difference=True)), "k": worse.k}
        weights = {row.index: 1 / math.sqrt(len(used)) for row in used}
        return Certified(convert(correction, place.unit, unit, difference=True), spread, weights)

    def _curve(self, place: Place) -> Facts | None:
        """The narrowest that holds the place. Where there is none, the certificate's values may serve."""
        curves: list[Facts] = [
            curve for curve in self.facts.get("curves", []) if convertible(curve["unit"], place.unit)
        ]
        if any(curve["label"] for curve in curves):
            curves = [curve for curve in curves if curve["label"].casefold() == place.label.casefold()]
        if holding := [curve for curve in curves if _covers(curve, place)]:
            return min(holding, key=lambda curve: _width(curve, place))
        if curves and not self.facts["values"]:
            detail = _("%(name)s does not cover %(place)s: the curve of certificate %(number)s runs from %(has)s.")
            has = _("%(low)s to %(high)s %(unit)s") % curves[0]
            raise Refusal("standard", detail % {**self.facts, "place": place, "has": has} + " " + _advice())
        return None

    def _read(self, place: Place) -> list[list[Row]]:
        """Where a certificate uses labels, the point's label must match."""
        facts = self.facts
        rows = [(index, row) for index, row in enumerate(facts["values"]) if convertible(row["unit"], place.unit)]
        parts = [row for _index, row in rows] + [
            curve for curve in facts.get("curves", []) if convertible(curve["unit"], place.unit)
        ]
        if not parts:
            detail = _("%(name)s has no values that convert to %(unit)s. Choose another standard.")
            raise Refusal("standard", detail % {"name": facts["name"], "unit": place.unit})
        labels = list(dict.fromkeys(part["label"] for part in parts))
        if any(labels):
            rows = [(index, row) for index, row in rows if row["label"].casefold() == place.label.casefold()]
        if not rows:
            detail = _("The values of %(name)s are labelled %(labels)s. Give this point one of those labels.")
            named = ", ".join(f"“{label}”" for label in labels[:_MOST_NAMED])
            raise Refusal("standard", detail % {"name": facts["name"], "labels": named})
        ranges: dict[str, list[Row]] = {}
        with localcontext(DECIMAL_ARITHMETIC):
            for index, row in rows:
                name = "" if facts["form"] == "set" else row.get("range", "")
                ranges.setdefault(name, []).append(self._row(index, row, place.unit))
        return [sorted(members, key=lambda row: row.nominal) for members in ranges.values()]

    def _row(self, index: int, row: dict[str, str], unit: str) -> Row:
        correction, U = Decimal(row["value"]) - Decimal(row["nominal"]), Decimal(row["U"])
        if trend := self.facts.get("trend", {}).get(str(index)):
            correction += _short(Decimal(trend["rate"]) * self.years)
            U = _short((U**2 + (Decimal(row["k"]) * Decimal(trend["u"]) * self.years) ** 2).sqrt())
        correction, U = (convert(each, row["unit"], unit, difference=True) for each in (correction, U))
        return Row(index, convert(Decimal(row["nominal"]), row["unit"], unit), correction, U, row["k"])

    def _of_notation(self, text: str, place: Place, unit: str) -> Decimal:
        span = self.facts
        if curve := self._curve(place):
            span = curve | {"resolution": ""}
        elif span["form"] != "verified":
            rows = self.rows(place)
            above = bisect_left(rows, place.at, key=lambda row: row.nominal)
            nearest = min(rows[max(above - 1, 0) : above + 1], key=lambda row: abs(row.nominal - place.at))
            own = self.facts["values"][nearest.index]["unit"]
            low, high = (convert(row.nominal, place.unit, own) for row in (rows[0], rows[-1]))
            span = {"unit": own, "low": low, "high": high, "resolution": ""}
        try:
            return _limit(text, span, place, unit)
        except Refusal as refusal:
            detail = _("The drift of %(name)s cannot be used at %(place)s: %(why)s")
            raise Refusal("standard", detail % {**self.facts, "place": place, "why": refusal.detail}) from None


def stacked(reader: Reader, pieces: Sequence[Place], unit: str) -> Certified:
    """Corrections add. So do the uncertainties, unless the certificate says that its values are independent."""
    parts = [reader.certified(piece, unit) for piece in pieces]
    if len(parts) == 1:
        return parts[0]
    with localcontext(DECIMAL_ARITHMETIC):
        correction = sum((part.correction for part in parts), Decimal(0))
        if "mpe" in parts[0].spread:
            mpe = sum((Decimal(part.spread["mpe"]) for part in parts), Decimal(0))
            return Certified(correction, parts[0].spread | {"mpe": plain(mpe)}, parts[0].rows)
        root = sum((part.u**2 for part in parts), Decimal(0)).sqrt()
        u = sum((part.u for part in parts), Decimal(0)) if reader.facts["correlated"] else root
        weights = {index: float(part.u / root) if root else 0.0 for part in parts for index in part.rows}
        return Certified(correction, {"U": plain(_short(2 * u)), "k": "2"}, weights)


def signed_rate(text: str) -> tuple[int, str]:
    """A change per year is a sign, and a size that is written like an MPE."""
    text = text.strip()
    return (-1 if text[:1] in ("-", "−", "–") else 1), text.lstrip("+-−–").strip()


def specified_limit(facts: Facts, place: Place, unit: str) -> Decimal:
    """The MPE of the standard's own data sheet."""
    return max(_limit(span["mpe"], span, place, unit) for span in _ranges(facts, place, "mpe", _("an MPE")))


def tolerance(facts: Facts, place: Place) -> tuple[Decimal | None, Decimal | None]:
    """The limits of the true value minus the place, in the place's unit, as far as the standard has an MPE there."""
    try:
        span = _ranges(facts, place, "mpe", "")[0]
        limits = _limits(span["mpe"], span, place)
    except Refusal:
        return None, None
    lower, upper = (None if x is None else convert(x, span["unit"], place.unit, difference=True) for x in limits)
    if facts["form"] == "set":
        return lower, upper
    # An instrument's MPE bounds its deviation, which is the negative of the correction.
    return (None if upper is None else -upper), (None if lower is None else -lower)


def resolution(facts: Facts, place: Place, unit: str) -> Decimal:
    spans = _ranges(facts, place, "resolution", _("a resolution"))
    return max(convert(Decimal(span["resolution"]), span["unit"], unit, difference=True) for span in spans)


def piece_meant(facts: Facts, place: Place) -> Place:
    """A 10 mm block has no finite name in inches, so 0.3937 in means it. Any other place stays as it is."""
    typed = place.at.as_tuple()
    if facts["form"] != "set" or len(typed.digits) < _DIGITS_TO_NAME_A_PIECE:
        return place
    others = [row for row in facts["values"] if row["unit"] != place.unit and convertible(row["unit"], place.unit)]
    sizes = {convert(Decimal(row["nominal"]), row["unit"], place.unit) for row in others}
    endless = [size for size in sizes if len(size.as_tuple().digits) > _DIGITS]
    meant = [size for size in endless if Decimal(to_place(size, int(typed.exponent))) == place.at]
    return replace(place, at=meant[0]) if len(meant) == 1 else place


def _short(number: Decimal) -> Decimal:
    return Decimal(plain(Decimal(significant(number, _DIGITS))))


def _advice() -> str:
    return _("Change the point, or choose another standard.")


def _not_covered(facts: Facts, place: Place, rows: list[Row]) -> Refusal:
    if facts["form"] != "set":
        has = _("%(low)s to %(high)s") % {
            "low": Place(rows[0].nominal, place.unit),
            "high": Place(rows[-1].nominal, place.unit),
        }
        detail = _("%(name)s does not cover %(place)s: certificate %(number)s runs from %(has)s.")
    else:
        nearest = sorted(rows, key=lambda row: abs(row.nominal - place.at))[:2]
        has = ", ".join(str(Place(nominal, place.unit)) for nominal in sorted(row.nominal for row in nearest))
        detail = _("%(name)s does not cover %(place)s: the nearest values in certificate %(number)s are %(has)s.")
    names = {"name": facts["name"], "number": facts["number"], "place": place, "has": has}
    return Refusal("standard", detail % names + " " + _advice())


def _covers(span: Facts, place: Place) -> bool:
    return convertible(span["unit"], place.unit) and (
        Decimal(span["low"]) <= convert(place.at, place.unit, span["unit"]) <= Decimal(span["high"])
    )


def _width(span: Facts, place: Place) -> Decimal:
    return convert(Decimal(span["high"]) - Decimal(span["low"]), span["unit"], place.unit, difference=True)


def _check_span(facts: Facts, place: Place) -> None:
    if not _covers(facts, place):
        detail = _("%(name)s does not cover %(place)s: it was verified from %(low)s to %(high)s %(unit)s.")
        raise Refusal("standard", detail % {**facts, "place": place} + " " + _advice())


def _ranges(facts: Facts, place: Place, needed: str, in_words: str) -> list[Facts]:
    """The narrowest range that holds the place, of the function whose name is most like the place's.

    Where names do not tell two functions apart, there is one range of each, and the caller takes the worse figure.
    """
    spans: list[Facts] = [span for span in facts["ranges"] if span[needed] and _covers(span, place)]
    if not spans and facts["form"] == "verified" and facts[needed] and _covers(facts, place):
        return [facts]
    if not spans:
        detail = _("This procedure needs %(what)s of %(name)s at %(place)s. Add a range with it to the type %(type)s.")
        raise Refusal("standard", detail % {**facts, "what": in_words, "place": place})
    wanted = _function_words(f"{place.function} {place.label}", place.unit)
    narrowest: dict[frozenset[str], Facts] = {}
    for span in sorted(spans, key=lambda span: _width(span, place)):
        narrowest.setdefault(_function_words(span["name"], place.unit), span)
    best = max(len(words & wanted) for words in narrowest)
    return [span for words, span in narrowest.items() if len(words & wanted) == best]


def _function_words(name: str, unit: str) -> frozenset[str]:
    """Of "AC voltage, 200 V, 1 kHz" in volts, all but the "200 V", which is a range of that function."""

    def unless_a_span(figure: re.Match[str]) -> str:
        with suppress(Refusal):
            if not figure["unit"] or convertible(figure["unit"], unit):
                return " "
        return re.sub(r"\W", "", figure[0]) + " "

    return frozenset(re.findall(r"\w+", _FIGURE.sub(unless_a_span, name).casefold()))


def _limits(text: str, span: Facts, place: Place) -> tuple[Decimal | None, Decimal | None]:
    at = convert(place.at, place.unit, span["unit"])
    lower, upper = read_mpe(text, span["unit"]).limits(
        nominal=at,
        reference=at,
        indication=at,
        low=Decimal(span["low"]),
        high=Decimal(span["high"]),
        resolution=Decimal(span["resolution"]) if span["resolution"] else None,
    )
    return lower, upper


def _limit(text: str, span: Facts, place: Place, unit: str) -> Decimal:
    limits = _limits(text, span, place)
    if None in limits:
        raise Refusal("standard", _("“%s” is one-sided. A standard's limit needs both sides.") % text)
    return convert(max(abs(limit or Decimal(0)) for limit in limits), span["unit"], unit, difference=True)

"""What a standard's certificate gives at one point, from `StandardCertificate.facts()`. Nothing here extrapolates.

Facts for a day of work (`instruments.usable.facts_on`) also hold the `days` since calibration and a fitted `trend`.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext

from django.utils.translation import gettext as _

from instruments.certified_ranges import MOST_NAMED, CertifiedRange, Row, range_at
from instruments.curves import correction_at
from instruments.freedom import certified_dof, dof_for, factor_for
from instruments.place import Facts, Place
from instruments.specification import change_at, covers, ends, limit_at, width
from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.rounding import plain, significant
from metrology.units import convert, convertible

DAYS_A_YEAR = Decimal("365.25")
DIGITS = 15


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

    @property
    def dof(self) -> float:
        return float(self.spread.get("dof", math.inf))

    @property
    def U_95(self) -> Decimal:
        """Whatever k the certificate has."""
        return self.u * Decimal(format(factor_for(self.dof), ".2f"))


@dataclass
class Reader:
    """One certificate's facts. It keeps the rows that it has converted, for a caller that asks at many places."""

    facts: Facts
    _ranges: dict[tuple[str, str], list[CertifiedRange]] = field(default_factory=dict)
    _markings: dict[str, dict[Decimal, list[str]]] = field(default_factory=dict)

    def certified(self, place: Place, unit: str) -> Certified:
        """On the day of the work: with the standard's known or fitted drift since its calibration."""
        with localcontext(DECIMAL_ARITHMETIC):
            found = self._stated(place, unit)
            if not self.facts.get("drift_rate") or not self.years:
                return found
            moved = self._of_notation(change_at, self.facts["drift_rate"], place, unit) * self.years
            return replace(found, correction=found.correction + shortened(moved))

    def drift_limit(self, place: Place, unit: str) -> Decimal:
        """Zero if the standard states no drift. A bare number is in the unit of the certificate."""
        if not self.facts["drift"]:
            return Decimal(0)
        limit = self._of_notation(limit_at, self.facts["drift"], place, unit)
        return shortened(limit * abs(self.years)) if self.facts.get("drift_is_yearly") else limit

    @property
    def years(self) -> Decimal:
        return Decimal(self.facts.get("days", 0)) / DAYS_A_YEAR

    def _stated(self, place: Place, unit: str) -> Certified:
        facts = self.facts
        if facts["form"] == "verified":
            if not covers(facts, place):
                raise self._not_covered(place, _("it was verified from %(low)s to %(high)s %(unit)s") % facts)
            spread = {"mpe": plain(limit_at(facts["mpe"], facts, place, unit)), "verified": facts["verified"]}
            return Certified(Decimal(0), spread, {0: 1.0})
        chosen = self._range(place)
        if curve := _curve_at(chosen, place):
            x = min(max(convert(place.at, place.unit, curve["unit"]), Decimal(curve["low"])), Decimal(curve["high"]))
            figures = correction_at(curve, x)
            correction, u = (shortened(convert(each, curve["unit"], unit, difference=True)) for each in figures)
            spread = expanded(u * Decimal(curve["k"]), curve["k"], certified_dof(curve))
            return Certified(correction, spread, {-1 - facts["curves"].index(curve): 1.0})
        used = self._rows_at(chosen, place)
        first, last = used[0], used[-1]
        share = (place.at - first.nominal) / (last.nominal - first.nominal) if last is not first else 0
        correction = first.correction + share * (last.correction - first.correction)
        worse = max(used, key=lambda row: row.u)
        dof = worse.dof
        # The other one may have the smaller u, and yet the wider interval.
        if len({row.dof for row in used}) > 1 and worse.u:
            dof = min(dof, dof_for(max(factor_for(row.dof) * float(row.u / worse.u) for row in used)))
        spread = expanded(convert(worse.U, place.unit, unit, difference=True), worse.k, dof)
        weights = {row.index: 1 / math.sqrt(len(used)) for row in used}
        return Certified(convert(correction, place.unit, unit, difference=True), spread, weights)

    def _rows_at(self, chosen: CertifiedRange, place: Place) -> list[Row]:
        """The one at the place, or the two around it."""
        rows, number = chosen.rows, self.facts["number"]
        above = bisect_left(rows, place.at, key=lambda row: row.nominal)
        if above < len(rows) and rows[above].nominal == place.at:
            return [rows[above]]
        if self.facts["form"] == "set":
            nearest = sorted(row.nominal for row in sorted(rows, key=lambda row: abs(row.nominal - place.at))[:2])
            has = ", ".join(str(Place(nominal, place.unit)) for nominal in nearest)
            why = _("the nearest values in certificate %(number)s are %(has)s")
            raise self._not_covered(place, why % {"number": number, "has": has})
        if 0 < above < len(rows):
            return rows[above - 1 : above + 1]
        # At the very point where it was calibrated, an instrument reads off by its correction, give or take U.
        end = rows[min(above, len(rows) - 1)] if rows else None
        if end and place.is_read and abs(place.at - end.nominal) <= abs(end.correction) + end.U + place.reach:
            return [end]
        runs = {"number": number, "low": Place(chosen.span[0], place.unit), "high": Place(chosen.span[1], place.unit)}
        raise self._not_covered(place, _("certificate %(number)s runs from %(low)s to %(high)s") % runs)

    def _not_covered(self, place: Place, why: str) -> Refusal:
        detail = _("%(name)s does not cover %(place)s: %(why)s. Change the point, or choose another standard.")
        return Refusal("standard", detail % {"name": self.facts["name"], "place": place, "why": why})

    def _range(self, place: Place) -> CertifiedRange:
        key = (place.unit, self._label(place))
        if key not in self._ranges:
            self._ranges[key] = self._read(*key)
        return range_at(self._ranges[key], place, self.facts)

    def _label(self, place: Place) -> str:
        """The only weight or block of its size needs no marking to be named."""
        label = place.label.casefold()
        if not is_stackable(self.facts, place.unit):
            return label
        if place.unit not in self._markings:
            self._markings[place.unit] = {}
            for piece in pieces_of(self.facts, place.unit):
                self._markings[place.unit].setdefault(piece.at, []).append(piece.label.casefold())
        by_size = self._markings[place.unit]
        own = by_size.get(place.at, [])
        return own[0] if len(own) == 1 and not (label and any(label in each for each in by_size.values())) else label

    def _read(self, unit: str, label: str) -> list[CertifiedRange]:
        """Where a certificate uses labels, the point's label must match."""
        facts = self.facts
        rows = [(index, row) for index, row in enumerate(facts["values"]) if convertible(row["unit"], unit)]
        curves = [curve for curve in facts.get("curves", []) if convertible(curve["unit"], unit)]
        parts = [row for _index, row in rows] + curves
        if not parts:
            detail = _("%(name)s has no values that convert to %(unit)s. Choose another standard.")
            raise Refusal("standard", detail % {"name": facts["name"], "unit": unit})

        def matches(part: Facts) -> bool:
            return (part["label"] or part.get("range", "")).casefold() == label or not (part["label"] or label)

        labels = list(dict.fromkeys(part["label"] for part in parts))
        rows = [(index, row) for index, row in rows if matches(row) or not any(labels)]
        curves = [curve for curve in curves if matches(curve) or not any(each["label"] for each in curves)]
        if not rows and not curves:
            detail = _("The values of %(name)s are labelled %(labels)s. Give this point one of those labels.")
            named = ", ".join(f"“{each}”" for each in labels[:MOST_NAMED])
            raise Refusal("standard", detail % {"name": facts["name"], "labels": named})
        names = [part.get("range", "") for part in [*(row for _index, row in rows), *curves]]
        ranges = {name: CertifiedRange(name, unit) for name in names}
        with localcontext(DECIMAL_ARITHMETIC):
            for index, row in rows:
                ranges[row.get("range", "")].rows.append(self._row(index, row, unit))
        for curve in curves:
            ranges[curve.get("range", "")].curves.append(curve)
        for each in ranges.values():
            each.rows.sort(key=lambda row: row.nominal)
        return list(ranges.values())

    def _row(self, index: int, row: dict[str, str], unit: str) -> Row:
        correction, U = Decimal(row["value"]) - Decimal(row["nominal"]), Decimal(row["U"])
        if trend := self.facts.get("trend", {}).get(str(index)):
            correction += shortened(Decimal(trend["rate"]) * self.years)
            U = shortened((U**2 + (Decimal(row["k"]) * Decimal(trend["u"]) * self.years) ** 2).sqrt())
        correction, U = (convert(each, row["unit"], unit, difference=True) for each in (correction, U))
        nominal = convert(Decimal(row["nominal"]), row["unit"], unit)
        return Row(index, nominal, correction, U, row["k"], certified_dof(row))

    def _of_notation(
        self, evaluate: Callable[[str, Facts, Place, str], Decimal], text: str, place: Place, unit: str
    ) -> Decimal:
        span = self.facts
        if span["form"] != "verified":
            chosen = self._range(place)
            source = _curve_at(chosen, place) or self.facts["values"][self._nearest(chosen, place).index]
            low, high = (convert(end, place.unit, source["unit"]) for end in chosen.span)
            span = {"unit": source["unit"], "low": low, "high": high, "resolution": ""}
        try:
            return evaluate(text, span, place, unit)
        except Refusal as refusal:
            detail = _("The drift of %(name)s cannot be used at %(place)s: %(why)s")
            raise Refusal("standard", detail % {**self.facts, "place": place, "why": refusal.detail}) from None

    def _nearest(self, chosen: CertifiedRange, place: Place) -> Row:
        return min(self._rows_at(chosen, place), key=lambda row: abs(row.nominal - place.at))


def is_stackable(facts: Facts, unit: str) -> bool:
    return facts["form"] == "set" and any(convertible(unit, additive) for additive in ("kg", "m"))


def pieces_of(facts: Facts, unit: str) -> list[Place]:
    rows = (row for row in facts["values"] if convertible(row["unit"], unit))
    return [Place(convert(Decimal(row["nominal"]), row["unit"], unit), unit, row["label"]) for row in rows]


def expanded(U: Decimal, k: str, dof: float) -> dict[str, str]:
    """As fields of a budget input."""
    return {"U": plain(U), "k": k} | ({"dof": format(dof, ".12g")} if math.isfinite(dof) else {})


def shortened(number: Decimal) -> Decimal:
    return Decimal(plain(Decimal(significant(number, DIGITS))))


def _curve_at(chosen: CertifiedRange, place: Place) -> Facts | None:
    """The narrowest that holds the place. Where there is none, the range's values may serve."""
    holding = [curve for curve in chosen.curves if covers(curve, place)]
    if not holding and place.reach and not chosen.rows:
        spans = [(curve, ends(curve, place.unit)) for curve in chosen.curves]
        holding = [curve for curve, (low, high) in spans if low - place.reach <= place.at <= high + place.reach]
    return min(holding, key=lambda curve: width(curve, place.unit), default=None)

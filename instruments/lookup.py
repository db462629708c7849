"""What a standard's certificate gives at one point, from `StandardCertificate.facts()`. Nothing here extrapolates.

Facts for a day of work (`instruments.usable.facts_on`) also hold the `days` since calibration and a fitted `trend`.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext

from django.utils.translation import gettext as _

from instruments.certified_ranges import MOST_NAMED, CertifiedRange, Row, chosen_range, range_at
from instruments.certified_table import DIGITS, CertifiedTable
from instruments.choosing import UNNAMED, Chooser, Option
from instruments.curves import correction_at
from instruments.freedom import certified_dof, dof_for, factor_for
from instruments.place import Facts, Place
from instruments.specification import change_at, covers, ends, limit_at, width
from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.rounding import plain, significant
from metrology.units import convert, convertible, dial_unit

DAYS_A_YEAR = Decimal("365.25")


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
    """One certificate's facts. It keeps the tables that it has indexed, for a caller that asks at many places."""

    facts: Facts
    _tables: dict[str, CertifiedTable] = field(default_factory=dict)

    def table(self, unit: str) -> CertifiedTable:
        if unit not in self._tables:
            self._tables[unit] = CertifiedTable(self.facts, unit)
        return self._tables[unit]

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
        return self._in_range(self._range(place), place, unit)

    def _in_range(self, chosen: CertifiedRange, place: Place, unit: str) -> Certified:
        if curve := _curve_at(chosen, place):
            x = min(max(convert(place.at, place.unit, curve["unit"]), Decimal(curve["low"])), Decimal(curve["high"]))
            figures = correction_at(curve, x)
            correction, u = (shortened(convert(each, curve["unit"], unit, difference=True)) for each in figures)
            spread = expanded(u * Decimal(curve["k"]), curve["k"], certified_dof(curve))
            return Certified(correction, spread, {-1 - self.facts["curves"].index(curve): 1.0})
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
        nominals, number = chosen.nominals, self.facts["number"]
        above = bisect_left(nominals, place.at)
        if chosen.has_row_at(place.at):
            return [self._row(chosen, above)]
        if self.facts["form"] == "set":
            nearest = sorted(sorted(nominals[max(above - 2, 0) : above + 2], key=lambda at: abs(at - place.at))[:2])
            has = ", ".join(str(Place(nominal, place.unit)) for nominal in nearest)
            why = _("the nearest values in certificate %(number)s are %(has)s")
            raise self._not_covered(place, why % {"number": number, "has": has})
        if 0 < above < len(nominals):
            return [self._row(chosen, above - 1), self._row(chosen, above)]
        # At the very point where it was calibrated, an instrument reads off by its correction, give or take U.
        end = self._row(chosen, min(above, len(nominals) - 1)) if nominals else None
        if end and place.is_read and abs(place.at - end.nominal) <= abs(end.correction) + end.U + place.reach:
            return [end]
        runs = {"number": number, "low": Place(chosen.span[0], place.unit), "high": Place(chosen.span[1], place.unit)}
        raise self._not_covered(place, _("certificate %(number)s runs from %(low)s to %(high)s") % runs)

    def _not_covered(self, place: Place, why: str) -> Refusal:
        detail = _("%(name)s does not cover %(place)s: %(why)s. Change the point, or choose another standard.")
        return Refusal("standard", detail % {"name": self.facts["name"], "place": place, "why": why})

    def _range(self, place: Place) -> CertifiedRange:
        table = self.table(place.unit)
        if not table.labels:
            detail = _("%(name)s has no values that convert to %(unit)s. Choose another standard.")
            why = _near_miss(self.facts, place.unit)
            raise Refusal("standard", detail % {"name": self.facts["name"], "unit": place.unit} + why)
        if table.mixes_gauge_and_absolute:
            detail = _("%(name)s has gauge and absolute values. Use a range whose unit says which, such as bar(g).")
            raise Refusal("standard", detail % self.facts)
        label = _label(table, place)
        if place.chooser and table.is_labelled:
            label = self._chosen_label(table, label, place, place.chooser)
        if not (ranges := table.ranges(label)):
            detail = _("The values of %(name)s are labelled %(labels)s. Give this point one of those labels.")
            named = ", ".join(f"“{each}”" for each in table.labels[:MOST_NAMED])
            raise Refusal("standard", detail % {"name": self.facts["name"], "labels": named})
        if place.chooser is None or not any(each.name for each in ranges):
            return range_at(ranges, place, self.facts)
        return chosen_range(ranges, place, self.facts, place.chooser, lambda each: self._figures(each, place))

    def _chosen_label(self, table: CertifiedTable, label: str, place: Place, chooser: Chooser) -> str:
        """The point's own `label` if the certificate has it. Otherwise a person says which of its labels is meant."""
        is_the_only_piece = table.is_stackable and len(table.labels_at(place.at)) == 1
        is_settled = table.ranges(label) and (label or is_the_only_piece or not chooser.of_section.get("label"))
        if is_settled and not chooser.of_point.get("label"):
            return label
        options = [
            Option(each or UNNAMED)
            for each in (dict.fromkeys(table.labels_at(place.at)) if self.facts["form"] == "set" else table.labels)
            if not chooser.rules_out(each) and any(self._figures(span, place) for span in table.ranges(each))
        ]
        if not options:
            return label
        known = [each or UNNAMED for each in table.labels]
        finalists = [option.name for option in chooser.identified(options)]
        taken = chooser.choose("label", options, known=known, finalists=finalists, figure=str)
        return "" if taken == UNNAMED else taken

    def _figures(self, chosen: CertifiedRange, place: Place) -> object:
        """All that a budget takes from this range, or None if it does not serve at the place."""
        try:
            found = self._in_range(chosen, place, place.unit)
        except Refusal:
            return None
        # A drift may be a share of the span.
        span = chosen.span if self.facts.get("drift") or self.facts.get("drift_rate") else None
        return found.correction, {name: Decimal(figure) for name, figure in found.spread.items()}, span

    def _row(self, chosen: CertifiedRange, position: int) -> Row:
        index = chosen.indexes[position]
        row = self.facts["values"][index]
        with localcontext(DECIMAL_ARITHMETIC):
            correction, U = Decimal(row["value"]) - Decimal(row["nominal"]), Decimal(row["U"])
            if trend := self.facts.get("trend", {}).get(str(index)):
                correction += shortened(Decimal(trend["rate"]) * self.years)
                U = shortened((U**2 + (Decimal(row["k"]) * Decimal(trend["u"]) * self.years) ** 2).sqrt())
        correction, U = (convert(each, row["unit"], chosen.unit, difference=True) for each in (correction, U))
        return Row(index, chosen.nominals[position], correction, U, row["k"], certified_dof(row))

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


def expanded(U: Decimal, k: str, dof: float) -> dict[str, str]:
    """As fields of a budget input."""
    return {"U": plain(U), "k": k} | ({"dof": format(dof, ".12g")} if math.isfinite(dof) else {})


def shortened(number: Decimal) -> Decimal:
    return Decimal(plain(Decimal(significant(number, DIGITS))))


def _near_miss(facts: Facts, unit: str) -> str:
    """A sentence, where the certificate's unit looks as if it should serve."""
    for own in sorted({part["unit"] for part in [*facts["values"], *facts.get("curves", [])]}):
        names = {"own": own, "unit": unit}
        if convertible(own, unit, difference=True):
            return _(" Its values are in %(own)s, and those count from another zero than %(unit)s.") % names
        if convertible(dial_unit(own).symbol, dial_unit(unit).symbol):
            stored = own if dial_unit(own).symbol != own else unit
            detail = _(" %(stored)s is on record as a unit of mass. If it means %(meant)s, enter it anew in that.")
            return detail % {"stored": stored, "meant": dial_unit(stored).symbol}
    return ""


def _label(table: CertifiedTable, place: Place) -> str:
    """The only weight or block of its size needs no marking to be named."""
    own = table.labels_at(place.at) if table.is_stackable else []
    return own[0] if len(own) == 1 and not (place.label and table.has_label(place.label)) else place.label


def _curve_at(chosen: CertifiedRange, place: Place) -> Facts | None:
    """The narrowest that holds the place. Where there is none, the range's values may serve."""
    holding = [curve for curve in chosen.curves if covers(curve, place)]
    if not holding and place.reach and not chosen.nominals:
        spans = [(curve, ends(curve, place.unit)) for curve in chosen.curves]
        holding = [curve for curve, (low, high) in spans if low - place.reach <= place.at <= high + place.reach]
    return min(holding, key=lambda curve: width(curve, place.unit), default=None)

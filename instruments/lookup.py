"""What a standard contributes at one point, from `StandardCertificate.facts()`. Nothing here extrapolates."""

from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import Any

from django.utils.translation import gettext as _

from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.mpe import read_mpe
from metrology.rounding import plain, significant
from metrology.units import convert, convertible

Facts = dict[str, Any]
_MOST_NAMED = 8


@dataclass(frozen=True)
class Place:
    """Where the standard is used: its nominal value, its setting or its indication."""

    at: Decimal
    unit: str
    label: str = ""

    def __str__(self) -> str:
        return f"{significant(self.at, 12) if len(plain(self.at)) > 14 else plain(self.at)} {self.unit}"


@dataclass(frozen=True)
class Certified:
    """The true value minus the place, and its uncertainty as fields of a budget input, both in `unit`.

    `rows` names the certified values that were used; points that use the same one share its error.
    """

    correction: Decimal
    spread: dict[str, str]
    rows: tuple[int, ...]


def certified(facts: Facts, place: Place, unit: str) -> Certified:
    if facts["form"] == "verified":
        _check_span(facts, place)
        spread = {"mpe": plain(_limit(facts["mpe"], facts, place, unit)), "verified": facts["verified"]}
        return Certified(Decimal(0), spread, (0,))
    rows = _rows(facts, place)
    used = [row for row in rows if row.nominal == place.at][:1]
    if not used and facts["form"] == "table" and rows[0].nominal < place.at < rows[-1].nominal:
        above = next(index for index, row in enumerate(rows) if row.nominal > place.at)
        used = rows[above - 1 : above + 1]
    if not used:
        raise _not_covered(facts, place, rows)
    first, last = used[0], used[-1]
    with localcontext(DECIMAL_ARITHMETIC):
        share = (place.at - first.nominal) / (last.nominal - first.nominal) if last is not first else 0
        correction = first.correction + share * (last.correction - first.correction)
        worse = max(used, key=lambda row: row.U / Decimal(row.k))
    spread = {"U": plain(convert(worse.U, place.unit, unit, difference=True)), "k": worse.k}
    return Certified(convert(correction, place.unit, unit, difference=True), spread, tuple(row.index for row in used))


def drift_limit(facts: Facts, place: Place, unit: str) -> Decimal:
    """Zero if the standard states no drift. A bare number is in the unit of the certificate."""
    if not facts["drift"]:
        return Decimal(0)
    span = facts
    if facts["form"] != "verified":
        rows = _rows(facts, place)
        own = facts["values"][min(rows, key=lambda row: abs(row.nominal - place.at)).index]["unit"]
        low, high = (convert(row.nominal, place.unit, own) for row in (rows[0], rows[-1]))
        span = {"unit": own, "low": low, "high": high, "resolution": ""}
    try:
        return _limit(facts["drift"], span, place, unit)
    except Refusal as refusal:
        detail = _("The drift of %(name)s cannot be used at %(place)s: %(why)s")
        raise Refusal("standard", detail % {"name": facts["name"], "place": place, "why": refusal.detail}) from None


def specified_limit(facts: Facts, place: Place, unit: str) -> Decimal:
    """The MPE of the standard's own data sheet."""
    span = _range(facts, place, "mpe", _("an MPE"))
    return _limit(span["mpe"], span, place, unit)


def resolution(facts: Facts, place: Place, unit: str) -> Decimal:
    span = _range(facts, place, "resolution", _("a resolution"))
    return convert(Decimal(span["resolution"]), span["unit"], unit, difference=True)


@dataclass(frozen=True)
class _Row:
    index: int
    nominal: Decimal
    correction: Decimal
    U: Decimal
    k: str


def _rows(facts: Facts, place: Place) -> list[_Row]:
    """In the place's unit and in rising order. Where a certificate uses labels, the point's label must match."""
    rows = [(index, row) for index, row in enumerate(facts["values"]) if convertible(row["unit"], place.unit)]
    if not rows:
        detail = _("%(name)s has no values that convert to %(unit)s. Choose another standard.")
        raise Refusal("standard", detail % {"name": facts["name"], "unit": place.unit})
    labels = list(dict.fromkeys(row["label"] for _index, row in rows))
    if any(labels):
        rows = [(index, row) for index, row in rows if row["label"].casefold() == place.label.casefold()]
    if not rows:
        detail = _("The values of %(name)s are labelled %(labels)s. Give this point one of those labels.")
        named = ", ".join(f"“{label}”" for label in labels[:_MOST_NAMED])
        raise Refusal("standard", detail % {"name": facts["name"], "labels": named})
    with localcontext(DECIMAL_ARITHMETIC):
        converted = [
            _Row(
                index,
                convert(Decimal(row["nominal"]), row["unit"], place.unit),
                convert(Decimal(row["value"]) - Decimal(row["nominal"]), row["unit"], place.unit, difference=True),
                convert(Decimal(row["U"]), row["unit"], place.unit, difference=True),
                row["k"],
            )
            for index, row in rows
        ]
    return sorted(converted, key=lambda row: row.nominal)


def _not_covered(facts: Facts, place: Place, rows: list[_Row]) -> Refusal:
    if facts["form"] == "table":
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
    return Refusal("standard", detail % names + " " + _("Change the point, or choose another standard."))


def _covers(span: Facts, place: Place) -> bool:
    return convertible(span["unit"], place.unit) and (
        Decimal(span["low"]) <= convert(place.at, place.unit, span["unit"]) <= Decimal(span["high"])
    )


def _check_span(facts: Facts, place: Place) -> None:
    if not _covers(facts, place):
        detail = _("%(name)s does not cover %(place)s: it was verified from %(low)s to %(high)s %(unit)s.")
        raise Refusal(
            "standard", detail % {**facts, "place": place} + " " + _("Change the point, or choose another standard.")
        )


def _range(facts: Facts, place: Place, needed: str, in_words: str) -> Facts:
    """The narrowest range that holds the place. One whose name has the point's label comes first."""
    spans: list[Facts] = [span for span in facts["ranges"] if span[needed] and _covers(span, place)]
    if not spans and facts["form"] == "verified" and facts[needed] and _covers(facts, place):
        return facts
    if not spans:
        detail = _("This procedure needs %(what)s of %(name)s at %(place)s. Add a range with it to the type %(type)s.")
        raise Refusal("standard", detail % {**facts, "what": in_words, "place": place})

    def rank(span: Facts) -> tuple[bool, Decimal]:
        width = convert(Decimal(span["high"]) - Decimal(span["low"]), span["unit"], place.unit, difference=True)
        return place.label.casefold() not in span["name"].casefold(), width

    return min(spans, key=rank)


def _limit(text: str, span: Facts, place: Place, unit: str) -> Decimal:
    at = convert(place.at, place.unit, span["unit"])
    limits = read_mpe(text, span["unit"]).limits(
        nominal=at,
        reference=at,
        indication=at,
        low=Decimal(span["low"]),
        high=Decimal(span["high"]),
        resolution=Decimal(span["resolution"]) if span["resolution"] else None,
    )
    if None in limits:
        raise Refusal("standard", _("“%s” is one-sided. A standard's limit needs both sides.") % text)
    return convert(max(abs(limit or Decimal(0)) for limit in limits), span["unit"], unit, difference=True)

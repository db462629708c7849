"""An MPE once it is read: its limits at a point, and its words on a certificate."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal, localcontext
from typing import Literal, TypeAlias

from metrology.expression.exact import WIDE
from metrology.language import gettext as _
from metrology.refusal import Refusal

Basis: TypeAlias = Literal["absolute", "reference", "indication", "nominal", "span", "full_scale", "digits"]


@dataclass(frozen=True)
class Part:
    """`factor` times the basis, in the range's unit. `amount` is what was typed, normalised: "0.05 %"."""

    basis: Basis
    factor: Decimal
    amount: str
    # Typed without a unit, and so taken in the range's.
    is_bare: bool = field(default=False, compare=False)
    # A share that does not say of what, and is taken as one of the reading.
    is_bare_share: bool = field(default=False, compare=False)

    @property
    def text(self) -> str:
        if self.basis == "digits":
            return (_("%s digit") if self.factor == 1 else _("%s digits")) % self.amount
        return {
            "absolute": "%s",
            "reference": _("%s of reading (reference value)"),
            "indication": _("%s of reading (indication)"),
            "nominal": _("%s of nominal value"),
            "span": _("%s of span"),
            "full_scale": _("%s of full scale"),
        }[self.basis] % self.amount


@dataclass(frozen=True)
class Limit:
    """A sum of parts, or the greatest of several sums."""

    sign: int
    sums: tuple[tuple[Part, ...], ...]

    @property
    def parts(self) -> list[Part]:
        return [part for parts in self.sums for part in parts]

    def at(self, bases: Mapping[Basis, Decimal]) -> Decimal:
        size = max(sum((part.factor * bases[part.basis] for part in parts), Decimal(0)) for parts in self.sums)
        return -size if self.sign < 0 else size

    def text(self, sign: str = "") -> str:
        words = _(" or ").join(" + ".join(part.text for part in parts) for parts in self.sums)
        if len(self.sums) > 1:
            words = _("%s, whichever is greater") % words
        if len(self.parts) > 1:
            words = f"({words})"
        if not any(part.factor for part in self.parts):
            return words
        return (sign or ("−" if self.sign < 0 else "+")) + words


@dataclass(frozen=True)
class Interval:
    """Nominal values from `start` to `end`, in the range's unit."""

    start: Decimal
    end: Decimal
    text: str
    has_start: bool = True

    def __contains__(self, nominal: Decimal) -> bool:
        return self.start < nominal <= self.end or (self.has_start and nominal == self.start)


@dataclass(frozen=True)
class Tolerance:
    """The limits that hold in an interval, or everywhere."""

    lower: Limit | None
    upper: Limit | None
    interval: Interval | None = None

    @property
    def text(self) -> str:
        lower, upper = self.lower, self.upper
        if lower and upper and lower.sums == upper.sums and lower.sign != upper.sign:
            words = upper.text("±")
        elif lower and upper:
            words = f"{lower.text()} / {upper.text()}"
        else:
            words = "".join(sign + limit.text() for sign, limit in (("≥ ", lower), ("≤ ", upper)) if limit)
        return f"{self.interval.text}: {words}" if self.interval else words


@dataclass(frozen=True)
class Mpe:
    tolerances: tuple[Tolerance, ...]

    @property
    def text(self) -> str:
        """For a certificate: every part has its unit, and every share says what it is a share of."""
        return "; ".join(tolerance.text for tolerance in self.tolerances)

    @property
    def uses_digits(self) -> bool:
        return any(map(_uses_digits, self.tolerances))

    def doubtful_share(self) -> str:
        """A share that does not say of what, added to one of the reading: 0.05 % + 0.02 % may be reading + range."""
        for limit in (limit for each in self.tolerances for limit in (each.lower, each.upper) if limit):
            for parts in limit.sums:
                shares = [part for part in parts if part.basis == "reference" and part.factor]
                if len(shares) > 1 and (bare := [part for part in shares if part.is_bare_share]):
                    return bare[-1].amount
        return ""

    def doubtful_number(self, resolution: Decimal | None) -> Decimal | None:
        """A number without a unit that a data sheet may mean otherwise, if there is one.

        The 2 of 0.09 % + 2 may be counts, and 0.0035 + 0.0005 may be shares of reading and range. A number that
        stands alone is a plain limit, and the 0.05 of 0.1 % + 0.05 is no number of counts.
        """
        for limit in (limit for each in self.tolerances for limit in (each.lower, each.upper) if limit):
            bare = [part.factor for part in limit.parts if part.is_bare and part.factor]
            if len(bare) > 1 and len(limit.sums) == 1:
                return bare[-1]
            has_counts = any(part.basis == "digits" for part in limit.parts)
            if len(limit.parts) > 1 and not has_counts and resolution != 1 and max(bare, default=0) >= 1:
                return max(bare)
        return None

    def limits(
        self,
        *,
        nominal: Decimal,
        reference: Decimal,
        indication: Decimal,
        low: Decimal,
        high: Decimal,
        resolution: Decimal | None,
    ) -> tuple[Decimal | None, Decimal | None]:
        """The least and the greatest deviation permitted at a point of the range `low` to `high`, in its unit."""
        tolerance = self._tolerance_at(nominal)
        if not resolution and _uses_digits(tolerance):
            raise Refusal("mpe", _("the MPE counts digits, so the range needs a resolution"))
        with localcontext(WIDE):
            bases: dict[Basis, Decimal] = {
                "absolute": Decimal(1),
                "reference": abs(reference),
                "indication": abs(indication),
                "nominal": abs(nominal),
                "span": abs(high - low),
                "full_scale": max(abs(low), abs(high)),
                "digits": abs(resolution or Decimal(0)),
            }
            lower, upper = (limit.at(bases) if limit else None for limit in (tolerance.lower, tolerance.upper))
        if lower is not None and upper is not None and lower > upper:
            return upper, lower
        return lower, upper

    def _tolerance_at(self, nominal: Decimal) -> Tolerance:
        intervals = [tolerance.interval for tolerance in self.tolerances if tolerance.interval]
        place = nominal.copy_abs() if all(interval.start >= 0 for interval in intervals) else nominal
        for tolerance in self.tolerances:
            if tolerance.interval is None or place in tolerance.interval:
                return tolerance
        names = {"nominal": format(nominal, "f"), "intervals": "; ".join(interval.text for interval in intervals)}
        raise Refusal("mpe", _("the MPE has no interval for the point %(nominal)s; it covers %(intervals)s") % names)


def _uses_digits(tolerance: Tolerance) -> bool:
    limits = filter(None, (tolerance.lower, tolerance.upper))
    return any(part.basis == "digits" for limit in limits for part in limit.parts)

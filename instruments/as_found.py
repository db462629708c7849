"""A certificate may state values before adjustment only for the pieces or ranges that were adjusted."""

from decimal import Decimal
from typing import NamedTuple

from instruments.place import Facts
from metrology.units import convert, unit

Row = dict[str, str]


class _Part(NamedTuple):
    """What is adjusted as one: a piece of a set, or a whole range of a table or curve, which has no `size`."""

    quantity: str
    size: Decimal | None
    label: str
    range: str


def before_adjustment(
    as_found: list[Row], values: list[Row], curves: list[Facts], *, is_set: bool
) -> tuple[list[Row], list[Facts]]:
    """The values and curves on arrival: those `as_found`, and the stated ones of every part that has none.

    Where a row as found does not say which of several parts it is of, none of their stated values is kept.
    """
    common_unit: dict[str, str] = {}

    def part_of(row: Facts) -> _Part:
        quantity = unit(row["unit"]).quantity
        common = common_unit.setdefault(quantity, unit(row["unit"]).unmarked or row["unit"])
        size = convert(Decimal(row["nominal"]), row["unit"], common) if is_set else None
        return _Part(quantity, size, row.get("label", "").casefold(), row.get("range", ""))

    alike: dict[tuple[str, Decimal | None], dict[_Part, Facts]] = {}
    for stated in [*values, *curves]:
        part = part_of(stated)
        alike.setdefault((part.quantity, part.size), {})[part] = stated
    adjusted: set[_Part] = set()
    found = []
    for row in as_found:
        part = part_of(row)
        candidates = alike.get((part.quantity, part.size), {})
        fitting = [each for each in candidates if part.label in ("", each.label) and part.range in ("", each.range)]
        meant = [part] if part in candidates else fitting or list(candidates)
        adjusted.update(meant)
        # A row without a label or range takes those of the only part that it can be of.
        names = candidates[meant[0]] if len(meant) == 1 and fitting else {}
        found.append(row | {name: names[name] for name in ("label", "range") if names.get(name)})
    untouched = [row for row in values if part_of(row) not in adjusted]
    return found + untouched, [curve for curve in curves if part_of(curve) not in adjusted]

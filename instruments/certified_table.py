"""A certificate's values in one unit, indexed once by label, range and nominal value, so that no lookup walks them."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from decimal import Decimal
from functools import cached_property

from instruments.certified_ranges import CertifiedRange
from instruments.place import Facts, Place
from metrology.units import convert, convertible
from metrology.units import unit as read_unit
from metrology.units.angles import is_cut, restored

# A nominal value with more digits than this has no finite decimal in the unit.
DIGITS = 15


class CertifiedTable:
    """Rows are known by their index in the certificate's `values`. Labels are compared without regard to case."""

    def __init__(self, facts: Facts, unit: str) -> None:
        self.unit, self._values = unit, facts["values"]
        self.is_stackable = facts["form"] == "set" and any(convertible(unit, additive) for additive in ("kg", "m"))
        units = {own for own in {row["unit"] for row in self._values} if convertible(own, unit)}
        self.nominals = {index: _nominal(row, unit) for index, row in enumerate(self._values) if row["unit"] in units}
        self.curves = [curve for curve in facts.get("curves", []) if convertible(curve["unit"], unit)]
        parts = [*(self._values[index] for index in self.nominals), *self.curves]
        marks = {(part["label"], part.get("range", ""), read_unit(part["unit"]).mark) for part in parts}
        # Only a place that is marked as neither can meet both.
        self.mixes_gauge_and_absolute = any(
            (label, range, "absolute") in marks for label, range, mark in marks if mark == "gauge"
        )
        self.labels: list[str] = list(dict.fromkeys(part["label"] for part in parts))
        self.is_labelled = any(self.labels)
        self._ranges: dict[str, list[CertifiedRange]] = {}

    def ranges(self, label: str) -> list[CertifiedRange]:
        """Those that serve a point with this label. Where a certificate uses labels, the point's must match."""
        label = label.casefold() if self.is_labelled else ""
        if label not in self._ranges:
            self._ranges[label] = self._gathered(label)
        return self._ranges[label]

    @cached_property
    def pieces(self) -> list[Place]:
        return [Place(at, self.unit, self._values[index]["label"]) for index, at in self.nominals.items()]

    def labels_at(self, nominal: Decimal) -> list[str]:
        """One for each row with this nominal value."""
        return self._labels_by_nominal.get(nominal, [])

    def has_label(self, label: str) -> bool:
        return label.casefold() in self._folded_labels

    def endless_between(self, low: Decimal, high: Decimal) -> list[Decimal]:
        """The nominal values that a change of unit has left without a finite decimal."""
        return self._endless[bisect_left(self._endless, low) : bisect_right(self._endless, high)]

    def _gathered(self, label: str) -> list[CertifiedRange]:
        indexes = self._indexes_by_label.get(label, [])
        curves = self.curves
        if any(curve["label"] for curve in curves):
            curves = [curve for curve in curves if label in _answers_to(curve)]
        names = [part.get("range", "") for part in [*(self._values[index] for index in indexes), *curves]]
        ranges = {name: CertifiedRange(name, self.unit) for name in dict.fromkeys(names)}
        for index in sorted(indexes, key=self.nominals.__getitem__):
            own = ranges[self._values[index].get("range", "")]
            own.indexes.append(index)
            own.nominals.append(self.nominals[index])
        for curve in curves:
            ranges[curve.get("range", "")].curves.append(curve)
        return list(ranges.values())

    @cached_property
    def _indexes_by_label(self) -> dict[str, list[int]]:
        found = defaultdict(list)
        for index in self.nominals:
            for label in _answers_to(self._values[index]):
                found[label].append(index)
        return found

    @cached_property
    def _labels_by_nominal(self) -> dict[Decimal, list[str]]:
        found = defaultdict(list)
        for index, nominal in self.nominals.items():
            found[nominal].append(self._values[index]["label"])
        return found

    @cached_property
    def _folded_labels(self) -> set[str]:
        return {label.casefold() for label in self.labels}

    @cached_property
    def _endless(self) -> list[Decimal]:
        converted = {at for index, at in self.nominals.items() if self._values[index]["unit"] != self.unit}
        return sorted(at for at in converted if len(at.as_tuple().digits) > DIGITS)


def _nominal(row: Facts, unit: str) -> Decimal:
    nominal = convert(Decimal(row["nominal"]), row["unit"], unit)
    return restored(nominal, unit) if is_cut(row["nominal"], row["unit"]) else nominal


def _answers_to(part: Facts) -> set[str]:
    """A row or curve without a label serves a point without one, and a point that is labelled with its range."""
    return {part["label"].casefold()} if part["label"] else {"", part.get("range", "").casefold()}

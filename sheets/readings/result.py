"""What a readings file was understood to say."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from sheets.mapping import TableMapping
from sheets.readings.account import Item
from sheets.readings.symbols import unmarked
from sheets.readings.vocabulary import Role


@dataclass(frozen=True)
class Point:
    """Numbers are decimal text. `cells` has each reading's address; `series` has what was read beside `readings`."""

    nominal: str
    readings: tuple[str, ...]
    cells: tuple[str, ...] = ()
    label: str = ""
    direction: str | None = None  # "rising" or "falling"
    series: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    unpaired: str | None = None  # a cell with a gap beside it, which makes the series no longer line up
    function: str = ""  # such as "DC V" or "AC"
    phase: str = ""  # "as found" or "as left"
    own_label: str = ""  # `label` without the function and the phase
    gaps: Mapping[str, tuple[int, ...]] = field(default_factory=dict)  # empty places from 0; "" is for `readings`

    def in_places(self, series: str = "") -> tuple[str, ...]:
        """The readings, or a series, with "" wherever the file has a gap."""
        texts = list(self.series.get(series, ()) if series else self.readings)
        for place in self.gaps.get(series, ()):
            texts.insert(place, "")
        return tuple(texts)

    def as_json(self, *, explain: bool = False) -> dict[str, Any]:
        series = {name: list(values) for name, values in self.series.items()}
        extras: dict[str, object] = {"label": self.label, "direction": self.direction, "series": series}
        if explain:
            gaps = [place + 1 for place in self.gaps.get("", ())]
            extras |= {"function": self.function, "phase": self.phase, "gaps": gaps}
        return {"nominal": self.nominal, "readings": list(self.readings)} | {k: v for k, v in extras.items() if v}


@dataclass(frozen=True)
class Column:
    """`key` names it in an option: a column's letter, or a row's number where points run across."""

    key: str
    heading: str
    role: Role
    series: str | None
    unit: str | None
    sample: tuple[str, ...]


@dataclass(frozen=True)
class Understood:
    """`unit` is that of the readings, and of the rest unless `other_units` has one for "nominal" or for a series."""

    unit: str | None
    points: tuple[Point, ...]
    warnings: tuple[str, ...]
    other_units: Mapping[str, str]
    sheet: str
    sheets: tuple[str, ...]
    layout: str
    decimal: str
    encoding: str | None
    separator: str | None
    columns: tuple[Column, ...]
    mapping: TableMapping
    account: tuple[Item, ...]

    def as_json(self, *, explain: bool = False) -> dict[str, Any]:
        """Programs read psi for psig. Gauge or absolute stays in `unit` itself, and in each column's."""
        answer: dict[str, Any] = {"unit": self.unit and unmarked(self.unit)}
        if self.other_units:
            answer["other_units"] = {name: unmarked(own) for name, own in self.other_units.items()}
        answer |= {"points": [point.as_json(explain=explain) for point in self.points], "warnings": list(self.warnings)}
        if explain:
            guesses = ("sheet", "layout", "decimal", "encoding", "separator")
            answer |= {name: getattr(self, name) for name in guesses} | {"sheets": list(self.sheets)}
            answer["columns"] = [vars(c) | {"role": str(c.role), "sample": list(c.sample)} for c in self.columns]
            answer["mapping"] = self.mapping.as_json()
            answer["account"] = [item.as_json() for item in self.account]
        return answer

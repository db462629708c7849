"""What a readings file was understood to say."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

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

    def as_json(self) -> dict[str, Any]:
        series = {name: list(values) for name, values in self.series.items()}
        extras = {"label": self.label, "direction": self.direction, "series": series}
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

    def as_json(self, *, explain: bool = False) -> dict[str, Any]:
        answer: dict[str, Any] = {"unit": self.unit}
        if self.other_units:
            answer["other_units"] = dict(self.other_units)
        answer |= {"points": [point.as_json() for point in self.points], "warnings": list(self.warnings)}
        if explain:
            guesses = ("sheet", "layout", "decimal", "encoding", "separator")
            answer |= {name: getattr(self, name) for name in guesses} | {"sheets": list(self.sheets)}
            answer["columns"] = [vars(c) | {"role": str(c.role), "sample": list(c.sample)} for c in self.columns]
        return answer

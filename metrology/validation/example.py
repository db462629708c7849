"""A calculation request with the figures that its answer must have."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

Basis: TypeAlias = Literal["published", "recomputed", "by definition"]
Value: TypeAlias = float | str | bool | None

# Two paths that are in no answer: the codes of its warnings, and the field that a refusal names.
WARNINGS = "warning"
REFUSAL = "refusal"


@dataclass(frozen=True)
class Expected:
    """The answer at the dotted `path` must be `value`: within `tolerance`, or exactly if there is none."""

    path: str
    value: Value
    tolerance: float | None
    basis: Basis


@dataclass(frozen=True)
class Example:
    key: str
    title: str
    source: str
    kind: str
    request: dict[str, Any]
    expected: list[Expected]
    unit: str = ""
    note: str = ""


def published(path: str, value: Value, tolerance: float | None = None) -> Expected:
    """A figure that the source prints."""
    return Expected(path, value, tolerance, "published")


def recomputed(path: str, value: Value, tolerance: float | None = None) -> Expected:
    """A figure that was computed from the same inputs without Etalon."""
    return Expected(path, value, tolerance, "recomputed")


def defined(path: str, value: Value) -> Expected:
    """What the rule itself demands."""
    return Expected(path, value, None, "by definition")

"""A section's basis, read once for all of its points."""

import json
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any

from calibration.procedures.consistency import Equations, equations
from calibration.procedures.definition import Definition, stored_definition
from instruments.lookup import Reader
from metrology import compute
from metrology.mpe import Mpe, read_mpe
from metrology.sentences import capitalised
from metrology.units import convert
from metrology.units.angles import restored

Json = dict[str, Any]


@dataclass(frozen=True)
class Setting:
    basis: Json
    definition: Definition
    equations: Equations
    mpe: Mpe | None

    @classmethod
    def of(cls, basis: Json) -> "Setting":
        stored, range = basis["procedure"]["definition"], basis["range"]
        definition = stored_definition(stored)
        mpe = read_mpe(range["mpe"], range["unit"]) if range["mpe"] else None
        return cls(basis, definition, _equations(json.dumps(stored), range["unit"]), mpe)

    @cached_property
    def readers(self) -> dict[str, Reader]:
        """By the standard's role."""
        return {role: Reader(facts) for role, facts in self.basis["standards"].items()}

    @property
    def unit(self) -> str:
        return str(self.basis["range"]["unit"])

    @property
    def result_unit(self) -> str:
        return self.equations.result_unit

    @property
    def rule(self) -> dict[str, str] | None:
        """None where no conformity is stated."""
        rule: dict[str, str] = self.basis["rule"]
        return rule if self.mpe and rule["rule"] != "none" else None

    def in_range_unit(self, difference: Decimal) -> Decimal:
        return convert(difference, self.result_unit, self.unit, difference=True)

    def in_result_unit(self, difference: Decimal) -> Decimal:
        return convert(difference, self.unit, self.result_unit, difference=True)

    def restored(self, figure: Decimal) -> Decimal:
        """In the result's unit: a deviation of 10″ is exactly at an MPE of 10″, though both are endless in degrees.

        A basis of release 0.1.0 has no choices, and no such angles.
        """
        return restored(figure, self.result_unit) if "choices" in self.basis else figure

    def rounding(self, value: object, U: object, floor: Decimal | None = None) -> Json:
        request = {"value": value, "U": U, "mode": "up" if self.basis["round_up"] else "nearest"}
        return calculation("rounding", request | ({"floor": format(floor, ".30g")} if floor else {}))


def calculation(kind: str, request: Json) -> Json:
    """A request kept with its answer, so that anyone can compute it again."""
    return {"kind": kind, "request": request, "answer": compute(kind, request)}


def problem(field: str, detail: str) -> Json:
    """Something that keeps a result from being certified. `field` is the path of what the user should mend."""
    sentence = capitalised(detail)
    return {"field": field, "detail": sentence if sentence.endswith((".", ".)")) else sentence + "."}


@lru_cache(maxsize=256)
def _equations(definition: str, range_unit: str) -> Equations:
    return equations(stored_definition(json.loads(definition)), range_unit)

"""What a draft still lacks."""

from collections.abc import Iterator

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from calibration.evaluation.setting import Json
from comparisons.cells import cells
from comparisons.entries import MACHINES
from comparisons.models import MACHINE_INPUTS, Comparison

_LEAST_POSITIONS = 2
_OPTIONAL = ("reading_unit", "nominal")


def gaps(comparison: Comparison) -> dict[str, str]:
    """A sentence for each path."""
    needed = ["item", "reference_laboratory", "performed_on"]
    if comparison.is_link_up:
        needed += ["machine_type", "force_unit", *MACHINE_INPUTS.get(comparison.machine_type, ())]
    empty = {name: label(name) for name in needed if not getattr(comparison, name)}
    standards = [_padded(standard) for standard in comparison.transfer_standards]
    spared = set(_unused_returns(standards))
    for cell in cells(standards, comparison.points):
        if not cell.text and cell.path.rpartition(".")[2] not in _OPTIONAL and cell.path not in spared:
            empty[cell.path] = cell.name
    found = {path: _("%s is empty.") % name for path, name in empty.items()}
    for index, standard in enumerate(standards):
        if not standard["steps"]:
            found[f"transfer_standards.{index}.steps"] = _("%s has no readings.") % standard["name"]
    if comparison.is_link_up and not standards:
        found["transfer_standards"] = _("Add a transfer standard with its readings.")
    if not comparison.is_link_up and not comparison.points:
        found["points"] = _("Enter the points that were compared.")
    return found


def label(field: str) -> str:
    return str(capfirst(Comparison._meta.get_field(field).verbose_name))  # type: ignore[union-attr]


def _padded(standard: Json) -> Json:
    """A machine reads every step in the same positions, so a short row is a forgotten reading."""
    steps = [dict(step) for step in standard["steps"]]
    for machine in MACHINES:
        positions = max([_LEAST_POSITIONS, *(len(step[machine]) for step in steps)])
        for step in steps:
            step[machine] = [*step[machine], *[""] * (positions - len(step[machine]))]
    return standard | {"steps": steps}


def _unused_returns(standards: list[Json]) -> Iterator[str]:
    """A step has a return reading in both machines or in neither."""
    for index, standard in enumerate(standards):
        for row, step in enumerate(standard["steps"]):
            if not (step["standard_return"] or step["machine_return"]):
                yield from (f"transfer_standards.{index}.steps.{row}.{machine}_return" for machine in MACHINES)

"""Every cell of a comparison's tables with its name in words, for the trail and for saying what is missing."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calibration.evaluation.setting import Json
from comparisons.entries import reading_cells

COLUMNS = {
    "name": gettext_lazy("name"),
    "reading_unit": gettext_lazy("unit of the readings"),
    "transfer_drift": gettext_lazy("drift of the transfer standard, relative half-width"),
    "w_realization": gettext_lazy("standard machine, relative standard uncertainty"),
    "force": gettext_lazy("force"),
    "standard": gettext_lazy("standard machine"),
    "machine": gettext_lazy("machine under test"),
    "standard_return": gettext_lazy("standard machine, return"),
    "machine_return": gettext_lazy("machine under test, return"),
    "label": gettext_lazy("point"),
    "value": gettext_lazy("our value"),
    "U": gettext_lazy("our U"),
    "reference": gettext_lazy("reference value"),
    "U_reference": gettext_lazy("U of the reference"),
    "unit": gettext_lazy("unit"),
    "nominal": gettext_lazy("nominal value"),
}


class Cell(NamedTuple):
    path: str
    name: str
    text: str


def column_name(path: str) -> str:
    """For a path within a row, such as `machine.2`."""
    column, _dot, position = path.partition(".")
    if not position:
        return str(COLUMNS[column])
    return _("%(machine)s, position %(number)d") % {"machine": COLUMNS[column], "number": int(position) + 1}


def cells(transfer_standards: Sequence[Json], points: Sequence[Json]) -> Iterator[Cell]:
    """A row is named by its force or its label, so that taking one out does not rename those below it."""
    for index, standard in enumerate(transfer_standards):
        path, name = f"transfer_standards.{index}", standard["name"]
        yield from _row(path, name, {column: text for column, text in standard.items() if column != "steps"})
        names = _row_names([step["force"] and _("step %s") % step["force"] for step in standard["steps"]])
        for row, step in enumerate(standard["steps"]):
            texts = {"force": step["force"], **reading_cells(step)}
            yield from _row(f"{path}.steps.{row}", f"{name}, {names[row]}", texts)
    for row, name in enumerate(_row_names([point["label"] for point in points])):
        yield from _row(f"points.{row}", name, points[row])


def changed_cells(before: Sequence[Cell], after: Sequence[Cell]) -> dict[str, list[str | None]]:
    """The old and the new text of each cell that differs; None for one that was or is empty."""
    old, new = ({cell.name: cell.text for cell in table if cell.text} for table in (before, after))
    return {name: [old.get(name), new.get(name)] for name in old | new if old.get(name) != new.get(name)}


def _row(path: str, name: str, texts: Json) -> Iterator[Cell]:
    for column, text in texts.items():
        yield Cell(f"{path}.{column}", f"{name}: {column_name(column)}", text)


def _row_names(labels: list[str]) -> list[str]:
    uses = Counter(labels)
    return [
        label if label and uses[label] == 1 else ", ".join(filter(None, [label, _("row %d") % number]))
        for number, label in enumerate(labels, 1)
    ]

"""The readings grid: how it is shown, and the one request by which static/grid/ saves cells."""

from collections.abc import Iterator
from functools import cached_property, partial
from http import HTTPStatus
from typing import Annotated

from django.core.exceptions import ValidationError
from django.http import JsonResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from pydantic import BaseModel, Field
from pydantic import ValidationError as SchemaError

from accounts.access import BENCH
from accounts.errors import Conflict, Stale
from calibration import tables
from calibration.basis import digest
from calibration.evaluation.setting import Json
from calibration.models import Point, Section
from calibration.procedures.definition import Input
from calibration.selectors import sessions as selectors
from calibration.services.grid import NOMINAL, Cell, enter_cells
from calibration.services.readings import Fault
from labsite.pages.forms import problems_of
from labsite.pages.guards import Request, allowed
from labsite.pages.sessions.versions import after_entry
from labsite.templatetags.figures import number
from labsite.templatetags.parts import verdict

_Text = Annotated[str, Field(pattern=r"^[^\x00]*$")]


class _SentCell(BaseModel):
    row: Annotated[str, Field(pattern=r"^[0-9a-z]{1,40}$")]
    column: _Text
    repeat: Annotated[int, Field(ge=0)]
    text: _Text
    was: _Text
    nominal: _Text = ""
    pasted: bool = False


class _Sent(BaseModel):
    cells: list[_SentCell]
    reason: _Text = ""
    layout: str = ""
    version: int | None = None


class Grid:
    """`strict` also tells of missing readings, which is only a nuisance while they are being entered."""

    def __init__(self, section: Section, *, strict: bool = False) -> None:
        self.section, self.strict = section, strict
        self.definition = section.procedure.parsed
        self.results = {point["id"]: point for point in section.result["points"]}
        self.entered = {point["id"]: point for point in section.basis["points"]}
        self.repeats = range(1, section.repeats + 1)
        self.before = selectors.matching_points(section, selectors.earlier_sections(section).first())

    @cached_property
    def points(self) -> list[Point]:
        return list(self.section.points.all())

    @cached_property
    def columns(self) -> list[Json]:
        return [self._heading(column) for column in self.definition.columns]

    @cached_property
    def conditions(self) -> list[Json]:
        inputs = self.definition.conditions("point")
        return [self._heading(input) | {"default": input.default, "hint": input.hint} for input in inputs]

    @property
    def reading_words(self) -> str:
        """What pasted headings may call the readings. Empty where only a file's preview can tell them apart."""
        first, *others = self.columns
        if others or self.conditions or first["unit"] != self.section.range.unit:
            return ""
        return " ".join([first["name"], first["title"], _("Reading"), _("Run")])

    @cached_property
    def figures(self) -> list[tables.Column]:
        columns = tables.grid_columns(self.section.basis, self.section.result)
        if self.before:
            unit = next(iter(self.before.values()))["unit"]
            places = max(len(then["deviation"].partition(".")[2]) for then in self.before.values())
            last_time = tables.Column("before", _("Last time"), unit, "number", places, self._last_time)
            columns.insert([column.name for column in columns].index("k"), last_time)
        return columns

    @cached_property
    def layout(self) -> str:
        """Changes when every row must be set again: for what all points rest on, or to keep decimal marks in line."""
        return digest(self.section.basis | {"points": [column.places for column in self.figures]})

    @property
    def width(self) -> int:
        return 3 + len(self.conditions) + len(self.repeats) + len(self.figures)

    @property
    def rows(self) -> Iterator[Json]:
        # A point that someone added a moment ago has no result yet. The page will find that it is behind.
        shown = (point for point in self.points if not point.skip_reason and point.pk in self.entered)
        return (self._row(point.pk, point.row_key) | {"point": point} for point in shown)

    @property
    def skipped(self) -> list[Point]:
        return [point for point in self.points if point.skip_reason]

    @property
    def blank_row(self) -> Json:
        cells = [{"repeat": repeat, "text": ""} for repeat in self.repeats]
        return {
            "series": [{"column": column, "cells": cells} for column in self.columns],
            "conditions": [{"column": column, "text": ""} for column in self.conditions],
            "figures": [""] * len(self.figures),
        }

    def outcome(self, id: int) -> Json:
        """The part of a row that follows from its cells."""
        result = self.results[id]
        problems = [each for each in result["problems"] if self.strict or not each.get("missing")]
        own = [each for each in problems if each["field"].startswith(("readings", "point_conditions", NOMINAL))]
        notes = [("error", text) for text in dict.fromkeys(each["detail"] for each in own)]
        notes += [("doubt", why) for why in result.get("suspect", {}).values()]
        marks = {each["field"].partition(".")[2] or NOMINAL: "fault" for each in own}
        return {
            "figures": [self._figure(column, result) for column in self.figures],
            "notes": format_html_join("", '<p class="{}">{}</p>', notes),
            "marks": dict.fromkeys(result.get("suspect", {}), "doubt") | marks,
            "partial": bool(result["problems"]),
            "label": tables.point_label(self.entered[id]),
        }

    def text(self, id: int, column: str, repeat: int) -> str:
        point = self.entered[id]
        if not repeat:
            return str(point["nominal"] if column == NOMINAL else point["conditions"].get(column, ""))
        cells = point["readings"].get(column, [])
        return str(cells[repeat - 1]["text"]) if repeat <= len(cells) else ""

    def _row(self, id: int, key: str) -> Json:
        outcome, entered = self.outcome(id), self.entered[id]
        marks = outcome["marks"]
        series = [
            {
                "column": column,
                "cells": [
                    cell | {"repeat": repeat, "mark": marks.get(f"{column['name']}.{repeat}")}
                    for repeat, cell in enumerate(entered["readings"][column["name"]], 1)
                ],
            }
            for column in self.columns
        ]
        conditions = [
            {"column": column, "text": self.text(id, column["name"], 0), "mark": marks.get(column["name"])}
            for column in self.conditions
        ]
        return outcome | {"key": key, "series": series, "conditions": conditions}

    def _heading(self, input: Input) -> Json:
        return {
            "name": input.name,
            "title": input.label,
            "unit": self.definition.unit_of(input, self.section.range.unit),
        }

    def _figure(self, column: tables.Column, result: Json) -> str:
        text = column.figure(result)
        if column.kind != "verdict":
            return number(text, column.places) if text else ""
        return verdict(text) if text else ""

    def _last_time(self, point: Json) -> str | None:
        return self.before.get(point["id"], {}).get("deviation")


@require_POST
@allowed(BENCH)
def save(request: Request, pk: int) -> JsonResponse:
    light = selectors.sections(request.user).select_related(None).defer(*Section.COMPUTED)
    section = get_object_or_404(light, pk=pk, skip_reason="")
    try:
        sent = _Sent.model_validate_json(request.body)
        cells = [Cell(**dict(cell)) for cell in sent.cells]
        enter = partial(enter_cells, actor=request.user, section=section, cells=cells, reason=sent.reason)
        try:
            (section, faults), was_behind = enter(version=sent.version), False
        except Stale:  # Each cell has its own check against a colleague's change, so the cells still go in.
            (section, faults), was_behind = enter(), True
    except SchemaError:
        return JsonResponse({"detail": _("The request is damaged. Reload the page.")}, status=HTTPStatus.BAD_REQUEST)
    except (ValidationError, Conflict) as refusal:
        detail = " ".join(text for texts in problems_of(refusal).values() for text in texts)
        return JsonResponse({"detail": detail}, status=HTTPStatus.CONFLICT)

    grid = Grid(section)
    ids = {key or str(id): id for id, key in section.points.values_list("id", "key") if id in grid.entered}
    # A point's hysteresis also follows from the other points at its nominal value.
    touched = {grid.entered[ids[cell.row]]["nominal"] for cell in cells if cell.row in ids}
    shown = [key for key, id in ids.items() if sent.layout != grid.layout or grid.entered[id]["nominal"] in touched]
    answers = [
        _refusal(faults[index], cell, ids.get(cell.row))
        if index in faults
        else {"text": grid.text(ids[cell.row], cell.column, cell.repeat) if cell.row in ids else cell.text}
        for index, cell in enumerate(cells)
    ]
    rows = {key: grid.outcome(ids[key]) for key in shown}
    standing = after_entry(seen=sent.version, was_behind=was_behind, version=section.session.version)
    return JsonResponse({"cells": answers, "rows": rows, "layout": grid.layout, **standing})


def _refusal(fault: Fault, cell: Cell, point_id: int | None) -> dict[str, str | None]:
    """Whoever clears a nominal value most likely wants the row gone, and is shown the way."""
    if point_id and cell.column == NOMINAL and not cell.text.strip() and fault.theirs is None:
        detail = _("A point needs its nominal value, and clearing it does not remove the row. Escape brings it back.")
        return {"field": "text", "detail": detail, "removal": f"{reverse('point', args=[point_id])}#removal"}
    return vars(fault)

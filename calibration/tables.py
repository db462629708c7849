"""A section's results laid out as tables, the same on a page and on a certificate. Every figure is already rounded."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from calibration.evaluation.setting import Json
from metrology.units import unit
from metrology.units.angles import is_cut, sexagesimal


@dataclass(frozen=True)
class Column:
    """`kind` is number, text or verdict. `places` is the most decimal places of any number in the column."""

    name: str
    title: str
    unit: str
    kind: str
    places: int
    figure: Callable[[Json], str | None]


@dataclass(frozen=True)
class Row:
    point: Json
    cells: list[tuple[Column, str]]


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    rows: list[Row]


Layout = tuple[str, str, str, Callable[[Json], str | None]]


def result_table(basis: Json, result: Json) -> Table:
    """A column that is empty at every point is left out."""
    return _table([each for each in _result_layout(basis, result) if each[0] != "correction"], result["points"])


def grid_columns(basis: Json, result: Json) -> list[Column]:
    """The results beside the readings, what matters most first. They are there before any point has a result."""
    is_measure = basis["procedure"]["definition"].get("kind") == "material_measure"
    names = ["deviation", "U", "verdict", *(["mpe"] if result["mpe"] else []), "k"]
    names += ["value"] if is_measure else ["indication", "correction"]
    names += ["hysteresis"] if any(point["direction"] == "falling" for point in basis["points"]) else []
    layout = {each[0]: each for each in _result_layout(basis, result)}
    return [_column(layout[name], result["points"]) for name in names]


def _result_layout(basis: Json, result: Json) -> list[Layout]:
    own, of_result = unit(result["unit"]).printed, unit(result["result_unit"]).printed
    is_verification = basis["procedure"]["definition"].get("document") == "verification"
    return [
        ("nominal", _("Nominal value"), own, _nominal(result)),
        ("label", "", "", point_label),
        _plain("reference", _("Reference value"), own),
        _plain("indication", _("Mean indication") if _is_repeated(basis) else _("Indication"), own),
        _plain("value", _("Measured value"), own),
        _plain("deviation", _("Deviation"), of_result),
        _plain("correction", _("Correction"), of_result),
        ("U", "U", of_result, lambda point: f"± {point['U']}" if "U" in point else None),
        _plain("k", "k", ""),
        _plain("hysteresis", _("Hysteresis"), of_result),
        ("mpe", _("MPE on verification") if is_verification else _("MPE"), of_result, limits),
        ("in_service", _("MPE in service"), of_result, lambda point: _between(*point.get("in_service") or ())),
        _plain("verdict", _("Verdict"), ""),
    ]


def guidance_table(result: Json) -> Table:
    own, of_result = unit(result["unit"]).printed, unit(result["result_unit"]).printed
    layout: list[Layout] = [
        _plain("indication", _("Indication"), own),
        ("label", "", "", point_label),
        _plain("correction", _("Correction"), of_result),
        _plain("repeatability", _("Repeatability s"), of_result),
        _plain("U_corrected", _("U if corrected"), of_result),
        _plain("U_uncorrected", _("U if not corrected"), of_result),
        _plain("U_linear", _("U with the deviation added"), of_result),
    ]
    uses = zip(result["points"], result["guidance"]["points"], strict=True)
    return _table(layout, [point | use for point, use in uses])


def curve_table(result: Json, fit: Json) -> Table:
    own, of_result = unit(result["unit"]).printed, unit(result["result_unit"]).printed
    layout = [
        _plain("indication", _("Indication"), own),
        _plain("correction", _("Correction"), of_result),
        _plain("U", _("U of the curve"), of_result),
    ]
    return _table(layout, fit["table"])


def point_label(point: Json) -> str:
    return " ".join(filter(None, [point["label"], {"rising": "↑", "falling": "↓"}.get(point["direction"])]))


def limits(point: Json) -> str | None:
    return _between(point.get("lower"), point.get("upper"))


def _between(least: str | None = None, most: str | None = None) -> str | None:
    lower, upper = (None if text is None else Decimal(text) for text in (least, most))
    if lower is None or upper is None:
        return f"≤ {upper:f}" if upper is not None else f"≥ {lower:f}" if lower is not None else None
    return f"± {upper:f}" if lower == -upper else f"{lower:+f} / {upper:+f}"


def _plain(name: str, title: str, unit: str) -> Layout:
    return name, title, unit, lambda point: point.get(name)


def _nominal(result: Json) -> Callable[[Json], str]:
    """Where one angle has no finite decimal, all are written in degrees, minutes and seconds."""
    if any(is_cut(point["nominal"], result["unit"]) for point in result["points"]):
        return lambda point: sexagesimal(point["nominal"], result["unit"])
    return lambda point: str(point["nominal"])


def _is_repeated(basis: Json) -> bool:
    """Where the indication is the setting, as on a pipette, it is the reference that is read several times."""
    if basis["procedure"]["definition"].get("indication", "nominal") == "nominal":
        return False
    return any(len(cells) > 1 for point in basis["points"][:1] for cells in point["readings"].values())


def _column(layout: Layout, points: list[Json]) -> Column:
    name, title, unit_text, figure = layout
    texts = [text for point in points if (text := figure(point)) and "/" not in text]
    places = max((len(text.partition(".")[2]) for text in texts), default=0)
    return Column(name, title, unit_text, {"label": "text", "verdict": "verdict"}.get(name, "number"), places, figure)


def _table(layout: list[Layout], points: list[Json]) -> Table:
    columns = [_column(each, points) for each in layout if any(map(each[3], points))]
    return Table(columns, [Row(point, [(each, each.figure(point) or "") for each in columns]) for point in points])

"""A section's results laid out as tables, the same on a page and on a certificate. Every figure is already rounded."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from calibration.evaluation.setting import Json
from metrology.units import unit


@dataclass(frozen=True)
class Column:
    """`kind` is number, text or verdict. `places` is the most decimal places of any number in the column."""

    name: str
    title: str
    unit: str
    kind: str
    places: int


@dataclass(frozen=True)
class Row:
    point: Json
    cells: list[tuple[Column, str]]


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    rows: list[Row]


Layout = tuple[str, str, str, Callable[[Json], str | None]]


def result_table(basis: Json, result: Json, *, correction: bool = False) -> Table:
    """A column that is empty at every point is left out."""
    own, of_result = unit(result["unit"]).printed, unit(result["result_unit"]).printed
    is_verification = basis["procedure"]["definition"].get("document") == "verification"
    is_measure = basis["procedure"]["definition"].get("kind") == "material_measure"
    layout: list[Layout] = [
        _plain("nominal", _("Nominal value"), own),
        ("label", "", "", point_label),
        _plain("reference", _("Reference value"), own),
        _plain("indication", _("Mean indication") if _is_repeated(basis) else _("Indication"), own),
        _plain("value", _("Measured value"), own),
        _plain("deviation", _("Deviation"), of_result),
        *([_plain("correction", _("Correction"), of_result)] if correction and not is_measure else []),
        ("U", "U", of_result, lambda point: f"± {point['U']}" if "U" in point else None),
        _plain("k", "k", ""),
        _plain("hysteresis", _("Hysteresis"), of_result),
        ("mpe", _("MPE on verification") if is_verification else _("MPE"), of_result, limits),
        *([("in_service", _("MPE in service"), of_result, lambda point: limits(point, 2))] if is_verification else []),
        _plain("verdict", _("Verdict"), ""),
    ]
    return _table(layout, result["points"])


def guidance_table(result: Json) -> Table:
    own, of_result = unit(result["unit"]).printed, unit(result["result_unit"]).printed
    layout: list[Layout] = [
        _plain("indication", _("Indication"), own),
        ("label", "", "", point_label),
        _plain("correction", _("Correction"), of_result),
        _plain("repeatability", _("Repeatability s"), of_result),
        _plain("U_corrected", _("U if corrected"), of_result),
        _plain("U_uncorrected", _("U if not corrected"), of_result),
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


def limits(point: Json, factor: int = 1) -> str | None:
    lower, upper = (None if point.get(side) is None else Decimal(point[side]) * factor for side in ("lower", "upper"))
    if lower is None or upper is None:
        return f"≤ {upper:f}" if upper is not None else f"≥ {lower:f}" if lower is not None else None
    return f"± {upper:f}" if lower == -upper else f"{lower:+f} / {upper:+f}"


def _plain(name: str, title: str, unit: str) -> Layout:
    return name, title, unit, lambda point: point.get(name)


def _is_repeated(basis: Json) -> bool:
    return any(len(cells) > 1 for point in basis["points"][:1] for cells in point["readings"].values())


def _table(layout: list[Layout], points: list[Json]) -> Table:
    filled: list[tuple[Column, list[str]]] = []
    for name, title, unit_text, figure in layout:
        texts = [figure(point) or "" for point in points]
        if any(texts):
            kind = {"label": "text", "verdict": "verdict"}.get(name, "number")
            places = max(len(text.rpartition(".")[2]) if "." in text and "/" not in text else 0 for text in texts)
            filled.append((Column(name, title, unit_text, kind, places), texts))
    rows = [Row(point, [(column, texts[row]) for column, texts in filled]) for row, point in enumerate(points)]
    return Table([column for column, _texts in filled], rows)

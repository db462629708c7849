"""The tables as they were typed become the tables that are stored. A cell may be empty, but not wrong."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.fields import refusals_at
from calibration.evaluation.setting import Json
from comparisons.models import above_zero, not_negative, relative
from metrology import Refusal
from metrology.decimal_text import decimal_text
from metrology.units import unit

MAX_TRANSFER_STANDARDS = 10
MAX_STEPS = 50
MAX_POSITIONS = 12
MAX_POINTS = 200
NAME_LENGTH = 100

MACHINES = ("standard", "machine")
POINT_NUMBERS = ("value", "U", "reference", "U_reference", "nominal")

Faults = dict[str, list[str]]


def clean_transfer_standards(typed: Sequence[Json], faults: Faults) -> list[Json]:
    """Adds what is wrong to `faults`, each under the path of its cell."""
    if len(typed) > MAX_TRANSFER_STANDARDS:
        faults["transfer_standards"] = [_("A link-up can have at most %d transfer standards.") % MAX_TRANSFER_STANDARDS]
        return []
    cleaned: list[Json] = []
    for index, standard in enumerate(typed):
        path, cells = f"transfer_standards.{index}", _Cells([], faults)
        name = cells.name(f"{path}.name", standard.get("name"))
        if not name or name in [earlier["name"] for earlier in cleaned]:
            faults.setdefault(f"{path}.name", [_("Give each transfer standard a name of its own.")])
        cleaned.append(
            {
                "name": name,
                "reading_unit": cells.name(f"{path}.reading_unit", standard.get("reading_unit"), most=20),
                "transfer_drift": cells.number(
                    f"{path}.transfer_drift", standard.get("transfer_drift"), not_negative, relative
                ),
                "w_realization": cells.number(
                    f"{path}.w_realization", standard.get("w_realization"), above_zero, relative
                ),
                "steps": _steps(f"{path}.steps", standard.get("steps", []), faults),
            }
        )
    return cleaned


def clean_points(typed: Sequence[Json], faults: Faults) -> list[Json]:
    if len(typed) > MAX_POINTS:
        faults["points"] = [_("A comparison can have at most %d points. Split it in two.") % MAX_POINTS]
        return []
    cells = _Cells([point.get(name) for point in typed for name in POINT_NUMBERS], faults)
    cleaned = []
    for index, point in enumerate(typed):
        path = f"points.{index}"
        near = _first_plain([point.get("reference"), point.get("value")])
        cleaned.append(
            {
                "label": cells.name(f"{path}.label", point.get("label")),
                "value": cells.number(f"{path}.value", point.get("value"), near=near),
                "U": cells.number(f"{path}.U", point.get("U"), above_zero),
                "reference": cells.number(f"{path}.reference", point.get("reference"), near=near),
                "U_reference": cells.number(f"{path}.U_reference", point.get("U_reference"), not_negative),
                "unit": cells.unit(f"{path}.unit", point.get("unit")),
                "nominal": cells.number(f"{path}.nominal", point.get("nominal")),
            }
        )
    return cleaned


def reading_cells(step: Mapping[str, Sequence[str]]) -> dict[str, object]:
    """Every reading of a step, by its path within the step."""
    cells: dict[str, object] = {}
    for machine in MACHINES:
        cells |= {f"{machine}.{position}": reading for position, reading in enumerate(step.get(machine, []))}
        cells[f"{machine}_return"] = step.get(f"{machine}_return")
    return cells


def _steps(path: str, typed: Sequence[Json], faults: Faults) -> list[Json]:
    if len(typed) > MAX_STEPS:
        faults[path] = [_("A transfer standard can have at most %d steps.") % MAX_STEPS]
        return []
    cells = _Cells([cell for step in typed for cell in (step.get("force"), *reading_cells(step).values())], faults)
    cleaned: list[Json] = []
    for index, step in enumerate(typed):
        cleaned.append(_step(f"{path}.{index}", step, cells))
        *earlier, force = [each["force"] for each in cleaned]
        if force and Decimal(force) in [Decimal(other) for other in earlier if other]:
            message = _("This force has a row already. A falling reading goes in that row, under “Return”.")
            faults[f"{path}.{index}.force"] = [message]
    return cleaned


def _step(path: str, typed: Json, cells: "_Cells") -> Json:
    near = _first_plain(list(reading_cells(typed).values()))

    def of_one_sign(text: str) -> None:
        if near and (Decimal(text) > 0) != (near > 0):
            raise ValidationError(_("The readings of a step all have one sign, and the first one has the other."))

    def reading(name: str, text: object) -> str:
        return cells.number(f"{path}.{name}", text, _not_zero, of_one_sign, near=near)

    step: Json = {"force": cells.number(f"{path}.force", typed.get("force"), _not_zero)}
    for machine in MACHINES:
        positions = typed.get(machine, [])
        if len(positions) > MAX_POSITIONS:
            cells.faults[f"{path}.{machine}"] = [_("Give at most %d rotational positions.") % MAX_POSITIONS]
        readings = [reading(f"{machine}.{index}", text) for index, text in enumerate(positions[:MAX_POSITIONS])]
        while readings and not readings[-1]:
            readings.pop()
        step |= {machine: readings, f"{machine}_return": reading(f"{machine}_return", typed.get(f"{machine}_return"))}
    return step


class _Cells:
    """Reads the cells of one table.

    "10,002" is ten in one country and ten thousand in the next. It is ten in a table whose other cells show that the
    comma is the decimal mark; elsewhere a neighbour of the same size must settle it.
    """

    def __init__(self, numbers: Sequence[object], faults: Faults) -> None:
        texts = [_text(number) for number in numbers]
        shows_comma = any("," in text and _first_plain([text]) is not None for text in texts)
        self.has_decimal_comma = shows_comma and not any("." in text for text in texts)
        self.faults = faults

    def number(self, path: str, typed: object, *checks: Callable[[str], None], near: Decimal | None = None) -> str:
        if text := _text(typed):
            with self._at(path):
                number = decimal_text(
                    text, near=_first_plain([text.replace(",", ".")]) if self.has_decimal_comma else near
                )
                for check in checks:
                    check(number)
                return number
        return ""

    def unit(self, path: str, typed: object) -> str:
        if text := _text(typed):
            with self._at(path):
                return unit(text).symbol
        return ""

    def name(self, path: str, typed: object, most: int = NAME_LENGTH) -> str:
        text = " ".join(_text(typed).split())
        if len(text) > most or not text.isprintable():
            self.faults[path] = [_("Use at most %d characters, and only ones that can be printed.") % most]
        return text

    @contextmanager
    def _at(self, path: str) -> Iterator[None]:
        try:
            with refusals_at():
                yield
        except ValidationError as error:
            self.faults[path] = error.messages


def _text(typed: object) -> str:
    return "" if typed is None else str(typed).strip()


def _first_plain(typed: Sequence[object]) -> Decimal | None:
    """The first of these that is a number which can be read in only one way."""
    for cell in typed:
        with suppress(Refusal):
            return Decimal(decimal_text(_text(cell)))
    return None


def _not_zero(text: str) -> None:
    if not Decimal(text):
        raise ValidationError(_("Deviations are relative, so this cannot be zero. Leave the zero step out."))

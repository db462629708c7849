"""What a new section starts with, so that the technician types as little as possible."""

from decimal import Decimal

from calibration.basis import certificate_on
from calibration.models import Section
from metrology.rounding import plain, significant
from metrology.units import convert, convertible

_QUARTERS = ["0 %", "25 %", "50 %", "75 %", "100 %"]
_MOST_FROM_A_STANDARD = 30


def proposed_points(section: Section) -> list[dict[str, str]]:
    """The procedure's points; else the standard's own values within the range; else the quarters of the span."""
    definition = section.procedure.parsed
    points = _stated(section, definition.points) or _of_the_standard(section) or _stated(section, _QUARTERS)
    if not definition.falling:
        return points
    rising = sorted(points, key=lambda point: Decimal(point["nominal"]))
    return [point | {"direction": "rising"} for point in rising] + [
        point | {"direction": "falling"} for point in reversed(rising)
    ]


def _stated(section: Section, texts: list[str]) -> list[dict[str, str]]:
    range = section.range
    low, high = Decimal(range.low), Decimal(range.high)
    unit = section.procedure.parsed.unit or range.unit
    values = [
        low + (high - low) * Decimal(text[:-1]) / 100
        if text.endswith("%")
        else convert(Decimal(text), unit, range.unit)
        for text in texts
    ]
    return [{"nominal": _text(value)} for value in dict.fromkeys(values) if low <= value <= high]


def _of_the_standard(section: Section) -> list[dict[str, str]]:
    range, inputs = section.range, section.procedure.parsed.inputs
    roles = [input.role for input in inputs if input.source == "standard" and not input.at]
    use = section.standards.filter(role__in=roles).first()
    certificate = certificate_on(use.standard, section.session.performed_on) if use else None
    rows = [row for row in (certificate.values if certificate else []) if convertible(row["unit"], range.unit)]
    values = [(row["label"], convert(Decimal(row["nominal"]), row["unit"], range.unit)) for row in rows]
    inside = sorted((label, value) for label, value in values if Decimal(range.low) <= value <= Decimal(range.high))
    if len(inside) > _MOST_FROM_A_STANDARD:
        inside = _spread_out(inside)
    return [{"nominal": _text(value), "label": label} for label, value in inside]


def _spread_out(values: list[tuple[str, Decimal]], count: int = 10) -> list[tuple[str, Decimal]]:
    return [values[round(index * (len(values) - 1) / (count - 1))] for index in range(count)]


def _text(value: Decimal) -> str:
    return plain(value if len(plain(value)) < 30 else Decimal(significant(value, 12)))

"""What a new section starts with, so that the technician types as little as possible."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any

from accounts.twins import with_merged
from calibration.evaluation.choices import choice_keys
from calibration.models import Procedure, Section, SectionStandard, Session
from calibration.selectors.sessions import earlier_sections, live_sections
from instruments.models import Instrument, Range, Standard
from instruments.usable import certificate_on, why_unusable
from metrology.rounding import plain, significant
from metrology.units import convert, convertible

_MOST_FROM_A_STANDARD = 30


def proposed_sections(instrument: Instrument, day: date) -> list[dict[str, Any]]:
    """As arguments of `add_section`: the ranges that were calibrated last time, else all that have a procedure."""
    approved = {each.code: each for each in Procedure.objects.filter(state=Procedure.State.APPROVED)}
    ranges = list(instrument.type.ranges.all())
    own = Session.objects.filter(instrument__in=with_merged(Instrument, instrument.pk))
    last = own.filter(state=Session.State.APPROVED, retraction=None).order_by("performed_on", "id").last()
    done = {section.range_id: section for section in live_sections(last).defer("basis", "result")} if last else {}
    sections = []
    for range in [range for range in ranges if range.pk in done] or ranges:
        before = done.get(range.pk)
        procedure = (approved.get(before.procedure.code) if before else None) or approved.get(range.procedure)
        if procedure := procedure or approved.get(_last_used_on(range)):
            standards = proposed_standards(instrument, range, procedure, day)
            sections.append({"range": range, "procedure": procedure, "standards": standards})
    return sections


def _last_used_on(range: Range) -> str:
    """The code of the procedure that this range last had, on any instrument of the type."""
    used = Section.objects.filter(range=range, skip_reason="").exclude(session__state=Session.State.CANCELLED)
    return used.order_by("-id").values_list("procedure__code", flat=True).first() or ""


def proposed_standards(instrument: Instrument, range: Range, procedure: Procedure, day: date) -> dict[str, Standard]:
    """For each role, the usable standard that last served on this range; else the only one that suits."""
    proposed = {}
    for role in procedure.parsed.roles:
        usable = [
            each
            for each in suitable_standards(instrument, range, procedure, role)
            if not why_unusable(each, day, instrument.pk)
        ]
        uses = SectionStandard.objects.filter(section__range=range, role=role, standard__in=usable)
        use = uses.filter(section__session__instrument__in=with_merged(Instrument, instrument.pk)).last() or uses.last()
        if use or len(usable) == 1:
            proposed[role] = use.standard if use else usable[0]
    return proposed


def suitable_standards(instrument: Instrument, range: Range, procedure: Procedure, role: str) -> list[Standard]:
    """Those that have a certificate for the quantity that this role needs, or none at all yet."""
    definition = procedure.parsed
    unit = next(definition.unit_of(input, range.unit) for input in definition.inputs if input.role == role)

    def suits(standard: Standard) -> bool:
        certificates = standard.certificates.all()
        units = {own for each in certificates for own in each.units}
        return not certificates or any(convertible(own, unit) for own in units)

    others = Standard.objects.exclude(instrument=instrument).exclude(instrument__status=Instrument.Status.RETIRED)
    return [
        standard for standard in others.select_related("instrument").prefetch_related("certificates") if suits(standard)
    ]


def proposed_choices(section: Section) -> dict[str, str]:
    """To go with `proposed_points`."""
    before = _last_time(section) or _of_the_type(section)[0]
    return choices_that_hold(before.choices, before, section) if before else {}


def choices_that_hold(choices: dict[str, str], before: Section, section: Section) -> dict[str, str]:
    """Of the choices made in one section, those that hold in another: about the scope, or about the same standard."""
    if not choices:
        return {}
    same = set(before.standards.values_list("role", "standard")) & set(
        section.standards.values_list("role", "standard")
    )
    roles, keys = {"", *(role for role, _standard in same)}, choice_keys(section.procedure.parsed)
    return {key: name for key, name in choices.items() if keys.get(key) in roles}


def proposed_points(section: Section) -> Sequence[Mapping[str, object]]:
    """Last time's points; else the procedure's; else the standard's own values; else the quarters of the span."""
    definition = section.procedure.parsed
    if last := _last_time(section):
        again = last.points.filter(skip_reason="").values("nominal", "label", "direction", "stack", "choices")
        return [{**point, "choices": choices_that_hold(point["choices"], last, section)} for point in again]
    points = _stated(section, definition.points) or _of_the_standard(section) or _quarters(section.range)
    if label := _of_the_type(section)[1]:
        points = [{"label": label} | point for point in points]
    if not definition.falling:
        return points
    rising = sorted(points, key=lambda point: Decimal(point["nominal"]))
    return [point | {"direction": "rising"} for point in rising] + [
        point | {"direction": "falling"} for point in reversed(rising)
    ]


def _last_time(section: Section) -> Section | None:
    return earlier_sections(section).filter(procedure__code=section.procedure.code).first()


def _of_the_type(section: Section) -> tuple[Section | None, str]:
    """The latest approved section of this range on any instrument, and its points' label, if they were all alike.

    The label is kept only where a figure depends on it: where the standard's values have it, or a choice goes with it.
    """
    earlier = Section.objects.filter(range=section.range, procedure__code=section.procedure.code, skip_reason="")
    before = earlier.filter(session__state=Session.State.APPROVED, session__retraction=None).only("choices").last()
    points = list(before.points.filter(skip_reason="").values_list("label", "choices")) if before else []
    if before is None or len({label for label, _choices in points}) != 1 or any(choices for _label, choices in points):
        return None, ""
    label = points[0][0]
    uses = section.standards.all() if label else []
    certificates = filter(None, (certificate_on(use.standard, section.session.performed_on) for use in uses))
    parts = (part for certificate in certificates for part in [*certificate.values, *certificate.curves])
    is_certified = any(
        label.casefold() in (part["label"].casefold(), part.get("range", "").casefold()) for part in parts
    )
    return before, label if is_certified or before.choices else ""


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


def _quarters(span: Range) -> list[dict[str, str]]:
    """The ends, and between them values that can be set: 31, 52 and 74 in 10 … 95, and not 31.25, 52.5 and 73.75."""
    low, high = Decimal(span.low), Decimal(span.high)
    quarter = (high - low) / 4
    step = Decimal(1).scaleb(quarter.adjusted() - 1)
    between = [round((low + count * quarter) / step) * step for count in (1, 2, 3)]
    values = [low, *(value for value in between if low < value < high), high]
    return [{"nominal": _text(value)} for value in dict.fromkeys(values)]


def _of_the_standard(section: Section) -> list[dict[str, str]]:
    range, inputs = section.range, section.procedure.parsed.inputs
    roles = [input.role for input in inputs if input.source == "standard" and not input.at]
    use = section.standards.filter(role__in=roles).first()
    certificate = certificate_on(use.standard, section.session.performed_on) if use else None
    if certificate is None:
        return []
    rows = tuple((row["label"], row["nominal"], row["unit"]) for row in certificate.values)
    inside = _values_in(rows, range.low, range.high, range.unit, is_set=certificate.form == "set")
    return [{"nominal": _text(value), "label": label} for label, value in inside]


@lru_cache(maxsize=8)
def _values_in(
    rows: tuple[tuple[str, str, str], ...], low: str, high: str, unit: str, *, is_set: bool
) -> list[tuple[str, Decimal]]:
    """Remembered, since every session of a batch asks for the same while it holds the write lock."""
    values = [(label, convert(Decimal(at), own, unit)) for label, at, own in rows if convertible(own, unit)]
    if not is_set:
        values = [(label, value) for label, value in values if _is_finite(value)]
    inside = sorted((label, value) for label, value in values if Decimal(low) <= value <= Decimal(high))
    return _spread_out(inside) if len(inside) > _MOST_FROM_A_STANDARD else inside


def _spread_out(values: list[tuple[str, Decimal]], count: int = 10) -> list[tuple[str, Decimal]]:
    return [values[round(index * (len(values) - 1) / (count - 1))] for index in range(count)]


def _text(value: Decimal) -> str:
    return plain(value) if _is_finite(value) else significant(value, 7)


def _is_finite(value: Decimal) -> bool:
    """A conversion that has no finite decimal gives forty digits."""
    return len(plain(value)) < 30

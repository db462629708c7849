"""Checks what is typed for a section or a point beside the readings, and merges it into what is stored."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.fields import refusals_at
from calibration.evaluation.choices import choice_keys
from calibration.models import Point, Section
from calibration.models.session import REASON_LENGTH
from calibration.procedures.definition import Definition, Input
from metrology.decimal_text import decimal_text

# A scope line's name, and its function in brackets.
_LONGEST_NAME = 303


def needed_reason(reason: str, field: str = "reason") -> str:
    if not reason.strip():
        raise ValidationError({field: _("Say why. The reason is kept with the record.")})
    if len(reason) > REASON_LENGTH:
        raise ValidationError({field: _("A reason can have at most %d characters.") % REASON_LENGTH})
    return reason.strip()


def reason_for_skipping(part: Section | Point, values: Mapping[str, object]) -> str:
    """Why a part is left out is the reason for that change too."""
    return "" if part.skip_reason else str(values.get("skip_reason") or "")


def merged_conditions(inputs: list[Input], stored: dict[str, str], sent: object) -> dict[str, str]:
    known, merged = {input.name: input for input in inputs}, dict(stored)
    for name, typed in _named("conditions", sent, [*known, *stored]).items():
        merged.pop(name, None)
        if name in known and str("" if typed is None else typed).strip():
            field, input = f"conditions.{name}", known[name]
            with refusals_at(field):
                merged[name] = decimal_text(str(typed), near=Decimal(input.default or 0))
            if input.entered_as != "value" and Decimal(merged[name]) < 0:
                raise ValidationError({field: _("This is the size of an uncertainty, so it cannot be negative.")})
    return merged


def merged_checks(definition: Definition, stored: dict[str, bool], sent: object) -> dict[str, bool]:
    """A check is named by its text, or by its place in the procedure's list, from 0."""
    texts = {str(index): text for index, text in enumerate(definition.checks)} | {
        text: text for text in definition.checks
    }
    merged = dict(stored)
    for name, answer in _named("checks", sent, list(texts)).items():
        merged.pop(texts[name], None)
        if isinstance(answer, bool):
            merged[texts[name]] = answer
        elif answer is not None:
            raise ValidationError({f"checks.{name}": _("Answer true or false.")})
    return merged


def merged_choices(definition: Definition, stored: dict[str, str], sent: object) -> dict[str, str]:
    """Whether a name fits a point shows in the point's result."""
    merged = dict(stored)
    for key, name in _named("choices", sent, list(dict.fromkeys([*choice_keys(definition), *stored]))).items():
        if not isinstance(name, str | None) or len(name or "") > _LONGEST_NAME:
            raise ValidationError({f"choices.{key}": _("Give the name of one of the question's options.")})
        merged[key] = name or ""
    return {key: name for key, name in merged.items() if name}


def merged_pooled(definition: Definition, stored: dict[str, Any], sent: object) -> dict[str, Any]:
    """By column, `sd` in the column's unit and optionally `dof`. Unchanged figures keep their list of sessions."""
    merged = dict(stored)
    paired = {name for group in definition.pairings for name in group}
    for name, entry in _named("pooled", sent, [*(column.name for column in definition.columns), *stored]).items():
        before = merged.pop(name, {})
        figures = _named(f"pooled.{name}", entry or {}, ["sd", "dof", "sessions"])
        if figures.get("sd") in (None, ""):
            continue
        if name in paired:
            raise ValidationError(
                {f"pooled.{name}": _("Paired readings take their uncertainty from their own scatter.")}
            )
        new = {key: _positive(f"pooled.{name}.{key}", figures.get(key)) for key in ("sd", "dof")}
        merged[name] = before if new.items() <= before.items() else new
    return merged


def _positive(field: str, typed: object) -> str:
    if typed in (None, ""):
        return ""
    with refusals_at(field):
        text = decimal_text(str(typed))
    if Decimal(text) <= 0:
        raise ValidationError({field: _("This must be above zero.")})
    return text


def _named(field: str, sent: object, known: list[str]) -> Mapping[str, Any]:
    if not isinstance(sent, Mapping):
        raise ValidationError({field: _("Give these by name.")})
    if unknown := [name for name in sent if name not in known]:
        message = _("There is no “%(name)s” here. The procedure has: %(known)s.")
        names = {"name": str(unknown[0])[:60], "known": ", ".join(dict.fromkeys(known)) or _("none")}
        raise ValidationError({field: message % names})
    return sent

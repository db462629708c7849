"""The roles that a person may give a column, and the words that say why a column has its role."""

from metrology.language import gettext as _
from sheets.mapping import IGNORE
from sheets.readings.fields import Field
from sheets.readings.vocabulary import Role


def role_labels() -> dict[str, str]:
    return {
        Role.NOMINAL.value: _("Nominal values"),
        Role.READING.value: _("Readings"),
        Role.REFERENCE.value: _("Reference values"),
        Role.UNIT.value: _("Units"),
        Role.LABEL.value: _("Labels"),
        Role.FUNCTION.value: _("Function"),
        Role.PHASE.value: _("As found or as left"),
        Role.DIRECTION.value: _("Rising or falling"),
        Role.SERIES.value: _("Whose reading it is"),
        IGNORE: _("Left out"),
    }


def why(field: Field) -> str:
    """For a column that is left out, this is also the reason in the account."""
    if field.undecided:
        return _("the file does not say")
    if field.chosen:
        return _("left out by choice") if field.role is Role.IGNORE else _("chosen")
    if field.role in role_labels():
        by_content = field.heading.role is Role.UNKNOWN and field.role in (Role.NOMINAL, Role.READING, Role.UNIT)
        return _("by what it holds") if by_content or not field.heading.text else _("by its heading")
    if field.is_clock:
        return _("dates or times")
    return {
        Role.INDEX: _("numbers the rows"),
        Role.DERIVED: _("worked out from the readings, or a limit for them"),
        Role.CONDITION: _("a condition, or another quantity"),
        Role.NOTE: _("codes, remarks or other details"),
    }.get(field.role, _("not the column of the readings"))

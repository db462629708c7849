"""The roles that a person may give a column of readings."""

from metrology.language import gettext as _
from sheets.mapping import IGNORE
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

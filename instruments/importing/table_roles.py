"""The roles of the columns in a certificate's table."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from instruments.importing.table_headings import Heading
from sheets import Cell
from sheets.mapping import IGNORE, UNDECIDED
from sheets.readings.figures import figure_of
from sheets.table import column_letters

FIGURES = ("value", "correction", "deviation")
WORDS = ("unit", "label", "range", "dof")
AS_FOUND = "found_"
# A row takes each of its parts from one column. Of several roles that can give a part, the first is preferred.
PARTS = {
    "nominal": ("indication", "nominal"),
    "value": FIGURES,
    "U": ("U", "u"),
    "found_nominal": ("found_indication",),
    "found_value": tuple(AS_FOUND + figure for figure in FIGURES),
    **{role: (role,) for role in ("found_U", "k", "phase", *WORDS)},
}


def role_labels() -> dict[str, str]:
    return {
        "nominal": _("Nominal value or setting"),
        "indication": _("Indication"),
        "value": _("True value"),
        "correction": _("Correction"),
        "deviation": _("Deviation or error"),
        "U": _("Expanded uncertainty U"),
        "u": _("Standard uncertainty u"),
        "k": _("Coverage factor k"),
        "dof": _("Degrees of freedom"),
        "found_indication": _("As found: indication"),
        "found_value": _("As found: true value"),
        "found_correction": _("As found: correction"),
        "found_deviation": _("As found: deviation"),
        "found_U": _("As found: U"),
        "phase": _("As found or as left"),
        "unit": _("Unit"),
        "label": _("Label"),
        "range": _("Range"),
        IGNORE: _("Left out"),
    }


@dataclass(eq=False)
class Column:
    """`chosen` counts from 1 the order in which a person gave the columns their roles."""

    index: int
    heading: Heading
    cells: list[Cell]
    role: str = IGNORE
    why: str = ""
    chosen: int = 0

    @property
    def key(self) -> str:
        return column_letters(self.index)

    @property
    def name(self) -> str:
        return f"“{self.heading.text[:60]}”" if self.heading.text else _("column %s") % self.key

    @property
    def has_digits(self) -> bool:
        return any(character.isdigit() for cell in self.cells for character in cell.text)

    @property
    def numbers(self) -> list[float | None]:
        """Good enough to compare signs by."""
        return [float(figure.text()) if (figure := figure_of(cell)) else None for cell in self.cells]

    def becomes(self, role: str, why: str) -> None:
        self.role, self.why = role, why

    def is_in_doubt(self) -> None:
        self.becomes(UNDECIDED, _("the table does not say"))


def with_role(columns: list[Column], *roles: str) -> list[Column]:
    return [column for column in columns if column.role in roles]

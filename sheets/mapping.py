"""How a table was read: what each column was taken for, and why. Any reader of tables can describe itself so.

Where a table's points lie across, it is shown turned: a column here is then one of the file's rows.
"""

import hashlib
import json
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass

from metrology.language import gettext as _
from sheets.problems import Choice, Question

IGNORE = "ignore"
UNDECIDED = ""
SHOWN_ROWS = 12


@dataclass(frozen=True)
class MappedColumn:
    """`key` is its letter, or its row's number. `role` is one of the table's `roles`, or else UNDECIDED."""

    key: str
    heading: str
    role: str
    why: str


@dataclass(frozen=True)
class ShownRow:
    """`cells` has a text for each column. `left_out` is the reason why the row's numbers were not taken."""

    key: str
    cells: tuple[str, ...]
    left_out: str = ""


@dataclass(frozen=True)
class TableMapping:
    """`rows` are the first below the headings, and `roles` those that a person may choose."""

    columns: tuple[MappedColumn, ...]
    rows: tuple[ShownRow, ...]
    roles: tuple[Choice, ...]
    across: bool = False
    more_rows: int = 0

    @property
    def signature(self) -> str | None:
        """The same for tables with the same headings in the same places, whatever their case and spacing."""
        headed = [(column.key, _folded(column.heading)) for column in self.columns if column.heading.strip()]
        return hashlib.sha256(json.dumps(headed).encode()).hexdigest() if headed else None

    @property
    def answer(self) -> str:
        """The `roles` option that reads a table so again."""
        return roles_text((column.key, column.role) for column in self.columns if column.role != UNDECIDED)

    def as_json(self) -> dict[str, object]:
        shown: dict[str, object] = json.loads(json.dumps(asdict(self)))
        return shown | {"signature": self.signature}


def roles_text(roles: Iterable[tuple[str, str]]) -> str:
    return ",".join(f"{key}={role}" for key, role in roles)


def parse_roles(text: str, allowed: Collection[str]) -> dict[str, str]:
    """Each column's role, from "B=reading,C=ignore". Of two for one column, the later counts."""
    roles = {}
    for item in filter(str.strip, text.split(",")):
        key, _equals, typed = (part.strip() for part in item.rpartition("="))
        role = next((each for each in allowed if each == typed), None)
        role = role or next((each for each in allowed if each.casefold() == typed.casefold()), None)
        if not key or not role:
            detail = _("“%(item)s” is not a column with its role, like B=ignore. The roles are %(roles)s.")
            raise Question(detail % {"item": item.strip()[:60], "roles": ", ".join(allowed)}, None, "roles")
        roles[key] = role
    return roles


def _folded(heading: str) -> str:
    """One letter alone keeps its case: u is not U."""
    words = unicodedata.normalize("NFKC", heading).replace("(", " (").replace("[", " [").split()
    return "".join(word if sum(map(str.isalpha, word)) == 1 else word.casefold() for word in words)

"""Finding the row of column names in a plain table, below any title and export details."""

import re
from collections.abc import Iterable

from metrology.language import gettext as _
from sheets.problems import Unreadable
from sheets.table import Cell, Kind, Table

SEARCHED_ROWS = 100


def find_header(table: Table, expected: Iterable[str] = ()) -> int:
    """The index in `table.rows` of the column names.

    That is the first row with the most `expected` names, whatever their case and punctuation. Failing that, it is the
    first row of distinct words that is about as wide as the table.
    """
    wanted = {plain_name(name) for name in expected} - {""}
    rows = [[cell for cell in row if cell.text] for row in table.rows[:SEARCHED_ROWS]]
    widest = max(map(len, rows), default=0)
    matches = [len(wanted & {plain_name(cell.text) for cell in row}) for row in rows]
    if max(matches, default=0) >= 2:
        return matches.index(max(matches))
    named = [index for index, row in enumerate(rows) if 2 * len(row) > widest and _are_names(row)]
    if not named:
        raise Unreadable(_("No row names the columns. Put a name above each column."))
    first = max(named, key=lambda index: matches[index])
    # A row of group names, with gaps, may stand directly above the names themselves.
    spanned = any(merge.top == first == merge.bottom and merge.right > merge.left for merge in table.merges)
    return first + 1 if spanned and first + 1 in named else first


def plain_name(text: str) -> str:
    """A column name without case, spaces and punctuation: "Serial No. *" gives "serialno"."""
    return re.sub(r"[\W_]+", "", text.casefold())


def _are_names(row: list[Cell]) -> bool:
    words = {cell.text for cell in row if cell.kind is Kind.TEXT and any(map(str.isalpha, cell.text))}
    is_detail = row[0].text.startswith("# ") or (row[0].text.endswith(":") and not row[-1].text.endswith(":"))
    return 4 * len(words) > 3 * len(row) and not is_detail

"""Tables that a digital calibration certificate writes as one list for each column, with a quantity for each row."""

from xml.etree.ElementTree import Element

from instruments.importing.dcc_columns import role_of
from instruments.importing.dcc_text import all_names
from instruments.importing.dsi import children

_BASES, _FINDINGS = {"reference", "nominal", "applied"}, {"measured", "error", "correction"}


def tables_of_lists(parent: Element) -> list[list[Element]]:
    """The parent's lists that are columns: together where their names say how they belong together, else each alone.

    A column is given as a quantity that has the list's name, and its quantities' if they say what it holds.
    """
    columns = [column for each in children(parent, "list") if (column := _as_column(each)) is not None]
    roles = [role_of(column) for column in columns]
    bases = [role for role in roles if role in _BASES]
    items = {part.get("refId") for column in columns for part in list_of(column).iter()} - {None}
    if 0 < len(bases) == len(set(bases)) and _FINDINGS.intersection(roles) and len(items) < 2:
        return [columns]
    return [[column] for column in columns if len(columns) > 1 and _is_anonymous(column)]


def list_of(column: Element) -> Element:
    """The list that a column was made from."""
    return children(column, "list")[0]


def _as_column(listed: Element) -> Element | None:
    quantities = children(listed, "quantity")
    roles = {role_of(each) for each in quantities}
    if len(roles) != 1 or children(listed, "list"):
        return None
    named = [listed] if roles == {""} else [listed, quantities[0]]
    column = Element("column", refType=" ".join(each.get("refType", "") for each in named))
    column.extend([*(part for each in named for part in children(each, "name", "influenceConditions")), listed])
    return column


def _is_anonymous(column: Element) -> bool:
    """Whether only the list's name tells its values from those of the next list."""
    quantities = children(list_of(column), "quantity")
    return len(quantities) > 1 and not any(all_names(each) or each.get("refId") for each in quantities)

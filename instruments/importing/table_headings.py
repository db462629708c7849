"""What the columns of a certificate's table hold, and in which units, by their headings."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext as _

from metrology import Refusal
from sheets import Cell, Table
from sheets.readings.figures import figure_of, tidy
from sheets.readings.headings import heading_of, unit_alone

FIGURES = ("value", "correction", "deviation")
WORDS = ("unit", "label", "range", "dof")
# In the order in which they are tried: "deviation from nominal" is no nominal value.
_HEADINGS = {
    "k": r"^k$|coverage factor|^k[ -]?(factor|faktor)|erweiterungsfaktor",
    "dof": r"^(ν|v|nu) ?(eff)?$|^dof\b|degrees of freedom|freiheitsgrad",
    "U": r"^u(95|exp)?\b|uncert|^unc\b|unsicherheit|incertitude",
    "ignored": r"\bmpe\b|permissible|toleran|limit|grenz|drift|^(no|nr|#|pos)\.?$"
    r"|standard ?(dev|abw)|fa[ck]tor|hysteres",
    "correction": r"^corr|correction|korrek",
    "deviation": r"^dev|deviation|error|abweichung|erreur|écart",
    "unit": r"^(units?|einheit|unité)$",
    "range": r"^(range|function|channel|(mess)?bereich|funktion|kanal)$",
    "label": r"^(label|marking|id|frequency|frequenz|kennzeichnung)\b|serial",
    "nominal": r"nominal|^nom\b|indicat|setting|set ?point|reading|display|nenn|anzeige|^size",
    "value": r"true|actual|reference|conventional|measured|certified|value|istwert|^mass\b|^length\b",
}
# What the issuer's reference showed is the true value, though any other reading is a nominal one.
_OF_THE_REFERENCE = re.compile(r"(ref\w*\.?|master) ?(reading|indication|display|anzeige)")
_K = re.compile(r"\bk\s*=\s*([0-9]+(?:[.,][0-9]+)?)")
_BESIDE_THE_UNIT = re.compile(rf"[,;]?\s*(?:{_K.pattern}|(?:p\s*=\s*)?\b9[59](?:[.,][0-9]+)?\s*%)\s*[,;]?|±\s*")
_OF_THE_READING = re.compile(r"(%|ppm)\s*(of (reading|value|nominal)|rdg|v\. ?M(W|\.)?)", re.IGNORECASE)
_HINTS_AT_A_UNIT = re.compile(r"[(\[/%]|\bin \w|\brel", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    """`unread` is a heading that seems to name a unit, though none that Etalon knows."""

    index: int
    unit: str = ""
    unread: str = ""


@dataclass(frozen=True)
class Layout:
    """`start` is the first row of values, and `k` one that a heading names."""

    start: int
    columns: dict[str, Column]
    k: str
    notes: list[str]


def headed_layout(table: Table, index: int) -> Layout | None:
    """None unless that row holds the headings."""
    headings = table.rows[index]
    roles = [_role(cell) for cell in headings]
    if "nominal" not in roles or not set(roles) & set(FIGURES):
        return None
    below = table.rows[index + 1] if index + 1 < len(table.rows) else headings
    has_units = below is not headings and not any(figure_of(cell) for cell in below)
    used = ("nominal", next(name for name in FIGURES if name in roles), "U", "k", *WORDS)
    if "U" not in roles:
        raise Refusal("file", _("No column is headed “U” or “Uncertainty”. Add the certificate's uncertainties."))
    if twice := [role for role in used if role != "label" and roles.count(role) > 1]:
        names = ", ".join(f"“{tidy(cell.text)}”" for cell in headings if roles[cell.column] == twice[0])
        raise Refusal("file", _("These columns seem to hold the same thing: %s. Leave only one of them.") % names)
    columns = {}
    for role, at in ((role, roles.index(role)) for role in used if role in roles):
        heading, under = _bare(headings[at].text), _bare(below[at].text) if has_units else ""
        named = "" if role in ("k", "dof", "unit", "range") else heading_of(heading).unit or unit_alone(under)
        is_unread = not named and (under or _HINTS_AT_A_UNIT.search(heading))
        columns[role] = Column(at, named, f"{heading} {under}".strip() if is_unread else "")
    k = _K.search(" ".join(tidy(row[columns["U"].index].text) for row in (headings, below)))
    taken = {column.index for column in columns.values()}
    unused = [f"“{tidy(cell.text)}”" for cell in headings if cell.text.strip() and cell.column not in taken]
    notes = [_("These columns were left out: %s.") % ", ".join(unused)] if unused else []
    return Layout(index + 1 + has_units, columns, k[1].replace(",", ".") if k else "", notes)


def _bare(heading: str) -> str:
    """Of "U (± µm, k = 2)", the "U (µm)"."""
    text = _BESIDE_THE_UNIT.sub(" ", _OF_THE_READING.sub(r"\1", tidy(heading)))
    return tidy(re.sub(r"[(\[]\s*[)\]]", "", text))


def _role(cell: Cell) -> str:
    name = heading_of(_bare(cell.text)).name.casefold().replace("_", " ").strip()
    if _OF_THE_REFERENCE.fullmatch(name):
        return "value"
    return next((role for role, pattern in _HEADINGS.items() if re.search(pattern, name)), "")

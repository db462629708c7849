"""A certificate's uncertainty in a file of standards. A standard uncertainty, u, is never taken for the expanded, U."""

import re
from contextlib import suppress
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from accounts.fields import refusals_at
from metrology import Refusal
from metrology.decimal_text import decimal_text
from metrology.units import unit
from moving_in.columns import Field
from moving_in.plan import Plan
from moving_in.rows import Row
from sheets import Choice, Question

_UNCERTAINTY = r"(?=u\b|.*(\bunc|unsicher|incert))"
_NOT_EXPANDED = r"(?!.*(expand|erweiter|[ée]largi|of (the )?standard))"
_STANDARD = r"standard|\bstd|est[áa]ndar|[ck]ombin|[ -]type\b|típica"
_ONE_SIGMA = r"\bk ?= ?1(\.0*)?(?![.,]?[0-9])|\b1 ?(σ|sigma)|\b68(?![0-9])"
_SAYS_STANDARD = re.compile(rf"^(?i:{_UNCERTAINTY}{_NOT_EXPANDED}.*({_STANDARD}|{_ONE_SIGMA}))")
# Also by its symbol alone, where case counts: u, uc or u_c, but not u95.
_SEEMS_STANDARD = re.compile(rf"{_SAYS_STANDARD.pattern}|^u[_ ]?c?(?![^\W\d_]| ?[0-9]{{2}})")
_RELATIVE = re.compile(r"(?i)(\b|_)rel")

EXPANDED = Field(
    "U",
    _("U"),
    "expanded uncertainty, uncertainty, erweiterte messunsicherheit, messunsicherheit, incertitude",
    form="number",
    like=re.compile(r"^U\b|(?i:expanded unc)"),
    unlike=re.compile(rf"{_SEEMS_STANDARD.pattern}|(?i:(\b|_)rel)"),
)
STANDARD = Field(
    "standard_uncertainty",
    _("Standard uncertainty"),
    form="number",
    advice=_("Only where U is not given. U is then k times this."),
    like=_SEEMS_STANDARD,
    unlike=_RELATIVE,
)


def settle(plan: Plan, rows: list[Row]) -> None:
    """Asks where a file's only uncertainty is headed u beside a k, or was chosen as U against its heading."""
    headings = {name: each.text for name, each in rows[0].headings.items() if name in (EXPANDED.name, STANDARD.name)}
    for name, heading in headings.items():
        for row in rows if (symbol := _unit_at_the_end(heading)) else ():
            row.units.setdefault(name, symbol)
    filled = [name for name in headings if any(row[name] for row in rows)]
    if len(filled) != 1 or not _is_doubtful(name := filled[0], headings[name], rows):
        return
    if not (answer := plan.options.get("uncertainty")):
        detail = _("Is “%s” a standard uncertainty, or the expanded one that includes k?") % headings[name][:80]
        choices = [Choice("standard", str(_("standard, u"))), Choice("expanded", str(_("expanded, U")))]
        raise Question(detail, next(row for row in rows if row[name]).address(name), "uncertainty", choices)
    meant = EXPANDED.name if answer == "expanded" else STANDARD.name
    for row in rows:
        for by_field in (row.values, row.units):
            if name in by_field:
                by_field[meant] = by_field.pop(name)


def expand(plan: Plan, row: Row) -> None:
    """Gives a row that has only u its U = k u (GUM 6.2.1). Without a k, k is 1."""
    if not row[STANDARD.name]:
        return
    if row["U"]:
        plan.warn(None, STANDARD.name, _("This is left out where a row has U too."))
        return
    row.values.setdefault("k", "1")
    with refusals_at(STANDARD.name):
        u = Decimal(decimal_text(row[STANDARD.name]))
    with refusals_at("k"):
        row.values["U"] = format(u * Decimal(decimal_text(row["k"])), "f")
    row.units.pop("U", None)
    if STANDARD.name in row.units:
        row.units["U"] = row.units[STANDARD.name]
    plan.warn(None, STANDARD.name, _("U is worked out as k times this. Without a k, k is 1."))


def _is_doubtful(name: str, heading: str, rows: list[Row]) -> bool:
    if name == EXPANDED.name:
        return bool(_SEEMS_STANDARD.search(heading))
    has_k = any(row["k"] not in ("", "1") for row in rows) or re.search(r"\bk ?= ?[2-9]", heading)
    return bool(has_k and not _SAYS_STANDARD.search(heading))


def _unit_at_the_end(heading: str) -> str:
    """As in "Standard uncertainty µm", with no brackets around it."""
    _first, *others = re.split(r"[\s_/]+", heading)
    with suppress(Refusal):
        if others and others[-1] not in ("u", "U", "c", "k") and not any(map(str.isdigit, "".join(others[-2:]))):
            return unit(others[-1]).symbol
    return ""

from dataclasses import dataclass, field
from datetime import date

from sheets import Unreadable
from sheets.mapping import TableMapping

Rows = list[dict[str, str]]


@dataclass
class Offer:
    """One set of values that could be the standard's.

    Each row's figure is under `value`. `meaning` says what it is: "value", one of `values.SIGNS`, or "" where the
    source leaves that open.
    """

    title: str
    form: str
    values: Rows
    meaning: str = "value"
    item: str = ""
    as_found: Rows = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass
class Proposal:
    """What the source does not state is left empty.

    `mapping` says how the table on `sheet` was read, and `fault` what stopped that. Where the fault is a question with
    a likely answer, the sheet has an offer all the same.
    """

    offers: list[Offer]
    is_dcc: bool = False
    number: str = ""
    issuer: str = ""
    issuer_kind: str = ""
    accreditation: str = ""
    calibrated_on: date | None = None
    valid_until: date | None = None
    out_of_tolerance: bool = False
    items: list[str] = field(default_factory=list)
    identifications: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    sheet: str = ""
    sheets: list[str] = field(default_factory=list)
    mapping: TableMapping | None = None
    fault: Unreadable | None = None

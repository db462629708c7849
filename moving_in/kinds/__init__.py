"""What can be imported: for each kind its fields, who may import it, and how its rows become a plan."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from accounts.access import MANAGERS, STAFF, Roles
from moving_in.columns import Field
from moving_in.kinds import customers, instrument_types, instruments, standards
from moving_in.models import Import
from moving_in.plan import Plan
from moving_in.rows import Row


@dataclass(frozen=True)
class Importer:
    fields: Sequence[Field]
    roles: Roles
    plan: Callable[[Plan, list[Row]], None]


IMPORTERS: dict[str, Importer] = {
    Import.Kind.CUSTOMERS: Importer(customers.FIELDS, STAFF, customers.plan_rows),
    Import.Kind.INSTRUMENT_TYPES: Importer(instrument_types.FIELDS, STAFF, instrument_types.plan_rows),
    Import.Kind.INSTRUMENTS: Importer(instruments.FIELDS, STAFF, instruments.plan_rows),
    Import.Kind.STANDARDS: Importer(standards.FIELDS, MANAGERS, standards.plan_rows),
}

import re
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from accounts.models import Customer
from accounts.rules import Rule
from moving_in.columns import Field
from moving_in.known import Customers, leave_out, superseded
from moving_in.plan import Plan, Repeats, require_cells
from moving_in.rows import Row, tidy
from moving_in.values import Choices, figure, yes_or_no
from sheets.sameness import key_of

FIELDS = (
    Field(
        "name",
        _("Name"),
        "company, company name, customer name, customer, client name, client, organisation, organization, account name,"
        " firma, kunde, kundenname, société, nom, empresa, cliente",
        required=True,
    ),
    Field(
        "address",
        _("Address"),
        "street, street address, postal address, address 1, address line 1, adresse, anschrift, straße, dirección",
        form="lines",
    ),
    Field("address_2", _("Address, second line"), "address 2, address line 2", form="lines"),
    Field("postcode", _("Postcode"), "postal code, zip, zip code, plz, code postal"),
    Field("city", _("City"), "town, ort, stadt, ville, ciudad"),
    Field("region", _("State or region"), "state, province, county"),
    Field("country", _("Country"), "land, pays, país", advice=_("The parts of the address are joined, a line each.")),
    Field("email", _("E-mail"), "e-mail address, mail, contact e-mail, e-mail-adresse, courriel, correo"),
    Field("decision_rule", _("Decision rule"), "agreed decision rule, rule, entscheidungsregel"),
    Field("guard_band", _("Guard band"), form="number"),
    Field("minimum_probability", _("Minimum probability"), form="number"),
    Field("prints_due_date", _("Agreed to due dates"), advice=_("Yes or no: may certificates and labels state one?")),
)


_PARTS = ("address_2", "postcode", "city", "region", "country")
_STREET = re.compile(r"(?i)street|stra(ß|ss)e|line|1")


def plan_rows(plan: Plan, rows: list[Row]) -> None:
    known, repeats, rules = Customers(), Repeats(), Choices(Rule.choices)
    merged = superseded(rows, known.match)
    for row in plan.each(rows):
        if row.number in merged:
            leave_out(plan, row, "name", merged[row.number])
            continue
        with plan.checking(row):
            require_cells(row, "name")
            customer = known.find(row, "name")
            values: dict[str, Any] = row.stated("email")
            if address := _address(plan, row, customer.address if customer else ""):
                values["address"] = address
            for name in row.stated("guard_band", "minimum_probability"):
                text, stored = figure(row, name, "1"), getattr(customer, name, "")
                values[name] = stored if stored and Decimal(stored) == Decimal(text) else text
            if row["decision_rule"]:
                values["decision_rule"] = rules.read(row, "decision_rule")
            if row["prints_due_date"]:
                values["prints_due_date"] = yes_or_no(row, "prints_due_date")
            if repeats.seen(plan, row, customer or key_of(row["name"]), values, "name"):
                continue
            if customer:
                plan.change(row, customer, values)
            else:
                plan.add(row, Customer(name=row["name"], **values))


def _address(plan: Plan, row: Row, stored: str) -> str:
    """An address is stored as one text, so only a whole one can replace it."""
    town = f"{row['postcode']} {row['city']}".strip()
    address = "\n".join(filter(None, [row["address"], row["address_2"], town, row["region"], row["country"]]))
    if not (address and stored):
        return address
    parts = row.stated("address", *_PARTS)
    in_parts = any(name in row.headings for name in _PARTS) or _STREET.search(row.headings["address"].text)
    if list(parts) == ["address"] and ("\n" in address or not in_parts):
        return address
    if all(_has_words(stored, part) for part in parts.values()):
        return stored
    if row["address"] and row["city"] and (row["postcode"] or "postcode" not in row.headings):
        return address
    message = _("This is only part of an address, so the stored one is kept. Give street, postcode and city.")
    plan.warn(row, next(iter(parts)), message)
    return stored


def _has_words(text: str, part: str) -> bool:
    return bool(re.search(rf"(?<!\w){re.escape(tidy(part))}(?!\w)", tidy(text)))

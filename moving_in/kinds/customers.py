from typing import Any

from django.utils.translation import gettext_lazy as _

from accounts.models import Customer
from accounts.rules import Rule
from moving_in.columns import Field, key
from moving_in.plan import Known, Plan, Repeats, require_cells
from moving_in.rows import Row
from moving_in.values import YES_OR_NO, Choices, figure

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


def plan_rows(plan: Plan, rows: list[Row]) -> None:
    known = Known(Customer.objects.all(), "name")
    repeats, rules, yes_or_no = (
        Repeats(),
        Choices(Rule.choices),
        Choices([("yes", _("yes")), ("no", _("no"))], YES_OR_NO),
    )
    for row in plan.each(rows):
        with plan.checking(row):
            require_cells(row, "name")
            values: dict[str, Any] = row.stated("email")
            town = f"{row['postcode']} {row['city']}".strip()
            if address := "\n".join(
                filter(None, [row["address"], row["address_2"], town, row["region"], row["country"]])
            ):
                values["address"] = address
            values |= {name: figure(row, name, "1") for name in row.stated("guard_band", "minimum_probability")}
            if row["decision_rule"]:
                values["decision_rule"] = rules.read(row, "decision_rule")
            if row["prints_due_date"]:
                values["prints_due_date"] = yes_or_no.read(row, "prints_due_date") == "yes"
            if repeats.seen(plan, row, key(row["name"]), values, "name"):
                continue
            if customer := known.find(row, "name"):
                plan.change(row, customer, values)
            else:
                plan.add(row, Customer(name=row["name"], **values))

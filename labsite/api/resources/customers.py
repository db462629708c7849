from typing import Any

from accounts import selectors, services
from accounts.models import Customer
from labsite.api.fields import Record
from labsite.api.listing import NameFilters
from labsite.api.named import MergeableCollection, NoWarnings
from labsite.pages.customers import CUSTOMERS

AGREED_RULE = ["decision_rule", "guard_band", "minimum_probability"]


class CustomerSerializer(Record):
    warnings = NoWarnings()

    class Meta:
        model = Customer
        fields = ["id", "name", "address", "email", "prints_due_date", *AGREED_RULE, "warnings"]


class CustomerFilters(NameFilters):
    class Meta:
        model = Customer
        fields = ["name"]


class Customers(MergeableCollection):
    """Those whose instruments the lab calibrates, each with the decision rule that was agreed, if any."""

    selector = selectors.customers
    serializer_class = CustomerSerializer
    filterset_class = CustomerFilters
    listing = CUSTOMERS
    search_fields = list(CUSTOMERS.searched)

    def save(self, record: Customer | None, values: dict[str, Any]) -> Customer:
        return services.save_customer(actor=self.actor, customer=record, **values)

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import STAFF, require
from instruments import selectors
from instruments.models import Check, CheckPlan
from instruments.services.checks import record_check, save_check_plan
from labsite.api.fields import Record, Reference
from labsite.api.listing import Filters
from labsite.api.versions import if_match, seen_version
from labsite.api.views import Collection, EditableCollection, Versioned


class CheckPlanSerializer(Record):
    standard = Reference(selectors.standards)

    class Meta:
        model = CheckPlan
        fields = ["id", "standard", "name", "unit", "target", "limit", "every_days", "vouches"]


class CheckPlanFilters(Filters):
    class Meta:
        model = CheckPlan
        fields = ["standard"]


class CheckPlans(Versioned, EditableCollection):
    """Intermediate checks of standards: what is measured, and its limits."""

    selector = selectors.check_plans
    serializer_class = CheckPlanSerializer
    filterset_class = CheckPlanFilters
    search_fields = ["name", "standard__name"]

    def save(self, record: CheckPlan | None, values: dict[str, Any]) -> CheckPlan:
        return save_check_plan(actor=self.actor, plan=record, version=seen_version(self.request), **values)

    @extend_schema(parameters=[if_match()])
    def partial_update(self, request: Request, id: str) -> Response:
        return super().partial_update(request, id)


class CheckResultSerializer(Record):
    plan = Reference(selectors.check_plans)
    passed = serializers.BooleanField(read_only=True)

    class Meta:
        model = Check
        fields = ["id", "plan", "performed_on", "value", "note", "target", "limit", "passed", "performed_by"]
        read_only_fields = ["target", "limit", "performed_by"]
        extra_kwargs = {"performed_on": {"required": False}}


class CheckFilters(Filters):
    class Meta:
        model = Check
        fields = ["plan"]


class Checks(Collection):
    """The results of intermediate checks. They never change."""

    selector = selectors.checks
    serializer_class = CheckResultSerializer
    filterset_class = CheckFilters
    search_fields = ["note"]

    @extend_schema(responses={201: CheckResultSerializer}, parameters=[if_match()])
    def create(self, request: Request) -> Response:
        """A result beyond the limit quarantines the standard. If-Match takes the ETag of the plan."""
        require(self.actor, STAFF)
        return self.created(
            record_check(actor=self.actor, version=seen_version(request), **self.sent(CheckResultSerializer))
        )

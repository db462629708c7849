from typing import Any

from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from accounts import selectors, services
from accounts.access import STAFF, require
from accounts.models import Lab, Role
from labsite.api.fields import Record, Strict
from labsite.api.problems import Problem, renamed
from labsite.api.resources.users import UserSerializer, password_field
from labsite.api.views import Route


class LabSerializer(Record):
    time_zone = serializers.CharField(required=False, help_text="An IANA name, such as Europe/Tallinn.")

    class Meta:
        model = Lab
        exclude = ["id"]
        read_only_fields = ["is_demo"]


class SetupSerializer(Strict):
    key = serializers.CharField(help_text="The last part of the set-up link that `etalon serve` printed.")
    lab = LabSerializer()
    username = serializers.CharField()
    name = serializers.CharField()
    password = password_field()
    roles = serializers.ListField(
        child=serializers.ChoiceField([Role.ADMINISTRATOR.value, Role.TECHNICIAN.value, Role.QA.value]),
        max_length=20,  # A role may be repeated.
        default=list,
        help_text="The first user is an administrator, and may have these roles too.",
    )


class LabView(Route):
    serializer_class = LabSerializer

    def get(self, request: Request) -> Response:
        """The lab's profile and policies."""
        require(self.actor, STAFF)
        return Response(LabSerializer(selectors.the_lab()).data)

    def patch(self, request: Request) -> Response:
        """For administrators."""
        values = self.sent(LabSerializer, selectors.the_lab())
        return Response(LabSerializer(services.save_lab(actor=self.actor, **values)).data)


class SetupView(Route):
    authentication_classes: Any = []
    permission_classes = [AllowAny]

    @extend_schema(request=SetupSerializer, responses={201: UserSerializer}, tags=["lab"])
    def post(self, request: Request) -> Response:
        """Set up an empty lab and its first user. It works once, and needs the key in place of a token."""
        if not constant_time_compare(str(dict(request.data).get("key")), services.setup_key()):
            raise Problem(403, _("Give the last part of the set-up link that `etalon serve` printed."), "key")
        values = self.sent(SetupSerializer)
        del values["key"]
        with renamed({name: f"lab.{name}" for name in LabSerializer().get_fields() if name not in values}):
            user = services.set_up_lab(**values)
        return Response(UserSerializer(user).data, 201)

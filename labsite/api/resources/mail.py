"""The messages that the lab has written, invitations, and asking for a new password."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from accounts import invitations, mail, selectors
from accounts.access import ADMINISTRATORS, require
from accounts.models import Message
from accounts.smtp import Recipient
from labsite.api.fields import Record, Reference, Strict
from labsite.api.listing import Filters
from labsite.api.resources.users import UserSerializer
from labsite.api.views import Collection, Route
from labsite.pages.portal.outbox import MESSAGES


class RecipientSerializer(serializers.Serializer[Recipient]):
    address = serializers.EmailField()
    state = serializers.CharField(help_text="`sent`, `unsent`, `cancelled`, `deferred` (4xx) or `refused` (5xx).")
    at = serializers.DateTimeField(allow_null=True, help_text="When the mail server answered.")
    reply = serializers.CharField(allow_blank=True, help_text="The server's words, if it did not accept.")


class MessageSerializer(Record):
    to = serializers.ListField(child=serializers.EmailField())
    state = serializers.CharField(
        read_only=True, help_text="`sent`, `partly_sent`, `refused`, `cancelled` or `unsent`."
    )
    recipients = RecipientSerializer(many=True, read_only=True)

    class Meta:
        model = Message
        fields = ["id", "to", "subject", "body", "written_at", "sent_at", "state", "recipients"]


class MessageFilters(Filters):
    class Meta:
        model = Message
        fields = ["subject"]


class Messages(Collection):
    """E-mail that Etalon has written. For administrators. `sent_at` is null until the server has accepted all."""

    selector = mail.messages
    serializer_class = MessageSerializer
    filterset_class = MessageFilters
    listing = MESSAGES
    search_fields = ["subject", "to"]

    @extend_schema(request=None, responses={202: MessageSerializer})
    @action(detail=True, methods=["post"])
    def send(self, request: Request, id: str) -> Response:
        """Queue it for the recipients who do not have it yet."""
        message = self.get_object()
        self.sent(Strict)
        mail.send_again(actor=self.actor, message=message)
        return self.present(message, 202)


class InvitationSerializer(Strict):
    customer = Reference(selectors.customers)
    name = serializers.CharField()
    email = serializers.EmailField(help_text="It becomes the username.")


class ResetSerializer(Strict):
    name = serializers.CharField(max_length=254, help_text="A username or an e-mail address.")


class InvitationsView(Route):
    @extend_schema(request=InvitationSerializer, responses={201: UserSerializer}, tags=["users"])
    def post(self, request: Request) -> Response:
        """Send a customer's contact a link with which they choose their password. For administrators."""
        require(self.actor, ADMINISTRATORS)
        user, _message = invitations.invite(actor=self.actor, **self.sent(InvitationSerializer))
        return Response(UserSerializer(user).data, 201)


class ResetView(Route):
    authentication_classes: Any = []
    permission_classes = [AllowAny]

    @extend_schema(request=ResetSerializer, responses={204: None}, tags=["users"])
    def post(self, request: Request) -> Response:
        """Have a link for a new password sent. It needs no token, and the answer is the same for any name."""
        invitations.request_reset(**self.sent(ResetSerializer))
        return Response(status=204)

    def once(self, act: Any) -> Any:
        """It acts once in ten minutes anyway, and a visitor must not be able to fill the table of replies."""
        return act()


urlpatterns = [
    path("invitations/", InvitationsView.as_view(), name="invitations"),
    path("password-reset/", ResetView.as_view(), name="password-reset"),
]

from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from labsite.api import idempotency
from labsite.api.fields import Record, Strict
from labsite.api.listing import Filters
from labsite.api.views import Collection, EditableCollection
from webhooks import selectors, services
from webhooks.models import Attempt, Delivery, Topic, Webhook


class WebhookSerializer(Record):
    url = serializers.CharField(max_length=500)
    topics = serializers.ListField(child=serializers.ChoiceField(Topic.values), required=False, max_length=len(Topic))

    class Meta:
        model = Webhook
        fields = ["id", "name", "url", "topics", "is_active"]


class WebhookWithSecretSerializer(WebhookSerializer):
    secret = serializers.CharField(read_only=True, help_text="Shown only this once.")

    class Meta(WebhookSerializer.Meta):
        fields = [*WebhookSerializer.Meta.fields, "secret"]


class DeliveryAttemptSerializer(Record):
    class Meta:
        model = Attempt
        fields = ["at", "status", "problem"]


class DeliverySerializer(Record):
    attempts = DeliveryAttemptSerializer(many=True)

    class Meta:
        model = Delivery
        fields = ["id", "webhook", "topic", "message_id", "body", "state", "made_at", "due_at", "attempts"]


class WebhookFilters(Filters):
    class Meta:
        model = Webhook
        fields = ["name", "is_active"]


class DeliveryFilters(Filters):
    class Meta:
        model = Delivery
        fields = ["webhook", "topic", "state"]


class Webhooks(EditableCollection):
    """Addresses that are told of issued, amended and withdrawn certificates. For administrators."""

    selector = selectors.webhooks
    serializer_class = WebhookSerializer
    filterset_class = WebhookFilters
    search_fields = ["name", "url"]

    def save(self, record: Webhook | None, values: dict[str, Any]) -> Webhook:
        return services.save_webhook(actor=self.actor, webhook=record, **values)

    @extend_schema(responses={201: WebhookWithSecretSerializer})
    def create(self, request: Request) -> Response:
        response = super().create(request)
        response.data = WebhookWithSecretSerializer(self.get_queryset().get(pk=response.data["id"])).data
        return response

    def destroy(self, request: Request, id: str) -> Response:
        services.remove_webhook(actor=self.actor, webhook=self.get_object())
        return Response(status=204)

    @extend_schema(request=None, responses=WebhookWithSecretSerializer)
    @action(detail=True, methods=["post"])
    def secret(self, request: Request, id: str) -> Response:
        """Replace the secret. The old one stops at once."""
        hook = self.get_object()
        self.sent(Strict)
        return Response(WebhookWithSecretSerializer(services.renew_secret(actor=self.actor, webhook=hook)).data)

    @extend_schema(request=None, responses={202: DeliverySerializer})
    @action(detail=True, methods=["post"])
    def test(self, request: Request, id: str) -> Response:
        """Send a message of the type `webhook.test`."""
        hook = self.get_object()
        self.sent(Strict)
        return Response(DeliverySerializer(services.send_test(actor=self.actor, webhook=hook)).data, 202)

    def once(self, act: Callable[[], Response]) -> HttpResponse:
        return idempotency.once(self.request, act, secret=self.action != "test")


class Deliveries(Collection):
    """What was sent to the webhooks, and how each attempt ended. For administrators."""

    selector = selectors.deliveries
    serializer_class = DeliverySerializer
    filterset_class = DeliveryFilters
    search_fields = ["subject", "message_id"]

    @extend_schema(request=None, responses={202: DeliverySerializer})
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, id: str) -> Response:
        """Send it again now, with a fresh set of attempts."""
        delivery = self.get_object()
        self.sent(Strict)
        return self.present(services.send_again(actor=self.actor, delivery=delivery), 202)

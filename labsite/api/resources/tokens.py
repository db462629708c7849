from collections.abc import Callable

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts import tokens
from accounts.models import Token
from labsite.api import idempotency
from labsite.api.fields import Record, Strict
from labsite.api.listing import Filters
from labsite.api.views import Collection


class TokenSerializer(Record):
    class Meta:
        model = Token
        fields = ["id", "name", "begins_with", "made_at", "expires_at"]


class NewTokenSerializer(TokenSerializer):
    token = serializers.CharField(read_only=True, help_text="Shown only this once.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "token"]


class TokenWishSerializer(Strict):
    name = serializers.CharField(default="", allow_blank=True, max_length=100, help_text="What it is for.")
    days = serializers.IntegerField(default=tokens.MOST_DAYS, min_value=1, max_value=tokens.MOST_DAYS)


class TokenFilters(Filters):
    class Meta:
        model = Token
        fields = ["name"]


class Tokens(Collection):
    """Your own tokens that have not expired."""

    selector = tokens.tokens
    serializer_class = TokenSerializer
    filterset_class = TokenFilters
    search_fields = ["name", "begins_with"]

    @extend_schema(request=TokenWishSerializer, responses={201: NewTokenSerializer})
    def create(self, request: Request) -> Response:
        """Make another token for yourself."""
        row, secret = tokens.new_token(actor=self.actor, user=self.actor, **self.sent(TokenWishSerializer))
        response = self.created(row)
        response.data["token"] = secret
        return response

    def destroy(self, request: Request, id: str) -> Response:
        """End one token."""
        tokens.revoke_token(actor=self.actor, token=self.get_object())
        return Response(status=204)

    @extend_schema(operation_id="tokens_destroy_all", responses={204: None})
    def destroy_all(self, request: Request) -> Response:
        """End all your tokens, this one too."""
        tokens.revoke_tokens(actor=self.actor)
        return Response(status=204)

    def once(self, act: Callable[[], Response]) -> HttpResponse:
        return idempotency.once(self.request, act, secret=True)

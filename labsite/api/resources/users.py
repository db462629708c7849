from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts import selectors, services
from accounts.models import Role, User
from labsite.api import idempotency
from labsite.api.fields import Record, Reference, Strict
from labsite.api.listing import Filters
from labsite.api.views import EditableCollection, Route


def password_field(**options: Any) -> serializers.CharField:
    return serializers.CharField(write_only=True, trim_whitespace=False, max_length=1000, **options)


class UserSerializer(Record):
    roles = serializers.ListField(child=serializers.ChoiceField(Role.choices), max_length=len(Role))
    customer = Reference(selectors.customers, required=False, allow_null=True, help_text="With the role `customer`.")
    password = password_field()

    class Meta:
        model = User
        fields = ["id", "username", "name", "email", "roles", "customer", "is_active", "password"]


class PasswordChangeSerializer(Strict):
    current = password_field()
    password = password_field()


class TokenSerializer(Strict):
    token = serializers.CharField(read_only=True, help_text="Shown only this once.")


class UserFilters(Filters):
    class Meta:
        model = User
        fields = ["username", "customer", "is_active"]


class Users(EditableCollection):
    """Administrators see and change everyone. Others see only themselves."""

    selector = selectors.users
    serializer_class = UserSerializer
    filterset_class = UserFilters
    search_fields = ["username", "name", "email"]

    def save(self, record: User | None, values: dict[str, Any]) -> User:
        return services.save_user(actor=self.actor, user=record, **values)

    @action(detail=False)
    def me(self, request: Request) -> Response:
        """The user whom the token belongs to."""
        return self.present(self.actor)

    @extend_schema(request=PasswordChangeSerializer, responses={204: None})
    @action(detail=False, methods=["post"], url_path="me/password")
    def password(self, request: Request) -> Response:
        """Change your own password."""
        services.change_password(actor=self.actor, **self.sent(PasswordChangeSerializer))
        return Response(status=204)


class TokensView(Route):
    @extend_schema(request=None, responses={201: TokenSerializer}, tags=["users"])
    def post(self, request: Request) -> Response:
        """Make another token for yourself."""
        self.sent(Strict)
        return Response({"token": services.issue_token(actor=self.actor, user=self.actor)}, 201)

    @extend_schema(responses={204: None}, tags=["users"])
    def delete(self, request: Request) -> Response:
        """End all your tokens, this one too."""
        services.revoke_tokens(actor=self.actor)
        return Response(status=204)

    def once(self, act: Callable[[], Response]) -> HttpResponse:
        return idempotency.once(self.request, act, secret=True)

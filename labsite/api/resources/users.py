from collections.abc import Callable
from functools import cached_property
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts import lockout, selectors, services, tokens, totp
from accounts.models import Role, User
from labsite.api.fields import Record, Reference, Strict
from labsite.api.listing import NameFilters
from labsite.api.named import NamedCollection, NoWarnings
from labsite.pages.users import USERS


def password_field(**options: Any) -> serializers.CharField:
    return serializers.CharField(write_only=True, trim_whitespace=False, max_length=1000, **options)


class UserSerializer(Record):
    roles = serializers.ListField(child=serializers.ChoiceField(Role.choices), max_length=len(Role))
    customer = Reference(selectors.customers, required=False, allow_null=True, help_text="With the role `customer`.")
    password = password_field()
    two_step = serializers.SerializerMethodField()
    locked_out = serializers.SerializerMethodField()
    warnings = NoWarnings()

    class Meta:
        model = User
        fields = [
            *("id", "username", "name", "email", "roles", "customer", "is_active", "password"),
            *("two_step", "locked_out", "last_login", "warnings"),
        ]
        read_only_fields = ["last_login"]

    def get_two_step(self, user: User) -> bool:
        return bool(user.totp_key)

    def get_locked_out(self, user: User) -> bool:
        return user.username in self._locked

    @cached_property
    def _locked(self) -> lockout.Locked:
        return lockout.Locked()


class PasswordChangeSerializer(Strict):
    current = password_field()
    password = password_field()


class TwoStepOfferSerializer(Strict):
    key = serializers.CharField(help_text="In base 32.")
    otpauth = serializers.CharField(help_text="The same as an otpauth: address, for a QR code.")


class TwoStepOffSerializer(Strict):
    password = password_field()


class TwoStepOnSerializer(TwoStepOffSerializer):
    key = serializers.RegexField("^[A-Z2-7]{32}$")
    code = serializers.CharField(max_length=20)


class UserFilters(NameFilters):
    class Meta:
        model = User
        fields = ["username", "customer", "is_active"]


class Users(NamedCollection):
    """Administrators see and change everyone. Others see only themselves."""

    selector = selectors.users
    serializer_class = UserSerializer
    filterset_class = UserFilters
    listing = USERS
    search_fields = list(USERS.searched)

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

    @extend_schema(responses=TwoStepOfferSerializer)
    @action(detail=False, url_path="me/two-step")
    def two_step(self, request: Request) -> Response:
        """A fresh key for an authenticator app. Nothing is kept until it is sent back with a code."""
        key = totp.new_key()
        return Response({"key": key, "otpauth": totp.app_link(key, self.actor, selectors.the_lab())})

    @extend_schema(request=TwoStepOnSerializer, responses={204: None})
    @two_step.mapping.post
    def switch_on(self, request: Request) -> Response:
        """Switch on two-step sign-in for yourself. Tokens need no second step."""
        totp.switch_on(actor=self.actor, **self.sent(TwoStepOnSerializer))
        return Response(status=204)

    @extend_schema(request=TwoStepOffSerializer, responses={204: None})
    @action(detail=False, methods=["post"], url_path="me/two-step/off")
    def switch_off(self, request: Request) -> Response:
        """Forget your authenticator app."""
        totp.switch_off(actor=self.actor, **self.sent(TwoStepOffSerializer))
        return Response(status=204)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def unlock(self, request: Request, id: str) -> Response:
        """End a lock-out. For administrators."""
        return self._act(services.unlock_user)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="reset-two-step")
    def reset_two_step(self, request: Request, id: str) -> Response:
        """Forget their authenticator app, and sign them out. For administrators."""
        return self._act(totp.reset)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="revoke-tokens")
    def revoke_tokens(self, request: Request, id: str) -> Response:
        """End all their tokens."""
        return self._act(tokens.revoke_tokens)

    def _act(self, service: Callable[..., None]) -> Response:
        user = self.get_object()
        self.sent(Strict)
        service(actor=self.actor, user=user)
        return self.present(user)

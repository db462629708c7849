"""What the public pages do, for a program without a token. Each needs the secret part of a link instead."""

from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpResponse
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.invitations import choose_password
from certificates import selectors, standing
from certificates.models import Certificate
from certificates.signers import signer_of
from labsite.api.fields import Id, Strict
from labsite.api.resources.users import password_field
from labsite.api.views import Route

_TOKEN = OpenApiParameter("token", str, OpenApiParameter.PATH, description="The last part of its `verify_url`.")


class PublicStandingSerializer(Strict):
    number = serializers.CharField()
    kind = serializers.ChoiceField(Certificate.Kind.values)
    status = serializers.ChoiceField(Certificate.Status.values)
    verdict = serializers.CharField(
        allow_null=True, help_text="The instrument's. Empty where none is stated, and null unless `status` is issued."
    )
    headline = serializers.CharField(help_text="The word that the public page leads with, such as Rejected.")
    valid_until = serializers.CharField(allow_null=True, help_text="The last day of a verification.")
    issuer = serializers.CharField()
    issued_on = serializers.CharField()
    retracted_at = serializers.DateTimeField(allow_null=True)
    replaced_by = serializers.CharField(allow_null=True, help_text="The number of its amendment.")
    replacement_in_force = serializers.CharField(
        allow_null=True, help_text="The number of the last in its line of amendments, unless that was withdrawn."
    )
    pdf_sha256 = serializers.CharField(allow_null=True, help_text="Of the original. Null until it is made.")
    dcc_sha256 = serializers.CharField(allow_null=True)
    signer = serializers.CharField(help_text="The certificate of the lab's key, as PEM.")


class ChosenPasswordSerializer(Strict):
    user = Id(source="user_id", help_text="The number in the link.")
    token = serializers.CharField(max_length=100, help_text="The last part of the link.")
    password = password_field()


class _Public(Route):
    authentication_classes: Any = []
    permission_classes = [AllowAny]

    def once(self, act: Callable[[], Response]) -> HttpResponse:
        """A link works once anyway, and a visitor must not be able to fill the table of replies."""
        return act()


class StandingView(_Public):
    @extend_schema(
        operation_id="verify", parameters=[_TOKEN], responses=PublicStandingSerializer, tags=["certificates"]
    )
    def get(self, request: Request, token: str) -> Response:
        """The verdict of the certificate with this QR code, and whether it is in force. No customer and no figures."""
        if not (certificate := selectors.certificate_with_token(token)):
            raise Http404
        snapshot, successor = certificate.snapshot, certificate.seen_successor
        replacement = standing.replacement_in_force(None, certificate)
        shown = {
            **{name: getattr(certificate, name) for name in ("number", "kind", "retracted_at")},
            "status": certificate.seen_status,
            "verdict": standing.public_verdict(certificate),
            "headline": standing.headline(certificate).word,
            "valid_until": standing.valid_until(certificate),
            "replacement_in_force": replacement and replacement.number,
            **{f"{file}_sha256": digest for file, digest in selectors.hashes(certificate).items()},
            "issuer": snapshot["lab"]["name"],
            "issued_on": snapshot["issued_on"],
            "replaced_by": successor and successor.number,
            "signer": signer_of(certificate)["certificate"],
        }
        return Response(PublicStandingSerializer(shown).data)


class ChoosePasswordView(_Public):
    @extend_schema(request=ChosenPasswordSerializer, responses={204: None}, tags=["users"])
    def post(self, request: Request) -> Response:
        """Choose a password with the link from an invitation or a reset."""
        choose_password(**self.sent(ChosenPasswordSerializer))
        return Response(status=204)


urlpatterns = [
    path("verify/<slug:token>/", StandingView.as_view(), name="verify"),
    path("password-reset/choose/", ChoosePasswordView.as_view(), name="password-choose"),
]

"""How certificates are numbered, set and signed. Staff may read it, and administrators change it."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.urls import path, re_path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import ADMINISTRATORS, STAFF, require
from accounts.selectors import the_lab
from certificates import preferences
from certificates.models import CertificateSettings
from certificates.numbering import coming_number
from labsite.api.fields import Record, Strict, Upload
from labsite.api.problems import renamed
from labsite.api.resources.users import password_field
from labsite.api.views import Route

View = TypeVar("View", bound=Callable[..., Any])

_TAGS = ["certificates"]


class CertificateSettingsSerializer(Record):
    decimal_mark = serializers.CharField(required=False, help_text="A point or a comma.")
    paper = serializers.CharField(required=False, help_text="A4 or Letter.")
    next_number = serializers.SerializerMethodField()
    pictures = serializers.SerializerMethodField(help_text="The SHA-256 of each, or null.")
    fonts = serializers.ListField(child=serializers.DictField(), read_only=True)
    signer = serializers.SerializerMethodField(help_text="The public side of the key that signs.")

    class Meta:
        model = CertificateSettings
        fields = [
            *("number_pattern", "next_number", "decimal_mark", "paper", "country", "embeds_record"),
            *("pictures", "fonts", "signer"),
        ]

    def get_next_number(self, chosen: CertificateSettings) -> str:
        return coming_number(the_lab(), chosen.number_pattern)

    def get_pictures(self, chosen: CertificateSettings) -> dict[str, Any]:
        look = preferences.look()
        return {name: look[name] for name in chosen.IMAGES}

    def get_signer(self, chosen: CertificateSettings) -> dict[str, Any]:
        return preferences.signing_key().facts()


class KeyFileSerializer(Upload):
    password = password_field(default="", allow_blank=True)


def _changing(request: Any, *parameters: OpenApiParameter) -> Callable[[View], View]:
    return extend_schema(
        request=request, responses={200: CertificateSettingsSerializer}, tags=_TAGS, parameters=list(parameters)
    )


def _shown(chosen: CertificateSettings) -> Response:
    return Response(CertificateSettingsSerializer(chosen).data)


class SettingsView(Route):
    serializer_class = CertificateSettingsSerializer

    @extend_schema(tags=_TAGS)
    def get(self, request: Request) -> Response:
        """Numbers, paper, decimal mark, pictures, fonts and the signing key."""
        require(self.actor, STAFF)
        return _shown(preferences.the_settings())

    @extend_schema(tags=_TAGS)
    def patch(self, request: Request) -> Response:
        """Certificates that were issued before stay as they are."""
        values = self.sent(CertificateSettingsSerializer, preferences.the_settings())
        return _shown(preferences.save_settings(actor=self.actor, **values))


class FileRoute(Route):
    parser_classes = [MultiPartParser]

    def upload(self, form: type[Upload] = Upload) -> dict[str, Any]:
        require(self.actor, ADMINISTRATORS)
        sent = self.sent(form)
        return {"content": sent.pop("file").read(), **sent}


class PictureView(FileRoute):
    picture = ""

    @_changing(Upload)
    def put(self, request: Request) -> Response:
        """A PNG or JPEG picture."""
        with renamed({self.picture: "file"}):
            return _shown(preferences.save_settings(actor=self.actor, **{self.picture: self.upload()["content"]}))

    @_changing(None)
    def delete(self, request: Request) -> Response:
        """Print no such picture."""
        return _shown(preferences.save_settings(actor=self.actor, **{self.picture: None}))


class FontsView(FileRoute):
    @_changing(Upload)
    def post(self, request: Request) -> Response:
        """A TrueType or OpenType font, for the characters that Etalon's own fonts lack."""
        return _shown(preferences.add_font(actor=self.actor, **self.upload()))


class FontView(Route):
    @_changing(None, OpenApiParameter("sha256", str, OpenApiParameter.PATH))
    def delete(self, request: Request, sha256: str) -> Response:
        """Stop using a font."""
        return _shown(preferences.remove_font(actor=self.actor, sha256=sha256))


class KeyView(FileRoute):
    @_changing(KeyFileSerializer)
    def put(self, request: Request) -> Response:
        """Sign from now on with the RSA key in a PKCS#12 file."""
        return _shown(preferences.import_key(actor=self.actor, **self.upload(KeyFileSerializer)))


class NewKeyView(Route):
    @_changing(None)
    def post(self, request: Request) -> Response:
        """Sign from now on with a new self-signed key."""
        self.sent(Strict)
        return _shown(preferences.generate_key(actor=self.actor))


urlpatterns = [
    path("certificate-settings/", SettingsView.as_view(), name="certificate-settings"),
    *(
        path(f"certificate-settings/{name.replace('_', '-')}/", PictureView.as_view(picture=name))
        for name in CertificateSettings.IMAGES
    ),
    path("certificate-settings/fonts/", FontsView.as_view()),
    re_path("^certificate-settings/fonts/(?P<sha256>[0-9a-f]+)/$", FontView.as_view()),
    path("certificate-settings/key/", KeyView.as_view()),
    path("certificate-settings/key/generate/", NewKeyView.as_view()),
]

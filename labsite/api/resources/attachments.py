from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import STAFF, require
from attachments import selectors, services
from attachments.models import Attachment
from calibration.selectors.sessions import sessions
from instruments.selectors import instruments
from labsite.api.bodies import DigitsParser
from labsite.api.fields import Record, Reference, Strict, Upload
from labsite.api.listing import Filters
from labsite.api.problems import Problem
from labsite.api.views import Collection, download


class AttachmentSerializer(Record):
    for_customer = serializers.BooleanField(read_only=True)
    file_url = serializers.SerializerMethodField()

    class Meta:
        model = Attachment
        fields = ["id", "instrument", "session", "name", "size", "caption", "for_customer", "added_at", "file_url"]
        read_only_fields = fields

    def get_file_url(self, attachment: Attachment) -> str:
        return self.link("attachments-file", attachment.pk)


class AttachmentChangeSerializer(Strict):
    caption = serializers.CharField(required=False, allow_blank=True)
    for_customer = serializers.BooleanField(required=False, help_text="Whether the instrument's owner may download it.")


class NewAttachmentSerializer(Upload, AttachmentChangeSerializer):
    instrument = Reference(instruments, required=False, help_text="Give this or `session`.")
    session = Reference(sessions, required=False)


class AttachmentFilters(Filters):
    class Meta:
        model = Attachment
        fields = ["instrument", "session"]


class Attachments(Collection):
    """Photos and scans on instruments and sessions. A customer sees only those marked for them."""

    selector = selectors.attachments
    serializer_class = AttachmentSerializer
    filterset_class = AttachmentFilters
    search_fields = ["name", "caption"]
    parser_classes = [DigitsParser, MultiPartParser]

    @extend_schema(request={"multipart/form-data": NewAttachmentSerializer})
    def create(self, request: Request) -> Response:
        """Attach a file of at most 20 MB."""
        require(self.actor, STAFF)
        values = self.sent(NewAttachmentSerializer)
        records = [values.pop(name) for name in ("instrument", "session") if name in values]
        if len(records) != 1:
            raise Problem(422, _("Give either an instrument or a session."), "instrument")
        file = values.pop("file")
        return self.created(
            services.attach(actor=self.actor, to=records[0], name=file.name, content=file.read(), **values)
        )

    @extend_schema(request={"application/json": AttachmentChangeSerializer})
    def partial_update(self, request: Request, id: str) -> Response:
        attachment = self.get_object()
        values = self.sent(AttachmentChangeSerializer, attachment)
        return self.present(services.change_attachment(actor=self.actor, attachment=attachment, **values))

    def destroy(self, request: Request, id: str) -> Response:
        """It is no longer listed or served. The file stays in the database, and the trail names it."""
        services.remove_attachment(actor=self.actor, attachment=self.get_object())
        return Response(status=204)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, id: str) -> HttpResponse:
        document = services.download(actor=self.actor, attachment=self.get_object())
        return download(document.name, document.media_type, document.content)

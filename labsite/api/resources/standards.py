from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from django_filters import DateFilter
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from instruments import selectors, services
from instruments.models import Standard, StandardCertificate
from labsite.api.fields import DecimalText, Record, Reference, Strict, Upload, reason_field
from labsite.api.listing import Filters
from labsite.api.problems import Problem
from labsite.api.views import EditableCollection, download

_IDENTITY = ("maker", "model", "serial_number")


class StandardSerializer(Record):
    instrument = Reference(
        selectors.instruments,
        required=False,
        help_text="One of the lab's own. Or give `maker`, `model` and `serial_number`, and it is registered.",
    )
    maker = serializers.CharField(source="instrument.type.maker", read_only=True)
    model = serializers.CharField(source="instrument.type.model", read_only=True)
    serial_number = serializers.CharField(source="instrument.serial_number", read_only=True)
    certificates: Any = serializers.PrimaryKeyRelatedField(many=True, read_only=True)

    class Meta:
        model = Standard
        fields = ["id", "name", "instrument", *_IDENTITY, "drift", "certificates"]


class NewStandardSerializer(StandardSerializer):
    maker = serializers.CharField(required=False)
    model = serializers.CharField(required=False)
    serial_number = serializers.CharField(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if faults := [name for name in _IDENTITY if (name in attrs) == ("instrument" in attrs)]:
            advice = _("Give either an instrument, or maker, model and serial_number.")
            raise serializers.ValidationError(dict.fromkeys(faults, advice))
        return attrs


class StandardFilters(Filters):
    class Meta:
        model = Standard
        fields = ["name", "instrument"]


class Standards(EditableCollection):
    """The lab's own instruments that others are compared with."""

    selector = selectors.standards
    serializer_class = StandardSerializer
    filterset_class = StandardFilters
    search_fields = ["name", "instrument__serial_number", "instrument__type__maker", "instrument__type__model"]

    @extend_schema(request=NewStandardSerializer)
    def create(self, request: Request) -> Response:
        return self.add(NewStandardSerializer)

    def save(self, record: Standard | None, values: dict[str, Any]) -> Standard:
        return services.save_standard(actor=self.actor, standard=record, **values)


class CertifiedValueSerializer(Strict):
    label: Any = serializers.CharField(required=False, allow_blank=True, help_text="Such as “1 kHz”.")
    nominal = DecimalText(help_text="The nominal value, the setting or the indication.")
    value = DecimalText(help_text="The true value there.")
    U = DecimalText()
    k = DecimalText()
    unit = serializers.CharField()


class StandardCertificateSerializer(Record):
    standard = Reference(selectors.standards)
    values = CertifiedValueSerializer(many=True, required=False)
    document_url = serializers.SerializerMethodField()
    reason = reason_field(write_only=True, required=False)
    release = serializers.BooleanField(write_only=True, required=False)

    class Meta:
        model = StandardCertificate
        exclude = ["document"]

    def get_document_url(self, certificate: StandardCertificate) -> str | None:
        return self.link("standard-certificates-document", certificate.pk) if certificate.document_id else None


class StandardCertificateFilters(Filters):
    valid_on = DateFilter(method="_valid_on")

    class Meta:
        model = StandardCertificate
        fields = ["standard", "number"]

    def _valid_on(self, certificates: Any, _name: str, day: object) -> Any:
        return certificates.filter(calibrated_on__lte=day, valid_until__gte=day)


class StandardCertificates(EditableCollection):
    """What a standard's calibration or verification states."""

    selector = selectors.standard_certificates
    serializer_class = StandardCertificateSerializer
    filterset_class = StandardCertificateFilters
    search_fields = ["number", "issuer", "standard__name"]

    def save(self, record: StandardCertificate | None, values: dict[str, Any]) -> StandardCertificate:
        return services.save_standard_certificate(actor=self.actor, certificate=record, **values)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(detail=True, parser_classes=[MultiPartParser])
    def document(self, request: Request, id: str) -> HttpResponse:
        """The issuer's document."""
        document = self.get_object().document
        if document is None:
            raise Problem(404, _("This certificate has no document yet. POST one here as `file`."))
        return download(document.name, document.media_type, document.content)

    @extend_schema(request=Upload)
    @document.mapping.post
    def attach_document(self, request: Request, id: str) -> Response:
        """Attach the issuer's document, of at most 20 MB. An earlier one stays in the database."""
        certificate = self.get_object()
        file = self.sent(Upload)["file"]
        return self.present(self.save(certificate, {"file": (file.name, file.read())}))

from dataclasses import asdict
from datetime import date
from typing import Any

from django.db.models import Q
from django.http import HttpResponse
from django.utils.translation import gettext as _
from django_filters import DateFilter
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import STAFF, require
from audit.services import record_download
from calibration.models import MappingProfile
from calibration.profiles import attempt_certificate
from instruments import outlook, selectors, services
from instruments.curves import MAX_COEFFICIENTS, MAX_CURVES, MAX_FLOORS
from instruments.importing import refusal_of
from instruments.models import StandardCertificate
from instruments.releasing import objections
from instruments.values import MAX_ROWS
from labsite.api.bare_numbers import LimitWarnings
from labsite.api.fields import DecimalText, Record, Reference, References, Strict, Upload, reason_field
from labsite.api.listing import Filters
from labsite.api.mapping import Mapped, TableUpload, how_it_was_read, refused, save_if_asked
from labsite.api.problems import Problem
from labsite.api.sizes import list_of
from labsite.api.versions import if_match, seen_version
from labsite.api.views import EditableCollection, Versioned, download
from labsite.api.warnings import WarningSerializer

MAX_PARENTS = 1000


def _numbers() -> serializers.ListField:
    return serializers.ListField(child=DecimalText(), max_length=MAX_COEFFICIENTS)


class CertifiedValueSerializer(Strict):
    """Give one of `value`, `correction`, `deviation` and `deviation_from_nominal`. The answer has the true value."""

    label: Any = serializers.CharField(required=False, allow_blank=True, help_text="Such as “1 kHz”.")
    range = serializers.CharField(required=False, help_text="Values are interpolated only within one range.")
    nominal = DecimalText(help_text="The nominal value, the setting or the indication.")
    value = DecimalText(required=False, help_text="The true value there.")
    correction = DecimalText(required=False, write_only=True, help_text="True value minus `nominal`.")
    deviation = DecimalText(required=False, write_only=True, help_text="Of an instrument: `nominal` minus true value.")
    deviation_from_nominal = DecimalText(
        required=False, write_only=True, help_text="Of a material measure: true value minus `nominal`."
    )
    U = DecimalText()
    k = DecimalText()
    dof = serializers.CharField(required=False, help_text="Degrees of freedom, or `inf`. Else they follow from k.")
    unit = serializers.CharField()
    figure_unit = serializers.CharField(
        required=False, write_only=True, help_text="Of U and of a correction or deviation, if it is not `unit`."
    )


class CertifiedCurveSerializer(Strict):
    """The correction Σ coefficients[i]·(x − centre)^i at the indication x, all in `unit`."""

    unit = serializers.CharField()
    low = DecimalText()
    high = DecimalText()
    centre = DecimalText(required=False)
    coefficients = _numbers()
    covariance = serializers.ListField(child=_numbers(), max_length=MAX_COEFFICIENTS)
    k = DecimalText(required=False, help_text="2 unless given.")
    gives = serializers.CharField(required=False, write_only=True, help_text="`correction` (default) or `deviation`.")
    label: Any = serializers.CharField(required=False, allow_blank=True)
    range = serializers.CharField(required=False, allow_blank=True)
    least_U = serializers.ListField(
        child=_numbers(), max_length=MAX_FLOORS, required=False, help_text="Pairs of x and a floor for U."
    )


class OutlookSerializer(Strict):
    consequences = serializers.ListField(child=serializers.CharField(), help_text="What it does to incidents.")
    warnings = WarningSerializer(many=True)


class StandardCertificateSerializer(Record):
    standard = Reference(selectors.standards)
    values = list_of(CertifiedValueSerializer, MAX_ROWS, required=False)
    as_found = list_of(
        CertifiedValueSerializer, MAX_ROWS, required=False, help_text="Before an adjustment, if one was made."
    )
    curves = list_of(CertifiedCurveSerializer, MAX_CURVES, required=False)
    rests_on = References(selectors.standard_certificates, max_length=MAX_PARENTS, required=False)
    document_url = serializers.SerializerMethodField()
    release = serializers.BooleanField(
        write_only=True, required=False, help_text="A QA manager's way to release it at once. Else it is a draft."
    )
    reason = reason_field(write_only=True, required=False, help_text="Needed to change one that is released.")
    warnings = WarningSerializer(many=True, read_only=True, default=list, help_text="In the answer to a change.")

    class Meta:
        model = StandardCertificate
        exclude = ["document", "is_recomputed"]

    def get_document_url(self, certificate: StandardCertificate) -> str | None:
        return self.link("standard-certificates-document", certificate.pk) if certificate.document_id else None


class StandardWithdrawalSerializer(Strict):
    reason = reason_field()


class CertificateSourceSerializer(TableUpload):
    sheet = serializers.CharField(required=False, max_length=200, help_text="The one sheet of a workbook to read.")
    decimal_mark = serializers.ChoiceField([".", ","], required=False, help_text="Where a table leaves it open.")


class OfferSerializer(Strict):
    title = serializers.CharField()
    item = serializers.CharField()
    form = serializers.CharField(help_text="Empty where the file does not say.")
    meaning = serializers.CharField(help_text="What each row's `value` is: `value`, `correction`, or empty if unknown.")
    values = serializers.ListField(child=serializers.DictField(child=serializers.CharField()))
    as_found = serializers.ListField(child=serializers.DictField(child=serializers.CharField()))
    notes = serializers.ListField(child=serializers.CharField())


class ProposalSerializer(Mapped):
    number = serializers.CharField()
    issuer = serializers.CharField()
    issuer_kind = serializers.CharField()
    accreditation = serializers.CharField()
    calibrated_on = serializers.DateField(allow_null=True)
    valid_until = serializers.DateField(allow_null=True)
    out_of_tolerance = serializers.BooleanField()
    items = serializers.ListField(child=serializers.CharField())
    offers = OfferSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())


class StandardCertificateFilters(Filters):
    valid_on = DateFilter(method="_valid_on")

    class Meta:
        model = StandardCertificate
        fields = ["standard", "number", "state"]

    def _valid_on(self, certificates: Any, _name: str, day: date) -> Any:
        usual = Q(applies_from=None, calibrated_on__lte=day, valid_until__gte=day)
        return certificates.filter(usual | Q(applies_from__lte=day, calibrated_on__gt=day))


class StandardCertificates(Versioned, EditableCollection):
    """What a standard's calibration or verification states."""

    selector = selectors.standard_certificates
    serializer_class = StandardCertificateSerializer
    filterset_class = StandardCertificateFilters
    search_fields = ["number", "issuer", "standard__name"]

    def save(self, record: StandardCertificate | None, values: dict[str, Any]) -> StandardCertificate:
        for name in values.keys() & {"values", "as_found", "curves"}:
            values[name] = [dict(row) for row in values[name]]
        guards: dict[str, Any] = {"version": seen_version(self.request) if record else None, "despite_objections": True}
        return services.save_standard_certificate(actor=self.actor, certificate=record, **guards, **values)

    def present(self, record: StandardCertificate, status: int = 200) -> Response:
        response = super().present(record, status)
        if self.request.method not in SAFE_METHODS and record.state in (record.State.DRAFT, record.State.RELEASED):
            objected = [asdict(each) for each in objections(record)]
            response.data["warnings"] = objected + LimitWarnings().to_representation(record)
        return response

    @extend_schema(responses=OutlookSerializer)
    @action(detail=True)
    def outlook(self, request: Request, id: str) -> Response:
        """What releasing a draft, or withdrawing one that is released, would do. Nothing is stored."""
        certificate = self.get_object()
        consequences = outlook.of_release(certificate) + outlook.of_withdrawal(certificate)
        found = objections(certificate) if certificate.state == certificate.State.DRAFT else []
        return Response({"consequences": consequences, "warnings": [asdict(each) for each in found]})

    @extend_schema(request=None, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def release(self, request: Request, id: str) -> Response:
        """For a QA manager. If the standard was out of tolerance or has moved too far, this opens an incident."""
        released = services.release_standard_certificate(
            actor=self.actor, certificate=self.get_object(), version=seen_version(request), despite_objections=True
        )
        return self.present(released)

    @extend_schema(request=StandardWithdrawalSerializer, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, id: str) -> Response:
        """Withdrawing one that was released quarantines the standard and opens an incident."""
        certificate, sent = self.get_object(), self.sent(StandardWithdrawalSerializer)
        sent["version"] = seen_version(request)
        return self.present(services.withdraw_standard_certificate(actor=self.actor, certificate=certificate, **sent))

    @extend_schema(request=CertificateSourceSerializer, responses=ProposalSerializer)
    @action(detail=False, methods=["post"], parser_classes=[MultiPartParser])
    def read(self, request: Request) -> Response:
        """What a digital calibration certificate or a spreadsheet states. Nothing is stored but `save_profile`."""
        require(self.actor, STAFF)
        sent = self.sent(CertificateSourceSerializer)
        content = sent["file"].read(services.MAX_DOCUMENT_BYTES + 1)
        answers = {name: sent.get(name, "") for name in ("decimal_mark", "sheet", "roles", "profile")}
        attempt = attempt_certificate(content, sent["file"].name, answers)
        if not attempt.result or not attempt.result.offers:
            raise refused(refusal_of(attempt.fault), attempt, attempt.fault)
        told = how_it_was_read(attempt, attempt.fault)
        told |= save_if_asked(self.actor, MappingProfile.Kind.CERTIFICATE, attempt, sent)
        return Response(ProposalSerializer(vars(attempt.result) | told).data)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(detail=True, parser_classes=[MultiPartParser])
    def document(self, request: Request, id: str) -> HttpResponse:
        """The issuer's document."""
        certificate = self.get_object()
        if (document := certificate.document) is None:
            raise Problem(404, _("This certificate has no document yet. POST one here as `file`."))
        record_download(actor=self.actor, about=certificate, document=document)
        return download(document.name, document.media_type, document.content)

    @extend_schema(request=Upload)
    @document.mapping.post
    def attach_document(self, request: Request, id: str) -> Response:
        """Attach the issuer's document, of at most 20 MB. An earlier one stays in the database."""
        certificate = self.get_object()
        file = self.sent(Upload)["file"]
        return self.present(self.save(certificate, {"file": (file.name, file.read())}))

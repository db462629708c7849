from io import BytesIO
from typing import Any

from django.db.models import Q
from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, MANAGERS, REVIEWERS, STAFF
from accounts.errors import Conflict
from accounts.selectors import customers
from calibration.selectors.sessions import live_sections, sessions
from certificates import exports, own_standards, selectors, services
from certificates.amendments import open_amendment
from certificates.document import document
from certificates.files import file_name
from certificates.models import Certificate
from certificates.record import readable
from certificates.standing import replacement_in_force
from instruments.selectors import instruments
from jobs.selectors import latest_job
from labsite.pages.certificates import correction
from labsite.pages.forms import done, errors_as_messages, seen_version, with_version
from labsite.pages.guards import Request, allowed
from labsite.pages.list_filters import Between, Of, OneOf
from labsite.pages.listing import Listing, show_list
from labsite.pages.sessions.lists import VERDICT_WORDS
from labsite.search.everywhere import INSTRUMENT_FIELDS
from sheets.export import CSV_TYPE


def _asset_tag(certificate: Certificate) -> str:
    """Once the instrument has changed hands, its present tag is another customer's."""
    instrument, customer = certificate.instrument.present, certificate.customer
    if instrument.owner_id == (customer and customer.present_id):
        return instrument.asset_tag
    return str(certificate.session.header["item"]["asset_tag"])


CERTIFICATES = Listing(
    "certificates",
    searched=[
        "number",
        "customer__name",
        *(f"instrument__{field}" for field in INSTRUMENT_FIELDS if field != "owner__name"),
    ],
    filters=[
        OneOf(
            "status",
            gettext_lazy("Status"),
            gettext_lazy("Any status"),
            Certificate.Status.choices,
            {name: Q(seen_status=name) for name in Certificate.Status.values},
        ),
        OneOf(
            "verdict",
            gettext_lazy("Verdict"),
            gettext_lazy("Any verdict"),
            list(VERDICT_WORDS.items()),
            {name: Q(session__verdict=name) for name in VERDICT_WORDS},
        ),
        Between("issued_at", gettext_lazy("Issued"), moments=True),
        Of("customer", "customer", customers),
        Of("instrument", "instrument", instruments),
    ],
    sorts={
        "number": ("number",),
        "instrument": ("instrument__serial_number",),
        "customer": ("customer__name",),
        "issued": ("issued_at",),
    },
    order="-issued",
    exported={
        gettext_lazy("Number"): "number",
        gettext_lazy("Kind"): "get_kind_display",
        gettext_lazy("Status"): "seen_status_display",
        gettext_lazy("Maker"): "instrument.type.maker",
        gettext_lazy("Model"): "instrument.type.model",
        gettext_lazy("Serial number"): "instrument.serial_number",
        gettext_lazy("Asset tag"): _asset_tag,
        gettext_lazy("Customer"): "customer",
        gettext_lazy("Calibrated"): "session.performed_on",
        gettext_lazy("Issued"): "issued_at",
        gettext_lazy("Verdict"): lambda certificate: VERDICT_WORDS.get(certificate.session.verdict),
    },
)


@allowed(EVERYONE)
def index(request: Request) -> HttpResponseBase:
    found = selectors.certificates(request.user).defer("session__header", "session__recomputed")
    return show_list(request, CERTIFICATES, found, "certificates/list.html", {"title": _("Certificates")})


@allowed(EVERYONE)
def detail(request: Request, pk: int) -> HttpResponse:
    context = _rendering(request, pk)
    record, visible = context["record"], selectors.certificates(request.user)
    try:
        shown = document(readable(record.snapshot))
    except Conflict as newer:
        return render(request, "certificates/unreadable.html", context | {"why": newer}, status=409)
    context |= correction.context_for(request, record) | {
        "shown": shown,
        "verified_ranges": list(own_standards.verified_ranges(record.snapshot)),
        "replacement": replacement_in_force(request.user, record),
        "predecessor": visible.filter(replaced_by=record).first(),
    }
    if request.user.has(*STAFF):
        worked = live_sections(record.session).defer("basis", "result", "fit", "simulation")
        context |= {"being_amended": open_amendment(record), "behind": zip(shown["sections"], worked, strict=False)}
    return render(request, "certificates/certificate.html", context)


@allowed(EVERYONE)
def progress(request: Request, pk: int) -> HttpResponse:
    return render(request, "certificates/_download.html", _rendering(request, pk))


@allowed(EVERYONE)
def pdf(request: Request, pk: int) -> HttpResponseBase:
    with errors_as_messages(request):
        file = services.download_pdf(actor=request.user, certificate=_certificate(request, pk))
        return FileResponse(BytesIO(file.content), as_attachment=True, filename=file.name)
    return redirect("certificate", pk)


@allowed(EVERYONE)
def dcc(request: Request, pk: int) -> HttpResponseBase:
    with errors_as_messages(request):
        file = services.download_dcc(actor=request.user, certificate=_certificate(request, pk))
        return FileResponse(BytesIO(file.content), as_attachment=True, filename=file.name)
    return redirect("certificate", pk)


@allowed(EVERYONE)
def csv(request: Request, pk: int) -> HttpResponseBase:
    certificate = _certificate(request, pk)
    with errors_as_messages(request):
        content, name = BytesIO(exports.results_csv(certificate)), file_name(certificate.number, "csv")
        return FileResponse(content, as_attachment=True, filename=name, content_type=CSV_TYPE)
    return redirect("certificate", pk)


@allowed(STAFF)
def draft(request: Request, pk: int) -> HttpResponseBase:
    session = get_object_or_404(sessions(request.user), pk=pk)
    with errors_as_messages(request):
        content = services.preview_pdf(actor=request.user, session=session)
        return FileResponse(BytesIO(content), filename=f"draft-{session.number}.pdf")
    return redirect("session", pk)


@require_POST
@allowed(REVIEWERS)
def retry(request: Request, pk: int) -> HttpResponse:
    services.render_again(actor=request.user, certificate=_certificate(request, pk))
    return redirect("certificate", pk)


@require_POST
@allowed(MANAGERS)
def as_standard(request: Request, pk: int) -> HttpResponse:
    with errors_as_messages(request):
        certificate, name = _certificate(request, pk), request.POST.get("range_name", "")
        standard = own_standards.use_as_standard(
            actor=request.user, certificate=certificate, range_name=name, version=seen_version(request)
        ).standard
        return done(request, _("%s can now be chosen as a standard.") % standard, "standard", standard.pk)
    return redirect("certificate", pk)


def _certificate(request: Request, pk: int) -> Certificate:
    return get_object_or_404(selectors.certificates(request.user), pk=pk)


def _rendering(request: Request, pk: int) -> dict[str, Any]:
    certificate, version = with_version(selectors.certificates(request.user), pk)
    job = None if certificate.pdf_id else latest_job(services.RENDER_TASK, pk)
    return {"title": certificate, "record": certificate, "version": version, "job": job}

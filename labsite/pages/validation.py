"""The validation of this installation. It is run afresh for each request."""

from io import BytesIO

from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import STAFF
from accounts.selectors import the_lab
from labsite.pages.forms import errors_as_messages
from labsite.pages.guards import Request, allowed
from labsite.validation_report import run_validation


@allowed(STAFF)
def index(request: Request) -> HttpResponse:
    return render(request, "validation/page.html", {"title": _("Software validation"), "report": run_validation()})


@allowed(STAFF)
def pdf(request: Request) -> HttpResponseBase:
    report = run_validation()
    with errors_as_messages(request):
        return FileResponse(BytesIO(report.pdf(the_lab().name)), as_attachment=True, filename=report.file_name)
    return redirect("validation")

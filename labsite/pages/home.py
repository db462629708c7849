"""What needs doing, for each role."""

from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _

from accounts.access import EVERYONE, STAFF
from certificates.selectors import certificates
from labsite.pages import home_panels
from labsite.pages.first_steps import first_steps
from labsite.pages.guards import Request, allowed
from labsite.pages.portal import overview as portal


@allowed(EVERYONE)
def home(request: Request) -> HttpResponseBase:
    user = request.user
    if not user.has(*STAFF):
        return portal.home(request)
    issued = list(certificates(user)[: home_panels.SHOWN])
    context = {
        "title": _("Home"),
        "panels": home_panels.panels(user),
        "certificates": issued,
        "steps": [] if issued else first_steps(user),
    }
    return render(request, "home.html", context)

from django.urls import include, path, re_path
from rest_framework.routers import SimpleRouter

from labsite.api import documentation
from labsite.api.problems import no_such_route
from labsite.api.resources import (
    certificates,
    comparisons,
    compute,
    customers,
    events,
    instruments,
    lab,
    procedures,
    scope,
    sessions,
    standards,
    users,
    validation,
)

app_name = "api"

router = SimpleRouter()
for prefix, collection in {
    "users": users.Users,
    "customers": customers.Customers,
    "instrument-types": instruments.InstrumentTypes,
    "instruments": instruments.Instruments,
    "standards": standards.Standards,
    "standard-certificates": standards.StandardCertificates,
    "procedures": procedures.Procedures,
    "scope-lines": scope.ScopeLines,
    "sessions": sessions.Sessions,
    "comparisons": comparisons.Comparisons,
    "certificates": certificates.Certificates,
    "audit-events": events.AuditEvents,
}.items():
    router.register(prefix, collection, basename=prefix)

version_1 = [
    path("setup/", lab.SetupView.as_view(), name="setup"),
    path("lab/", lab.LabView.as_view(), name="lab"),
    path("tokens/", users.TokensView.as_view(), name="tokens"),
    path("", include("labsite.api.resources.status")),
    *router.urls,
    *compute.urlpatterns,
    *validation.urlpatterns,
]

urlpatterns = [
    path("v1/", include(version_1)),
    path("schema/", documentation.schema, name="schema"),
    path("docs/", documentation.docs, name="docs"),
    re_path(r"^(?!(?:docs|schema)$)", no_such_route),
]

from typing import Any

from django.urls import include, path, re_path
from rest_framework.routers import SimpleRouter

from labsite.api import documentation
from labsite.api.problems import no_such_route
from labsite.api.resources import (
    attachments,
    certificate_settings,
    certificates,
    checks,
    comparisons,
    compute,
    customers,
    due,
    events,
    imports,
    incident_notices,
    incidents,
    instruments,
    lab,
    look_backs,
    mail,
    mapping_profiles,
    procedures,
    scope,
    search,
    sessions,
    standard_certificates,
    standards,
    tokens,
    twins,
    users,
    validation,
    webhooks,
)

app_name = "api"

router = SimpleRouter()
for prefix, collection in {
    "users": users.Users,
    "customers": customers.Customers,
    "instrument-types": instruments.InstrumentTypes,
    "instruments": instruments.Instruments,
    "standards": standards.Standards,
    "standard-certificates": standard_certificates.StandardCertificates,
    "check-plans": checks.CheckPlans,
    "checks": checks.Checks,
    "incidents": incidents.Incidents,
    "incident-notices": incident_notices.IncidentNotices,
    "effects": incidents.Effects,
    "look-backs": look_backs.LookBacks,
    "procedures": procedures.Procedures,
    "scope-lines": scope.ScopeLines,
    "mapping-profiles": mapping_profiles.MappingProfiles,
    "sessions": sessions.Sessions,
    "comparisons": comparisons.Comparisons,
    "certificates": certificates.Certificates,
    "attachments": attachments.Attachments,
    "imports": imports.Imports,
    "webhooks": webhooks.Webhooks,
    "webhook-deliveries": webhooks.Deliveries,
    "messages": mail.Messages,
    "audit-events": events.AuditEvents,
}.items():
    router.register(prefix, collection, basename=prefix)

_TOKENS: dict[str, Any] = {"get": "list", "post": "create", "delete": "destroy_all"}
_TOKEN: dict[str, Any] = {"get": "retrieve", "delete": "destroy"}

version_1 = [
    path("setup/", lab.SetupView.as_view(), name="setup"),
    path("lab/", lab.LabView.as_view(), name="lab"),
    path("tokens/", tokens.Tokens.as_view(_TOKENS, basename="tokens", detail=False), name="tokens"),
    re_path(r"^tokens/(?P<id>[0-9]{1,18})/$", tokens.Tokens.as_view(_TOKEN, detail=True), name="tokens-detail"),
    path("", include("labsite.api.resources.status")),
    path("search/", search.SearchView.as_view(), name="search"),
    path("twins/", twins.TwinsView.as_view(), name="twins"),
    *certificate_settings.urlpatterns,
    *mail.urlpatterns,
    path("", include("labsite.api.resources.proposals")),
    path("", include("labsite.api.resources.public")),
    *router.urls,
    *compute.urlpatterns,
    *due.urlpatterns,
    *validation.urlpatterns,
]

urlpatterns = [
    path("v1/", include(version_1)),
    path("schema/", documentation.schema, name="schema"),
    path("docs/", documentation.docs, name="docs"),
    re_path(r"^(?!(?:docs|schema)$)", no_such_route),
]

from django.urls import include, path

from labsite.health import healthz

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("api/", include("labsite.api.urls")),
    path("", include("labsite.pages.urls")),
]

handler400 = "labsite.monitoring.answers.bad_request"
handler500 = "labsite.monitoring.answers.server_error"

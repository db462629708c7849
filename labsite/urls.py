from django.urls import include, path

from labsite.health import healthz

handler400 = "labsite.pages.unreadable.bad_request"

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("api/", include("labsite.api.urls")),
    path("", include("labsite.pages.urls")),
]

from django.urls import include, path

urlpatterns = [
    path("api/", include("labsite.api.urls")),
    path("", include("labsite.pages.urls")),
]

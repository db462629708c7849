from django.urls import path

from labsite.pages.certificates import certificate

urlpatterns = [
    path("certificates/", certificate.index, name="certificates"),
    path("certificates/<int:pk>/", certificate.detail, name="certificate"),
    path("certificates/<int:pk>/pdf/", certificate.pdf, name="certificate-pdf"),
    path("certificates/<int:pk>/progress/", certificate.progress, name="certificate-progress"),
    path("certificates/<int:pk>/render/", certificate.retry, name="certificate-render"),
    path("certificates/<int:pk>/as-standard/", certificate.as_standard, name="certificate-as-standard"),
    path("sessions/<int:pk>/draft.pdf", certificate.draft, name="session-draft"),
]

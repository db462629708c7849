from django.urls import path

from labsite.pages.certificates import certificate, correction, preferences, public, replacing, several

urlpatterns = [
    path("certificates/", certificate.index, name="certificates"),
    path("certificates/<int:pk>/", certificate.detail, name="certificate"),
    path("certificates/<int:pk>/pdf/", certificate.pdf, name="certificate-pdf"),
    path("certificates/<int:pk>/progress/", certificate.progress, name="certificate-progress"),
    path("certificates/<int:pk>/render/", certificate.retry, name="certificate-render"),
    path("certificates/<int:pk>/as-standard/", certificate.as_standard, name="certificate-as-standard"),
    path("certificates/<int:pk>/dcc/", certificate.dcc, name="certificate-dcc"),
    path("certificates/<int:pk>/csv/", certificate.csv, name="certificate-csv"),
    path("certificates/<int:pk>/correct/", correction.calculate, name="certificate-correct"),
    path("certificates/<int:pk>/amend/", replacing.amend, name="certificate-amend"),
    path("certificates/<int:pk>/withdraw/", replacing.withdraw, name="certificate-withdraw"),
    path("certificates/zip/", several.archive, name="certificates-zip"),
    path("certificates/labels/", several.labels, name="certificates-labels"),
    path("certificate-settings/", preferences.edit, name="certificate-settings"),
    path("certificate-settings/pictures/<slug:name>/", preferences.picture, name="certificate-picture"),
    path("v/<slug:token>/", public.status, name="verify"),
    path("v/<slug:token>/key.pem", public.signer, name="verify-key"),
    path("sessions/<int:pk>/amendment-reason/", replacing.reword, name="session-amendment-reason"),
    path("sessions/<int:pk>/draft.pdf", certificate.draft, name="session-draft"),
]

from django.urls import path

from labsite.pages import standard_certificates, standard_import
from labsite.pages.traceability import checks, due, history, incidents, look_back

urlpatterns = [
    path("standards/<int:standard_pk>/certificates/read/", standard_import.read, name="standard-certificate-read"),
    path("standards/certificates/values/", standard_certificates.preview, name="standard-certificate-values"),
    path(
        "standards/certificates/<int:pk>/release/", standard_certificates.release, name="standard-certificate-release"
    ),
    path(
        "standards/certificates/<int:pk>/withdraw/",
        standard_certificates.withdraw,
        name="standard-certificate-withdraw",
    ),
    path("standards/<int:standard_pk>/impact/", incidents.impact, name="standard-impact"),
    path("standards/<int:standard_pk>/report/", incidents.report, name="incident-new"),
    path("standards/<int:standard_pk>/checks/new/", checks.add, name="check-plan-new"),
    path("standards/checks/<int:pk>/", checks.detail, name="check-plan"),
    path("standards/checks/<int:pk>/edit/", checks.edit, name="check-plan-edit"),
    path("incidents/", incidents.index, name="incidents"),
    path("incidents/missed/", incidents.missed, name="missed-incidents"),
    path("standards/<int:standard_pk>/missed-incidents/", incidents.take_up, name="missed-incidents-take-up"),
    path("incidents/<int:pk>/", incidents.detail, name="incident"),
    path("incidents/<int:pk>/progress/", incidents.progress, name="incident-progress"),
    path("incidents/<int:pk>/edit/", incidents.edit, name="incident-edit"),
    path("incidents/<int:pk>/export/", incidents.export, name="incident-export"),
    path("instruments/<int:pk>/history/", history.detail, name="instrument-history"),
    path("look-back/", look_back.index, name="look-back"),
    path("due/", due.index, name="due"),
    path("due/reminders/", due.reminders, name="due-reminders"),
    path("due/policy/", due.policy, name="due-policy"),
]

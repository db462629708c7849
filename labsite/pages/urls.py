from django.contrib.auth.views import LogoutView
from django.urls import path
from django.views.generic import RedirectView

from labsite.pages import (
    account,
    customers,
    entrance,
    instrument_types,
    instruments,
    lab,
    standard_certificates,
    standards,
    trail,
    users,
)

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="account"), name="home"),
    path("setup/<str:key>/", entrance.setup, name="setup"),
    path("sign-in/", entrance.sign_in, name="sign-in"),
    path("sign-out/", LogoutView.as_view(next_page="sign-in"), name="sign-out"),
    path("account/", account.account, name="account"),
    path("lab/", lab.profile, name="lab"),
    path("users/", users.index, name="users"),
    path("users/new/", users.edit, name="user-new"),
    path("users/<int:pk>/", users.edit, name="user"),
    path("audit/", trail.index, name="audit"),
    path("customers/", customers.index, name="customers"),
    path("customers/new/", customers.edit, name="customer-new"),
    path("customers/<int:pk>/", customers.detail, name="customer"),
    path("customers/<int:pk>/edit/", customers.edit, name="customer-edit"),
    path("instrument-types/", instrument_types.index, name="instrument-types"),
    path("instrument-types/new/", instrument_types.edit, name="instrument-type-new"),
    path("instrument-types/<int:pk>/", instrument_types.detail, name="instrument-type"),
    path("instrument-types/<int:pk>/edit/", instrument_types.edit, name="instrument-type-edit"),
    path("instruments/", instruments.index, name="instruments"),
    path("instruments/new/", instruments.edit, name="instrument-new"),
    path("instruments/<int:pk>/", instruments.detail, name="instrument"),
    path("instruments/<int:pk>/edit/", instruments.edit, name="instrument-edit"),
    path("standards/", standards.index, name="standards"),
    path("standards/new/", standards.edit, name="standard-new"),
    path("standards/<int:pk>/", standards.detail, name="standard"),
    path("standards/<int:pk>/edit/", standards.edit, name="standard-edit"),
    path("standards/<int:standard_pk>/certificates/new/", standard_certificates.add, name="standard-certificate-new"),
    path("standards/certificates/<int:pk>/", standard_certificates.detail, name="standard-certificate"),
    path("standards/certificates/<int:pk>/edit/", standard_certificates.edit, name="standard-certificate-edit"),
    path("standards/certificates/<int:pk>/file/", standard_certificates.download, name="standard-certificate-file"),
]

from django.contrib.auth.views import LogoutView
from django.urls import path
from django.views.generic import RedirectView

from labsite.pages import account, customers, entrance, lab, trail, users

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
]

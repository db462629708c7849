from django.urls import path

from labsite.pages import account, trail, two_step, users, webhooks

urlpatterns = [
    # Under sign-in/, so that a background request that is sent there gets a 401.
    path("sign-in/code/", two_step.code, name="sign-in-code"),
    path("sign-in/two-step/", two_step.switch_on, name="two-step"),
    path("account/active/", account.active, name="active"),
    path("users/<int:pk>/access/", users.access, name="user-access"),
    path("audit/check/", trail.check, name="audit-check"),
    path("webhooks/", webhooks.index, name="webhooks"),
    path("webhooks/new/", webhooks.edit, name="webhook-new"),
    path("webhooks/<int:pk>/", webhooks.detail, name="webhook"),
    path("webhooks/<int:pk>/edit/", webhooks.edit, name="webhook-edit"),
]

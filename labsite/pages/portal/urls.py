from django.urls import path

from labsite.pages.portal import access, outbox

urlpatterns = [
    path("customers/<int:pk>/invite/", access.invite, name="customer-invite"),
    path("password/", access.reset, name="password-reset"),
    path("password/<int:user_id>/<slug:token>/", access.choose, name="password-choose"),
    path("mail/", outbox.index, name="mail"),
    path("mail/<int:pk>/", outbox.detail, name="message"),
]

"""Search, imports, attachments and the parts of the home page."""

from django.urls import path

from labsite.pages import attachments, imports, long_select, search

urlpatterns = [
    path("search/", search.everywhere, name="search"),
    path("choices/<slug:kind>/", long_select.options, name="choices"),
    path("imports/", imports.index, name="imports"),
    path("imports/new/<slug:kind>/", imports.new, name="import-new"),
    path("imports/<int:pk>/", imports.detail, name="import"),
    path("imports/<int:pk>/check/", imports.check, name="import-check"),
    path("imports/<int:pk>/run/", imports.run, name="import-run"),
    path("imports/<int:pk>/discard/", imports.discard, name="import-discard"),
    path("imports/<int:pk>/file/", imports.file, name="import-file"),
    path("instruments/<int:pk>/attach/", attachments.add, {"page": "instrument"}, name="instrument-attach"),
    path("sessions/<int:pk>/attach/", attachments.add, {"page": "session"}, name="session-attach"),
    path("attachments/<int:pk>/", attachments.download, name="attachment"),
    path("attachments/<int:pk>/share/", attachments.share, name="attachment-share"),
    path("attachments/<int:pk>/remove/", attachments.remove, name="attachment-remove"),
]

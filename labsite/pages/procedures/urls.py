from django.urls import path

from labsite.pages.procedures import editor, versions

urlpatterns = [
    path("", versions.index, name="procedures"),
    path("new/", editor.new, name="procedure-new"),
    path("trial/", editor.try_out, name="procedure-trial"),
    path("import/", versions.import_file, name="procedure-import"),
    path("<int:pk>/", versions.detail, name="procedure"),
    path("<int:pk>/edit/", editor.edit, name="procedure-edit"),
    path("<int:pk>/copy/", editor.new, name="procedure-copy"),
    path("<int:pk>/compare/", versions.compare, name="procedure-compare"),
    path("<int:pk>/export/", versions.export, name="procedure-export"),
    path("<int:pk>/approve/", versions.approve, name="procedure-approve"),
    path("<int:pk>/new-version/", versions.new_version, name="procedure-new-version"),
    path("<int:pk>/retire/", versions.retire, name="procedure-retire"),
    path("<int:pk>/discard/", versions.discard, name="procedure-discard"),
]

from django.urls import path

from labsite.pages import comparison_entry, comparisons

urlpatterns = [
    path("", comparisons.index, name="comparisons"),
    path("new/<slug:kind>/", comparison_entry.new, name="comparison-new"),
    path("<int:pk>/", comparisons.detail, name="comparison"),
    path("<int:pk>/edit/", comparison_entry.edit, name="comparison-edit"),
    path("<int:pk>/standards/new/", comparison_entry.transfer_standard, name="comparison-standard-new"),
    path("<int:pk>/standards/<int:index>/", comparison_entry.transfer_standard, name="comparison-standard"),
    path("<int:pk>/submit/", comparisons.submit, name="comparison-submit"),
    path("<int:pk>/return/", comparisons.send_back, name="comparison-return"),
    path("<int:pk>/cancel/", comparisons.cancel, name="comparison-cancel"),
    path("<int:pk>/approve/", comparisons.approve, name="comparison-approve"),
    path("<int:pk>/withdraw/", comparisons.withdraw, name="comparison-withdraw"),
    path("<int:pk>/pdf/", comparisons.pdf, name="comparison-pdf"),
    path("<int:pk>/render/", comparisons.render_again, name="comparison-render"),
    path("<int:pk>/adopt/", comparisons.adopt, name="comparison-adopt"),
]

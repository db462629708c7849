from django.urls import path

from labsite.pages.sessions import analysis, files, grid, lists, points, review, sections, session, start

urlpatterns = [
    path("sessions/", lists.index, name="sessions"),
    path("sessions/new/", start.find, name="session-new"),
    path("sessions/new/plan/", start.plan, name="session-plan"),
    path("sessions/<int:pk>/", session.detail, name="session"),
    path("sessions/<int:pk>/edit/", session.edit, name="session-edit"),
    path("sessions/<int:pk>/standing/", session.standing, name="session-standing"),
    path("sessions/<int:pk>/submit/", session.submit, name="session-submit"),
    path("sessions/<int:pk>/cancel/", session.cancel, name="session-cancel"),
    path("sessions/<int:pk>/recall/", session.recall, name="session-recall"),
    path("sessions/<int:pk>/retry/", session.retry, name="session-retry"),
    path("sessions/<int:pk>/sections/new/", sections.add, name="section-new"),
    path("sessions/sections/<int:pk>/", sections.edit, name="section"),
    path("sessions/sections/<int:pk>/entries/", sections.entries, name="section-entries"),
    path("sessions/sections/<int:pk>/pool/", sections.pool, name="section-pool"),
    path("sessions/sections/<int:pk>/as-left/", sections.as_left, name="section-as-left"),
    path("sessions/sections/<int:pk>/remove/", sections.remove, name="section-remove"),
    path("sessions/sections/<int:pk>/restore/", sections.restore, name="section-restore"),
    path("sessions/sections/<int:pk>/cells/", grid.save, name="section-cells"),
    path("sessions/sections/<int:pk>/analysis/", analysis.show, name="section-analysis"),
    path("sessions/sections/<int:pk>/budget/", points.budget, name="section-budget"),
    path("sessions/sections/<int:pk>/points/", points.add, name="points-new"),
    path("sessions/sections/<int:pk>/files/new/", files.upload, name="readings-file-new"),
    path("sessions/files/<int:pk>/", files.preview, name="readings-file"),
    path("sessions/files/<int:pk>/download/", files.download, name="readings-file-download"),
    path("sessions/points/<int:pk>/", points.detail, name="point"),
    path("review/", lists.queue, name="review-queue"),
    path("review/<int:pk>/", review.review, name="review"),
    path("review/<int:pk>/findings/", review.pending, name="review-findings"),
]

"""The customer's pages and the status page. The staff's lists are counted in pages/test_lists.py."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from jobs.models import Job

PORTAL = ["/", "/instruments/", "/certificates/", "/search/?q=maker", "/api/v1/certificates/", "/api/v1/instruments/"]


def test_more_rows_cost_no_more_queries(client, admin, customer_user, bench):
    standard = bench.standard("mm", {"10": ("10", "0.001")})

    def grow():
        gauge = bench.instrument("mm", "0", "100", "0.01", "0.05")
        certificate = bench.approve(bench.session(gauge, standard, {"10": "10.01 10.02"}))
        Job.objects.filter(state="queued").update(state="failed", error=f"No PDF for {certificate}")

    def queries():
        counted = {}
        for user, paths in {customer_user: PORTAL, admin: ["/status/", "/api/v1/status/"]}.items():
            client.force_login(user)
            for path in paths:
                client.get(path)
                with CaptureQueriesContext(connection) as made:
                    assert client.get(path).status_code == 200, path
                counted[path] = len(made)
        return counted

    grow()
    few = queries()
    grow()
    grow()
    assert queries() == few

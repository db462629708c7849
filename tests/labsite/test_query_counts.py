"""Every list, search and home page, at both doors. The staff's exports are counted in pages/test_lists.py."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from accounts.services import save_customer
from instruments.services import save_instrument
from jobs.models import Job
from labsite.api.urls import router

SHARED = [
    *("/", "/search/?q=maker", "/api/v1/search/?q=maker", "/due/?within=all", "/api/v1/due/"),
    *("/instruments/?q=maker&sort=owner", "/certificates/?q=maker&sort=-customer"),
    *("/api/v1/instruments/?search=maker", "/api/v1/certificates/?search=00", "/api/v1/certificates/?export=csv"),
]
STAFF = [
    *("/sessions/?q=maker", "/audit/?q=maker", "/mail/", "/webhooks/", "/status/", "/api/v1/status/"),
    *(f"/api/v1/{prefix}/" for prefix, _collection, _name in router.registry),
]


def test_more_rows_cost_no_more_queries(client, admin, customer_user, bench):
    save_customer(actor=admin, customer=bench.customer, email="office@example.org")
    asked = {customer_user: SHARED, admin: [*SHARED, *STAFF], bench.qa: ["/"], bench.technician: ["/"]}

    def grow():
        standard = bench.standard("mm", {"10": ("10", "0.001")}, valid_until=bench.day(5))
        gauge = bench.instrument("mm", "0", "100", "0.01", "0.05")
        save_instrument(actor=admin, instrument=gauge, interval_months=1)
        _draft, waiting, done = (
            bench.session(gauge, standard, {"10": "10.01 10.02"}, performed_on=bench.day(-60)) for _each in range(3)
        )
        bench.submit(waiting)
        certificate = bench.approve(done)
        Job.objects.filter(state="queued").update(state="failed", error=f"No PDF for {certificate}")

    def queries():
        counted = {}
        for user, paths in asked.items():
            client.force_login(user)
            client.get("/")
            for path in paths:
                with CaptureQueriesContext(connection) as made:
                    response = client.get(path)
                    assert response.status_code == 200, path
                    list(response)
                # Only reads, because the clock decides when a sign-in is renewed.
                counted[user.username, path] = sum("SELECT" in query["sql"] for query in made)
        return counted

    grow()
    few = queries()
    grow()
    assert {request: count for request, count in queries().items() if count > few[request]} == {}

from jobs.models import Job


def test_the_pdf_is_for_the_owner_and_a_colleague_and_not_for_an_outsider(
    caller, draft, issue, run_jobs, customer, customer_user, customer2_user, make_user, pdf_text
):
    certificate = issue(draft)
    route, owner, outsider = f"certificates/{certificate['id']}/", caller(customer_user), caller(customer2_user)
    owner("get", f"{route}pdf/", status=409)
    assert (owner.response["Retry-After"], certificate["pdf_ready"]) == ("1", False)
    run_jobs()
    pdf = owner("get", f"{route}pdf/", HTTP_ACCEPT="application/pdf")
    assert certificate["number"] in pdf_text(pdf)
    assert caller(make_user("colleague", "customer", customer=customer))("get", f"{route}pdf/") == pdf
    for part in ("", "pdf/", "results/"):
        outsider("get", f"{route}{part}", status=404)
    assert outsider("get", "certificates/", {"number": certificate["number"]})["results"] == []
    owner("post", f"{route}retry/", status=403)


def test_the_customer_gets_the_printed_figures_and_not_the_labs_workings(caller, customer_user, draft, issue):
    results = caller(customer_user)("get", f"certificates/{issue(draft)['id']}/results/")
    points = results["sections"][0]["points"]
    assert [point["deviation"] for point in points] == ["0.019", "0.009", "-0.001"]
    assert not {"budget", "calculations"} & set(points[0])


def test_a_client_is_not_told_to_wait_for_a_pdf_that_has_failed(as_qa, draft, issue, run_jobs):
    route = f"certificates/{issue(draft)['id']}/"
    Job.objects.filter(state="queued").update(state="failed")
    assert "retry/" in as_qa("get", f"{route}pdf/", status=409)["detail"]
    assert "Retry-After" not in as_qa.response
    as_qa("post", f"{route}retry/")
    run_jobs()
    assert as_qa("get", route)["pdf_ready"]


def test_a_draft_can_be_previewed(as_technician, draft, pdf_text):
    assert "0.019" in pdf_text(as_technician("get", f"sessions/{draft['id']}/preview/"))


def test_only_the_labs_own_instrument_becomes_a_standard(as_technician, as_qa, bench, draft, issue):
    as_qa("post", f"certificates/{issue(draft)['id']}/use-as-standard/", status=409)
    own = as_qa("post", "instruments/", {"type": bench.type["id"], "serial_number": "S2"})
    checks = dict.fromkeys("0123", True)
    section = {**bench.section, "points": bench.points, "procedure": "verification", "checks": checks}
    session = {**bench.session, "instrument": own["id"], "mark_number": "M1", "sections": [section]}
    certificate = issue(as_technician("post", "sessions/", session))
    made = as_qa("post", f"certificates/{certificate['id']}/use-as-standard/")
    assert (made["form"], made["number"], made["mpe"]) == ("verified", certificate["number"], "0.1 mm")

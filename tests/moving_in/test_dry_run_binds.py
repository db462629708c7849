"""An import does what its dry run showed, whatever happens to the register in between."""

import pytest

from accounts.errors import Stale
from accounts.models import Customer
from accounts.services import save_customer
from instruments.models import Standard
from instruments.services import save_standard
from moving_in import dry_run, services
from moving_in.models import Import
from tests.labsite.pages.html_forms import as_filled

CUSTOMERS = "Name,E-mail\nAlpha,new@alpha.example\nBeta,new@beta.example\n"
STANDARDS = """\
Name,Maker,Model,Serial number,Certificate,Issuer,Calibrated on,Valid until,Nominal value,True value,U,k,Unit
Blocks,Acme,G,1,C-1,NMI,2024-01-15,2026-01-15,10,10.0001,0.0001,2,mm
,,,,,,,,20,20.0001,0.0001,2,mm
Weight,Acme,W,2,C-2,NMI,2024-01-15,2026-01-15,100,100.0001,0.0001,2,g
"""


@pytest.fixture
def run(qa, run_jobs):
    def start(job, version):
        services.start_import(actor=qa, job=job, version=version)
        run_jobs()
        return Import.objects.get(pk=job.pk)

    return start


def emails():
    return dict(Customer.objects.values_list("name", "email"))


def test_a_change_that_was_never_listed_is_shown_first_and_can_then_be_imported(client, qa, check, run_jobs):
    job = check("customers", CUSTOMERS)
    client.force_login(qa)
    page, address = f"/imports/{job.pk}/", f"/imports/{job.pk}/run/"
    first = as_filled(client.get(page))["version"]
    save_customer(actor=qa, name="Alpha", email="kept@alpha.example")
    client.post(address, {"version": first})
    run_jobs()
    assert emails() == {"Alpha": "kept@alpha.example"}
    shown = client.get(page)
    assert "Nothing was imported" in shown.text
    assert "<del>kept@alpha.example</del>" in shown.text
    assert "checked again since you looked" in client.post(address, {"version": first}, follow=True).text
    client.post(address, {"version": as_filled(shown)["version"]})
    run_jobs()
    assert emails() == {"Alpha": "new@alpha.example", "Beta": "new@beta.example"}
    assert "Nothing was imported" not in client.get(page).text


@pytest.mark.parametrize("named", [True, False])
def test_a_change_beyond_those_that_the_report_lists_counts_too(qa, check, run, monkeypatch, named):
    monkeypatch.setattr(dry_run, "MOST_SHOWN", 1)
    save_customer(actor=qa, name="Alpha")
    beta = save_customer(actor=qa, name="Beta")
    job = check("customers", CUSTOMERS)
    save_customer(actor=qa, customer=beta, email="kept@beta.example")
    assert run(job, job.version if named else None).report["overtaken"]
    assert emails() == {"Alpha": "", "Beta": "kept@beta.example"}


@pytest.mark.parametrize(("named", "state"), [(True, "ready"), (False, "done")])
def test_only_a_client_that_names_no_version_may_add_less_than_was_shown(qa, check, run, named, state):
    job = check("customers", CUSTOMERS)
    save_customer(actor=qa, name="Alpha", email="new@alpha.example")
    assert run(job, job.version if named else None).state == state


def test_a_change_to_another_record_does_not_stop_it(qa, check, run):
    job = check("customers", CUSTOMERS)
    save_customer(actor=qa, name="Gamma")
    assert run(job, job.version).state == "done"


def test_a_dry_run_of_an_earlier_release_still_imports(check, run):
    job = check("customers", CUSTOMERS)
    del job.report["digests"]
    job.save()
    assert run(job, job.version).state == "done"


def test_certificates_do_not_go_to_a_standard_that_was_shown_as_new(qa, check, run):
    job = check("standards", STANDARDS)
    save_standard(actor=qa, name="Other", maker="Acme", model="W", serial_number="2")
    job = run(job, job.version)
    assert (job.state, Standard.objects.count()) == ("ready", 1)
    assert run(job, job.version).state == "done"


def test_starting_twice_is_harmless_but_not_from_an_earlier_dry_run(qa, check, run, run_jobs):
    job = check("customers", CUSTOMERS)
    later = services.check_again(actor=qa, job=job).version
    run_jobs()
    assert [run(job, later).state, run(job, later).state] == ["done", "done"]
    with pytest.raises(Stale):
        run(job, job.version)


@pytest.mark.parametrize(
    ("kind", "content"),
    [("standards", STANDARDS), ("instrument-types", "Maker,Model,From,To,Unit\nA,B,0,1,V\nA,B,0,10,V\nA,C,0,1,V\n")],
)
def test_what_is_there_already_is_counted_in_rows(bring_in, check, kind, content):
    bring_in(kind, content)
    report = check(kind, content).report
    assert (report["rows"], report["unchanged"]) == (3, 3)


def test_a_dry_run_names_a_status_in_words(client, qa, bring_in, check):
    bring_in("instruments", "Serial number,Maker,Model\n1,A,B\n")
    job = check("instruments", "Serial number,Maker,Model,Status\n1,A,B,broken\n")
    client.force_login(qa)
    assert "<del>In service</del> → <ins>Out of service</ins>" in client.get(f"/imports/{job.pk}/").text


def test_a_technician_is_refused_the_standards_before_choosing_a_file(client, technician):
    client.force_login(technician)
    assert [client.get(f"/imports/new/{kind}/").status_code for kind in ("standards", "customers")] == [403, 200]

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from accounts.errors import Conflict, Stale
from accounts.models import Customer, Message
from accounts.services import save_customer
from audit.selectors import history
from calibration.proposals import proposed_sections
from calibration.selectors.sessions import earlier_sections
from certificates.amendments import start_amendment
from certificates.models import Certificate
from certificates.retraction import withdraw
from certificates.selectors import certificates
from instruments.models import Instrument, InstrumentType, Standard
from instruments.services import save_instrument, save_standard
from instruments.usable import certificate_on, why_unusable
from tests.bench import GOOD
from tests.traceability.weights import recalibrate, rows
from traceability.history import history_of
from traceability.telling import untold
from twins import merging

MAIN = {"name": "main", "unit": "mm", "low": "0", "high": "150.0", "resolution": "0.01", "mpe": "0.1mm"}


def issue(bench, instrument, standard, days_ago=0):
    return bench.approve(bench.session(instrument, standard, GOOD, performed_on=bench.day(-days_ago)))


def frozen():
    return list(Certificate.objects.values_list(*Certificate.VOUCHED))


def test_users_of_merged_customers_see_the_certificates_of_both_and_never_a_third_s(
    bench, standard, merge, make_user, customer, customer_user, customer2, customer2_user, api, client
):
    twin = save_customer(actor=bench.qa, name="FIRST  customer", email="twin@example.org")
    twin_user, issued = make_user("twin", "customer", customer=twin), {}
    for bench.customer in (customer, twin, customer2):
        issued[bench.customer] = issue(bench, bench.instrument("mm", "0", "150", "0.01", "0.1 mm"), standard)
    before = frozen()

    shown = merge(twin, customer)

    assert "will see the instruments and certificates of both" in shown
    assert "(twin)" in shown
    assert frozen() == before
    assert Customer.objects.get(pk=customer.pk).email == "twin@example.org"
    assert history(twin).first().reason == history(customer).first().reason == "Entered twice"
    both = {issued[customer].pk, issued[twin].pk}
    for user, own in {customer_user: both, twin_user: both, customer2_user: {issued[customer2].pk}}.items():
        user.refresh_from_db()
        client.force_login(user)
        assert {each["id"] for each in api(user).get("/api/v1/certificates/").json()["results"]} == own
        for each in issued.values():
            assert client.get(f"/certificates/{each.pk}/").status_code == (200 if each.pk in own else 404)
            assert client.get(f"/instruments/{each.instrument_id}/").status_code == (200 if each.pk in own else 404)
    assert api(customer2_user).get(f"/api/v1/customers/{twin.pk}/").status_code == 404
    assert api(customer2_user).get(f"/api/v1/certificates/?customer={twin.pk}").json()["results"] == []


def test_a_second_merge_takes_the_first_along(bench, calliper, standard, merge, customer, customer2, customer2_user):
    certificate, middle = issue(bench, calliper, standard), save_customer(actor=bench.qa, name="first customer")
    merge(customer, middle)
    assert "differ in more than case" in merge(middle, customer2)
    assert list(certificates(customer2_user)) == [certificate]
    # The name is free again.
    save_customer(actor=bench.qa, customer=customer2, name="First Customer", refuse_twins=True)


def test_an_amendment_after_a_merge_stays_with_its_customer(
    bench, calliper, standard, merge, twin_of, customer, customer_user
):
    twin = save_customer(actor=bench.qa, name="first customer")
    double = twin_of(calliper, owner=twin)
    old = issue(bench, double, standard)
    merge(twin, customer)
    merge(double, calliper)
    new = bench.approve(start_amendment(actor=bench.qa, certificate=Certificate.objects.get(pk=old.pk), reason="Typo"))
    assert (new.instrument, new.customer) == (calliper, customer)
    assert certificates(customer_user).get(pk=old.pk).seen_successor == new


def test_the_kept_customer_is_told_of_an_incident_and_a_withdrawal(bench, merge, customer, customer2):
    weight = bench.standard("g", {"100": ("100.0000", "0.0002")})
    balance = bench.instrument("g", "0", "200", "0.0001", "1 mg")
    work = bench.session(balance, weight, {"100": "100.0000 100.0000"}, performed_on=bench.day(-50))
    certificate = bench.approve(work)
    merge(customer, save_customer(actor=bench.qa, customer=customer2, email="kept@example.org"))
    recalibrate(bench, weight, 5, "100.0100")
    bench.run_jobs()
    assert [each.customer for each in untold(weight.incidents.get())] == [customer2]
    withdraw(actor=bench.qa, certificate=Certificate.objects.get(pk=certificate.pk), reason="Wrong")
    assert Message.objects.get(key__endswith="retracted").to == ["kept@example.org"]


def test_a_merged_instrument_has_the_history_and_due_date_of_both(
    bench, calliper, standard, merge, twin_of, customer_user, client, api
):
    twin = twin_of(calliper, asset_tag="T-1", interval_months=12)
    older, newer = issue(bench, calliper, standard, 400), issue(bench, twin, standard, 30)
    draft, due = bench.session(twin, standard, GOOD), Instrument.objects.get(pk=twin.pk).due_on
    before = frozen()

    merge(twin, calliper)

    kept = Instrument.objects.get(pk=calliper.pk)
    assert frozen() == before
    assert (kept.asset_tag, kept.calibrated_on, kept.due_on) == ("T-1", bench.day(-30), due)
    draft.refresh_from_db()
    assert draft.instrument == kept
    assert [each.session for each in earlier_sections(draft.sections.get())] == [newer.session, older.session]
    assert len(history_of(bench.qa, kept).series[0].entries) == 2
    for id in (twin.pk, kept.pk):
        assert len(api(bench.qa).get(f"/api/v1/certificates/?instrument={id}").json()["results"]) == 2
        assert len(api(bench.qa).get(f"/api/v1/sessions/?instrument={id}").json()["results"]) == 3
    client.force_login(customer_user)
    page = client.get(f"/instruments/{twin.pk}/", follow=True)
    assert page.redirect_chain == [(f"/instruments/{kept.pk}/", 302)]
    assert older.number in page.text
    assert newer.number in page.text
    assert client.get("/").context["page"].records[0].latest_number == newer.number
    withdraw(actor=bench.qa, certificate=Certificate.objects.get(pk=newer.pk), reason="Wrong")
    assert Instrument.objects.get(pk=kept.pk).calibrated_on == bench.day(-400)


def test_instruments_of_two_owners_or_types_are_not_merged(bench, calliper, merge, twin_of, customer2):
    with pytest.raises(Conflict, match="Merge the customers, or correct the owner"):
        merge(twin_of(calliper, owner=customer2), calliper)
    with pytest.raises(Conflict, match="Merge their types"):
        merge(twin_of(calliper, [MAIN]), calliper)
    with pytest.raises(Conflict, match="These are one record"):
        merge(calliper, calliper)


def test_merging_types_joins_their_equal_ranges_and_the_instruments_that_both_have(
    bench, calliper, standard, merge, twin_of
):
    twin = twin_of(calliper, [MAIN, MAIN | {"name": "Depth"}], serial_number=calliper.serial_number)
    save_instrument(actor=bench.qa, instrument=twin, mpe_overrides={twin.type.ranges.first().pk: "0.2 mm"})
    other = save_instrument(actor=bench.qa, type=twin.type, serial_number="other")
    certificate = issue(bench, twin, standard, 30)

    shown = merge(twin.type, calliper.type)

    assert f"Both have the instrument {calliper.serial_number}" in shown
    assert "“Depth” is added" in shown
    main, depth = calliper.type.ranges.all()
    assert (main.name, depth.name) == ("Main", "Depth")
    assert set(calliper.type.instruments.all()) == {calliper, other}
    assert not InstrumentType.objects.filter(pk=twin.type_id).exists()
    assert certificate.session.sections.get().range == main
    assert calliper.range_facts(main)["mpe"] == "0.2 mm"
    assert [each["range"] for each in proposed_sections(calliper, bench.day())] == [main]


def test_types_that_disagree_on_a_limit_are_not_merged(calliper, merge, twin_of):
    with pytest.raises(Conflict, match="another MPE or resolution"):
        merge(twin_of(calliper, [MAIN | {"mpe": "0.2 mm"}]).type, calliper.type)


@pytest.fixture
def weights(bench, twin_of):
    """A standard, and its twin without a certificate."""
    weight = bench.standard("g", {"100": ("100.0000", "0.0002")})
    return weight, save_standard(actor=bench.qa, instrument=twin_of(weight.instrument), name="Twin", drift="0.1 mg")


def weigh(bench, standard):
    balance = bench.instrument("g", "0", "200", "0.0001", "10 mg")
    return bench.approve(bench.session(balance, standard, {"100": "100.0000 100.0000"}, performed_on=bench.day(-50)))


def test_a_certificate_that_both_standards_have_counts_once_and_a_later_incident_finds_the_work_of_both(
    bench, weights, merge
):
    weight, twin = weights
    first = weight.certificates.get()
    bench.certify(twin, "g", {}, values=rows("100.0000"), number=first.number.lower())
    work = {weigh(bench, weight), weigh(bench, twin)}

    assert "One copy stays in use" in merge(twin, weight)

    weight = Standard.objects.get()
    assert (weight.drift, weight.incidents.count()) == ("0.1 mg", 0)
    assert (certificate_on(weight, bench.day()), why_unusable(weight, bench.day())) == (first, "")
    assert not Instrument.objects.filter(pk=twin.instrument_id).exists()
    recalibrate(bench, weight, 5, "100.0100")
    bench.run_jobs()
    assert {each.certificate for each in weight.incidents.get().effects.all()} == work


def test_a_shift_that_only_both_standards_together_show_is_announced_and_opens_an_incident(bench, weights, merge):
    weight, twin = weights
    certificate = weigh(bench, weight)
    recalibrate(bench, twin, 5, "100.0100")
    assert "An incident is opened, and the standard is quarantined" in merge(twin, weight)
    bench.run_jobs()
    assert [each.certificate for each in weight.incidents.get().effects.all()] == [certificate]


def test_an_incident_of_one_standard_takes_in_the_work_of_its_twin(bench, weights, merge):
    weight, twin = weights
    bench.certify(twin, "g", {}, values=rows("100.0000"), number=weight.certificates.get().number)
    work = {weigh(bench, weight), weigh(bench, twin)}
    recalibrate(bench, twin, 5, "100.0100")
    bench.run_jobs()
    shown = merge(twin, weight)
    bench.run_jobs()
    assert "The quarantine of “Twin” then holds" in shown
    assert "is revised" in shown
    assert {each.certificate for each in weight.incidents.get().effects.all()} == work


def test_standards_that_disagree_on_a_certificate_or_served_each_other_are_not_merged(bench, weights, merge):
    weight, twin = weights
    bench.certify(twin, "g", {}, values=rows("100.0001"), number=weight.certificates.get().number)
    bench.session(twin.instrument, weight, {"100": "100.0000 100.0000"})
    with pytest.raises(Conflict, match=r"calibrated with the other.*other dates or figures"):
        merge(twin, weight)


def test_a_standard_follows_its_instrument_into_a_twin_that_is_none(bench, standard, merge, twin_of):
    kept = twin_of(standard.instrument)
    merge(standard.instrument, kept)
    assert Standard.objects.get().instrument == kept
    assert Instrument.objects.get(pk=kept.pk).due_on == bench.day(100)


def test_a_merge_needs_a_qa_manager_a_reason_and_the_version_shown(
    qa, admin, technician, customer, customer2, make_user
):
    asked = {"twin": customer2, "into": customer, "reason": "One firm"}
    for actor in (admin, technician):
        with pytest.raises(PermissionDenied):
            merging.merge(actor=actor, **asked)
    with pytest.raises(ValidationError, match="Say why"):
        merging.merge(actor=qa, **asked | {"reason": " "})
    seen = merging.preview_merge(actor=qa, twin=customer2, into=customer).version
    make_user("stranger", "customer", customer=customer2)
    with pytest.raises(Stale):
        merging.merge(actor=qa, **asked, version=seen)
    merging.merge(actor=qa, **asked)
    with pytest.raises(Conflict, match="merged or removed already"):
        merging.merge(actor=qa, twin=customer, into=customer2, reason="The other way")

"""A standard's incidents follow from the dates of its records, in whatever order those are entered."""

import random
from itertools import permutations

import pytest
from django.core.exceptions import ValidationError
from django.db import transaction

from certificates.amendments import start_amendment
from instruments import outlook
from instruments.services import (
    release_standard_certificate,
    save_standard_certificate,
    withdraw_standard_certificate,
)
from instruments.services.checks import record_check, save_check_plan
from instruments.services.incidents import change_incident, report_incident
from instruments.usable import certificate_on, why_unusable
from tests.traceability.weights import decide, own_weight, recalibrate, rows, shifts, weighing
from traceability.selectors import affected


def standing(standard):
    return list(standard.incidents.filter(is_unfounded=False))


def listed(standard):
    return {certificate for incident in standing(standard) for certificate in affected(incident)}


def sum_check(bench, standard, vouches=True):
    limits = {"name": "Sum", "unit": "mg", "target": "0", "limit": "1", "vouches": vouches}
    plan = save_check_plan(actor=bench.qa, standard=standard, **limits)
    return lambda days_ago, value: record_check(
        actor=bench.technician, plan=plan, value=value, performed_on=bench.day(-days_ago)
    )


@pytest.mark.parametrize("repaired_days_ago", [9, 14])
@pytest.mark.parametrize("order", [1, -1])
def test_the_certificate_as_received_may_come_after_that_of_the_repair(bench, weight, order, repaired_days_ago):
    work = bench.approve(weighing(bench, weight, 100))
    for days_ago, value, is_out in [(14, "100.0030", True), (repaired_days_ago, "100.0000", False)][::order]:
        recalibrate(bench, weight, days_ago, value, out_of_tolerance=is_out)
    incident = weight.incidents.get()
    assert (incident.cause, incident.since, incident.quarantines) == ("out_of_tolerance", bench.day(-500), True)
    assert shifts(bench, weight) == {work: "-0.00300"}
    assert certificate_on(weight, bench.day()).values[0]["value"] == "100.0000"


@pytest.mark.parametrize("seed", range(6))
def test_any_order_of_entry_lists_the_same_certificates(bench, weight, seed):
    """The model: work is in doubt from the last good record up to one that shows a fault, and after it if that work
    used the first certificate, as all of it did here."""
    chance = random.Random(seed)
    work = {days_ago: bench.approve(weighing(bench, weight, days_ago)) for days_ago in (450, 350, 250, 150, 50)}
    check = sum_check(bench, weight)
    kinds = ["sound", "vouching", chance.choice(["adjusted", "failed"]), chance.choice(["sound", "adjusted", "failed"])]
    chance.shuffle(kinds)
    records = list(zip((400, 300, 200, 100), kinds, strict=True))
    enter = {
        "sound": lambda days_ago: recalibrate(bench, weight, days_ago, "100.0000"),
        "adjusted": lambda days_ago: recalibrate(bench, weight, days_ago, "100.0000", found="100.0030"),
        "vouching": lambda days_ago: check(days_ago, "0"),
        "failed": lambda days_ago: check(days_ago, "2"),
    }
    first_fault = next(index for index, kind in enumerate(kinds) if kind in ("adjusted", "failed"))
    last_good = records[first_fault - 1][0] if first_fault else 500
    expected = {certificate for days_ago, certificate in work.items() if days_ago <= last_good}
    for order in chance.sample(list(permutations(records)), 10):
        with transaction.atomic():
            for days_ago, kind in order:
                enter[kind](days_ago)
            assert listed(weight) == expected, order
            assert min(each.since for each in standing(weight)) == bench.day(-last_good), order
            assert "quarantine" in why_unusable(weight, bench.day()), order
            transaction.set_rollback(True)


@pytest.mark.parametrize("order", [1, -1])
def test_a_failed_check_casts_no_doubt_on_work_with_the_next_certificate(bench, weight, order):
    before, check = bench.approve(weighing(bench, weight, 100)), sum_check(bench, weight)

    def recalibrate_and_work():
        recalibrate(bench, weight, 40, "100.0001")
        if order == -1:
            bench.approve(weighing(bench, weight, 5))

    for step in [lambda: check(50, "2"), recalibrate_and_work][::order]:
        step()
    assert shifts(bench, weight) == {before: "-0.00010"}


def test_a_failed_check_of_an_earlier_year_is_not_lost_behind_an_open_incident(bench, weight):
    old, check = bench.approve(weighing(bench, weight, 400)), sum_check(bench, weight)
    recalibrate(bench, weight, 200, "100.0000")
    for days_ago in (10, 5, 300):
        check(days_ago, "2")
    assert (listed(weight), len(standing(weight))) == ({old}, 2)


def test_a_certificate_that_is_entered_late_is_compared_with_the_next_one_too(bench, weight):
    work = bench.approve(weighing(bench, weight, 100))
    recalibrate(bench, weight, 10, "99.9998")
    recalibrate(bench, weight, 200, "100.0002")
    assert (weight.incidents.get().since, shifts(bench, weight)) == (bench.day(-200), {work: "0.00020"})


def test_a_decided_incident_and_a_day_set_by_hand_are_not_narrowed(bench, weight):
    work, check = bench.approve(weighing(bench, weight, 300)), sum_check(bench, weight)
    recalibrate(bench, weight, 10, "100.0020")
    change_incident(actor=bench.qa, incident=weight.incidents.get(), since=bench.day(-400), reason="It was serviced")
    check(200, "0")
    assert (weight.incidents.get().since, listed(weight)) == (bench.day(-400), {work})
    decide(bench, weight, "recall")
    recalibrate(bench, weight, 100, "100.0000")
    assert (weight.incidents.get().since, listed(weight)) == (bench.day(-400), {work})


def test_a_day_in_the_future_is_refused_and_over_rest_hides_no_later_fault(api, bench, weight):
    work = bench.approve(weighing(bench, weight, 100))
    with pytest.raises(ValidationError, match="in the future"):
        recalibrate(bench, weight, -50, "100.0000")
    draft = recalibrate(bench, weight, -50, "100.0000", release=False)
    answer = api(bench.qa).post(f"/api/v1/standard-certificates/{draft.pk}/release/").json()
    assert (answer["state"], [each["code"] for each in answer["warnings"]]) == ("released", ["future_calibration"])
    recalibrate(bench, weight, 10, "100.0030", out_of_tolerance=True)
    assert shifts(bench, weight) == {work: "-0.00300"}


def test_our_own_calibration_that_is_approved_late_opens_its_incident(bench, weight):
    own, _first = own_weight(bench, weight, days_ago=300)
    work = bench.approve(weighing(bench, own, 100))
    own_weight(bench, weight, own, days_ago=10)
    own_weight(bench, weight, own, days_ago=20, reading="60")
    assert shifts(bench, own) == {work: "-0.06000"}


def test_a_certificate_that_rests_on_the_time_in_doubt_is_held_though_entered_later(bench, weight):
    recalibrate(bench, weight, 10, "100.0020")
    stated = {"issuer_kind": "other", "rests_on": [weight.certificates.last()], "calibrated_on": bench.day(-100)}
    lower = bench.standard("g", {"100": ("100.0000", "0.0005")}, **stated)
    assert "is on hold" in why_unusable(lower, bench.day())


def test_work_from_the_time_in_doubt_joins_the_incident_whenever_it_is_approved(bench, weight):
    original, draft = bench.approve(weighing(bench, weight, 200)), weighing(bench, weight, 100)
    report_incident(actor=bench.technician, standard=weight, reason="Scratched")
    bench.run_jobs()
    reworded = bench.approve(start_amendment(actor=bench.qa, certificate=original, reason="Typo", keep_results=True))
    assert set(shifts(bench, weight)) == {reworded}
    decide(bench, weight, "accepted")
    bench.approve(weighing(bench, weight, 0))
    late = bench.approve(draft)
    assert set(shifts(bench, weight)) == {reworded, late}


def test_a_mended_typo_mends_the_incident_and_ends_one_without_grounds(bench, weight):
    work = bench.approve(weighing(bench, weight, 100))
    new = recalibrate(bench, weight, 10, "99.0020")
    save_standard_certificate(actor=bench.qa, certificate=new, values=rows("99.9980"), reason="Mistyped")
    assert "it moved by −0.002000 g" in weight.incidents.get().summary
    assert shifts(bench, weight) == {work: "0.00200"}
    save_standard_certificate(actor=bench.qa, certificate=new, values=rows("99.9998"), reason="Mistyped again")
    assert (shifts(bench, weight), why_unusable(weight, bench.day())) == ({}, "")
    assert weight.incidents.get().closed_at


def test_what_is_foreseen_is_what_then_happens(bench, weight):
    own, _certificate = own_weight(bench, weight)
    bench.approve(weighing(bench, own, 100))
    recalibrate(bench, weight, 9, "100.0000")
    draft = recalibrate(bench, weight, 14, "100.0030", out_of_tolerance=True, release=False)
    [foreseen] = outlook.of_release(draft)
    assert not weight.incidents.exists()
    assert f"quarantine. 2 certificates in force rest on it since {bench.day(-500)}" in foreseen
    assert "go on hold: Working weight" in foreseen
    released = release_standard_certificate(actor=bench.qa, certificate=draft)
    assert (len(listed(weight)), weight.incidents.get().detail in foreseen) == (2, True)
    opens, revises = outlook.of_withdrawal(released)
    withdraw_standard_certificate(actor=bench.qa, certificate=released, reason="Recalled")
    withdrawal, first = weight.incidents.all()
    assert (withdrawal.cause, "certificate withdrawn" in opens) == ("withdrawn", True)
    assert (first.corrected, "waits for corrected values" in revises) == (None, True)


def test_a_role_that_an_earlier_procedure_left_behind_is_not_counted(bench, weight):
    other = bench.standard("g", {"100": ("100.0000", "0.0002")})
    session = bench.approve(weighing(bench, weight, 100)).session
    session.sections.get().standards.create(role="former", standard=other, certificate=other.certificates.get())
    recalibrate(bench, other, 10, "100.0020")
    assert shifts(bench, other) == {}


def test_pieces_that_were_not_adjusted_keep_their_stated_values(bench):
    stated = {"100": ("100.0000", "0.0002"), "200": ("200.0000", "0.0002")}
    weights = bench.standard("g", stated)
    balance = bench.instrument("g", "0", "300", "0.0001", "2 mg")
    readings = {at: f"{at}.0000 {at}.0000" for at in stated}
    bench.approve(bench.session(balance, weights, readings, performed_on=bench.day(-100)))
    left = stated | {"200": ("200.0001", "0.0002")}
    bench.certify(weights, "g", left, as_found=rows("100.0030"), calibrated_on=bench.day(-10))
    bench.run_jobs()
    effect = weights.incidents.get().effects.get()
    assert (effect.outcome, [point["shift"] for point in effect.points]) == ("flips", ["-0.00300", "-0.00010"])


def test_work_from_before_a_repair_that_is_approved_after_it_opens_the_repairs_incident(bench, weight):
    recalibrate(bench, weight, 100, "100.0030", out_of_tolerance=True)
    recalibrate(bench, weight, 10, "100.0000")
    decide(bench, weight, "accepted")
    work = bench.approve(weighing(bench, weight, 50))
    assert (shifts(bench, weight), weight.incidents.count()) == ({work: "0.00000"}, 2)

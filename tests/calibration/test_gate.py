"""Every kind of change to work meets the same three rules: a reason, a second person, and a word to the reviewer."""

from types import SimpleNamespace

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from accounts.errors import Conflict, Stale
from accounts.services import save_customer, save_lab
from audit.selectors import history
from calibration.findings import findings, obstacles
from calibration.models import Session
from calibration.selectors.changes import changes_since_review
from calibration.services.grid import Cell, enter_cells
from calibration.services.points import add_points, change_point, remove_point
from calibration.services.pooling import pool_from_history
from calibration.services.readings import Entry, enter_readings
from calibration.services.results import bring_up_to_date
from calibration.services.scope import save_scope_line
from calibration.services.sections import add_section, change_section, remove_section, repeat_as_left
from calibration.services.sessions import change_session, open_session
from calibration.services.workflow import return_session, submit_session
from certificates.amendments import start_amendment
from certificates.services import approve_session
from instruments.services import save_instrument, save_standard_certificate, save_type
from tests.bench import GOOD
from traceability.selectors import resting_on

CHECK = "The anvils are clean"
TWO_POINTS = GOOD | {"20": "20.010 20.012 20.011"}


def reading(actor, work, repeat, reason=""):
    entries = [Entry(point=work.point.pk, repeat=repeat, text="10.013", reason=reason)]
    return enter_readings(actor=actor, session=work.session, entries=entries)


def of_session(**values):
    return lambda actor, work, **more: change_session(actor=actor, session=work.session, **values, **more)


def of_section(**values):
    return lambda actor, work, **more: change_section(actor=actor, section=work.section, **values, **more)


def of_point(**values):
    return lambda actor, work, **more: change_point(actor=actor, point=work.point, **values, **more)


def more_points():
    return [{"nominal": "10", "label": "again", "readings": GOOD["10"].split()}]


CHANGES = {
    "reading": lambda actor, work, **more: reading(actor, work, 1, **more),
    "further reading": lambda actor, work, **more: reading(actor, work, 4, **more),
    "temperature": of_session(temperature="21.0"),
    "first pressure": of_session(pressure="1000"),
    "rule": of_session(decision_rule="guarded"),
    "day": lambda actor, work, **more: of_session(performed_on=work.bench.day(-1))(actor, work, **more),
    "check": of_section(checks={CHECK: True}),
    "first condition": of_section(conditions={"tilt": "0.001"}),
    "pooled": of_section(pooled={"x": {"sd": "0.001"}}),
    "phase": of_section(phase="as_left"),
    "standard": lambda actor, work, **more: of_section(standard=work.spare)(actor, work, **more),
    "procedure": lambda actor, work, **more: of_section(procedure=work.bench.procedure("direct"))(actor, work, **more),
    "label": of_point(label="left"),
    "direction": of_point(direction="rising"),
    "nominal": of_point(nominal="10.0"),
    "skipped point": lambda actor, work, **more: remove_point(actor=actor, point=work.point, **more),
    "points": lambda actor, work, **more: add_points(actor=actor, section=work.section, points=more_points(), **more),
    "section": lambda actor, work, **more: add_section(
        actor=actor, session=work.session, range=work.section.range, procedure=work.section.procedure, **more
    ),
    "as left": lambda actor, work, **more: repeat_as_left(actor=actor, section=work.section, **more),
    "section left out": lambda actor, work, **more: remove_section(actor=actor, section=work.section, **more),
}
LEAVING_IT_INCOMPLETE = {"further reading", "section", "as left", "section left out"}


@pytest.fixture
def work(bench, gauge, standard):
    """A draft that fails its one check."""
    direct = bench.procedure("direct").definition
    tilt = {"name": "tilt", "title": "Tilt", "source": "condition", "entered_as": "half_width", "default": "0.02"}
    changes = {"code": "checked", "checks": [CHECK], "inputs": [*direct["inputs"], tilt]}
    procedure = bench.procedure("direct", model=direct["model"] + " + tilt", **changes)
    session = bench.session(gauge, standard, TWO_POINTS, procedure=procedure, section={"checks": {CHECK: False}})
    spare = bench.standard("mm", {"10": ("10", "0.001"), "20": ("20", "0.001")})
    return parts_of(session, bench=bench, spare=spare)


def parts_of(session, **more):
    section = session.sections.get()
    return SimpleNamespace(session=session, section=section, point=section.points.first(), **more)


@pytest.fixture
def returned(bench, work):
    return_session(actor=bench.qa, session=bench.submit(work.session), comment="Look again")
    return work


def amendment(work, **how):
    certificate = work.bench.approve(work.session)
    session = start_amendment(actor=work.bench.qa, certificate=certificate, reason="A mistake", **how)
    return parts_of(session, bench=work.bench, spare=work.spare)


def stored(session):
    return Session.objects.values().get(pk=session.pk), list(session.sections.values()), history(session).count()


@pytest.mark.parametrize("name", CHANGES)
def test_after_review_a_change_needs_a_reason_and_bars_its_maker_from_approving(bench, returned, name):
    before = stored(returned.session)
    with pytest.raises(ValidationError) as refusal:
        CHANGES[name](bench.qa, returned)
    assert [field.rpartition(".")[2] for field in refusal.value.message_dict] == ["reason"]
    assert stored(returned.session) == before

    CHANGES[name](bench.qa, returned, reason="Misread")
    session = Session.objects.get(pk=returned.session.pk)
    assert {(event.actor, event.reason) for event in changes_since_review(session)} == {("qa", "Misread")}
    assert any("Misread" in finding.text for finding in findings(session))
    if name not in LEAVING_IT_INCOMPLETE:
        with pytest.raises(PermissionDenied, match="another QA manager"):
            bench.approve(session)


def test_an_amendment_of_the_wording_changes_the_listed_fields_and_no_others(bench, work):
    wording = amendment(work, keep_results=True)
    before = stored(wording.session)
    for change in CHANGES.values():
        with pytest.raises(Conflict, match="keeps the results"):
            change(bench.technician, wording, reason="Misread")
    assert stored(wording.session) == before
    texts = dict.fromkeys(("place", "item_condition", "departures", "remarks"), "Other words")
    change_session(actor=bench.qa, session=wording.session, received_on=bench.day(-3), annex=True, **texts)
    snapshot = bench.approve(wording.session).snapshot
    assert {name: snapshot[name] for name in texts} == texts


def test_an_amendment_of_the_wording_cannot_move_the_day_while_the_standard_is_in_quarantine(bench, standard, work):
    wording = amendment(work, keep_results=True)
    found = {"calibrated_on": bench.day(), "out_of_tolerance": True}
    bench.certify(standard, "mm", {"10": ("10.1", "0.002"), "20": ("20.1", "0.002")}, **found)
    with pytest.raises(Conflict, match="keeps the results"):
        change_session(actor=bench.technician, session=wording.session, performed_on=bench.day(-900), reason="Typo")

    Session.objects.filter(pk=wording.session.pk).update(performed_on=bench.day(-900))  # as release 0.1.0 let it
    assert [each.field for each in obstacles(Session.objects.get(pk=wording.session.pk))] == ["performed_on"]


def test_the_reviewer_reads_the_old_value_the_new_one_the_person_and_the_reason(bench, returned):
    change_section(actor=bench.technician, section=returned.section, checks={CHECK: True}, reason="Cleaned them")
    change_session(actor=bench.technician, session=returned.session, remarks="No reason is due for this.")
    (text,) = [each.text for each in findings(bench.submit(returned.session)) if each.code == "changed_work"]
    assert text.endswith(f"as found: checks › {CHECK} no → yes, by technician (Cleaned them).")
    assert "reason is due" not in text


def test_before_review_no_reason_is_due_but_one_that_is_typed_is_kept_and_the_person_counts(bench, admin, work):
    change_section(actor=bench.qa, section=work.section, checks={CHECK: True}, reason="Cleaned them")
    assert history(work.session).first().reason == "Cleaned them"
    with pytest.raises(PermissionDenied):
        bench.approve(work.session)
    return_session(actor=bench.qa, session=work.session, comment="No one else is here")
    save_lab(actor=admin, self_approval=True)
    assert bench.approve(work.session).snapshot["performed_by"] == ["QA Manager", "Technician"]


@pytest.mark.parametrize("whose", ["instrument", "type", "customer"])
def test_whoever_moves_the_limits_of_work_in_review_cannot_approve_it_until_it_is_submitted_again(
    bench, gauge, standard, customer, whose
):
    save_customer(actor=bench.qa, customer=customer, decision_rule="guarded")
    session, span = bench.submit(bench.session(gauge, standard, {"10": "10.049 10.049"})), gauge.type.ranges.get()
    assert session.verdict == "fail"
    if whose == "instrument":
        save_instrument(actor=bench.qa, instrument=gauge, mpe_overrides={span.pk: "0.2"})
    elif whose == "type":
        save_type(actor=bench.qa, type=gauge.type, ranges=[{"id": span.pk, "mpe": "0.2"}])
    else:
        save_customer(actor=bench.qa, customer=customer, decision_rule="simple")
    session = bring_up_to_date(session)
    (text,) = [each.text for each in findings(session) if each.code == "changed_work"]
    assert (session.verdict, "by qa" in text, "→ 0.2" in text or "→ Simple" in text) == ("pass", True, True)
    with pytest.raises(PermissionDenied):
        approve_session(actor=bench.qa, session=session, version=session.version)
    return_session(actor=bench.qa, session=session, comment="The limit was wrong")
    assert bench.approve(session).snapshot["verdict"] == "pass"


def test_an_amendment_lists_a_hysteresis_that_a_change_at_another_point_has_moved(bench, gauge, standard):
    points = [{"nominal": "10", "direction": way, "readings": ["10.010", "10.010"]} for way in ("rising", "falling")]
    certificate = bench.approve(bench.session(gauge, standard, points))
    work = parts_of(start_amendment(actor=bench.qa, certificate=certificate, reason="Misread"))
    entries = [Entry(point=work.point.pk, repeat=repeat, text="10.013", reason="Misread") for repeat in (1, 2)]
    enter_readings(actor=bench.technician, session=work.session, entries=entries)
    listed = bench.approve(work.session).snapshot["amendment"]["listed"]
    assert any("hysteresis 0.0000" in each["old"] and "hysteresis −0.0030" in each["new"] for each in listed)


def test_whoever_changed_the_original_cannot_approve_its_amendment(bench, make_user, work):
    other = make_user("deputy", "qa")
    change_session(actor=other, session=work.session, temperature="20.5")
    session = amendment(work).session
    bench.qa = other
    with pytest.raises(PermissionDenied):
        bench.approve(session)


@pytest.mark.parametrize(("days", "may_approve"), [(0, True), (-1, False)])
def test_opening_an_empty_session_is_work_only_if_it_states_another_day(bench, gauge, standard, days, may_approve):
    session = open_session(actor=bench.qa, instrument=gauge, performed_on=bench.day(days))
    method = {"range": gauge.type.ranges.get(), "procedure": bench.procedure("direct"), "standard": standard}
    add_section(actor=bench.technician, session=session, points=more_points(), **method)
    if may_approve:
        assert bench.approve(session).snapshot["performed_by"] == ["Technician"]
    else:
        with pytest.raises(PermissionDenied):
            bench.approve(session)


def test_pooling_passes_the_gate_too(bench, gauge, standard):
    bench.approve(bench.session(gauge, standard, GOOD))
    session = bench.submit(bench.session(gauge, standard, GOOD))
    section = return_session(actor=bench.qa, session=session, comment="Pool it").sections.get()
    with pytest.raises(ValidationError, match="say why"):
        pool_from_history(actor=bench.technician, section=section)
    assert pool_from_history(actor=bench.technician, section=section, reason="Asked for").pooled["x"]["dof"] == "2"


def test_the_grid_keeps_no_cell_while_the_reason_is_missing(bench, returned):
    row = returned.point.row_key
    cells = [
        Cell(row="new", column="nominal", repeat=0, text="20", was=""),
        Cell(row=row, column="x", repeat=1, text="10.02", was="10.010"),
    ]
    section, faults = enter_cells(actor=bench.technician, section=returned.section, cells=cells)
    assert ([fault.field for fault in faults.values()], section.points.count()) == (["reason", "reason"], 2)
    section, faults = enter_cells(actor=bench.technician, section=returned.section, cells=cells, reason="Misread")
    assert (faults, len(section.result["points"])) == ({}, 3)


def test_a_submission_is_refused_if_the_results_were_recomputed_since_they_were_seen(bench, standard, session):
    values = [{"nominal": "10", "value": "9.9", "U": "0.002", "k": "2", "unit": "mm"}]
    save_standard_certificate(actor=bench.qa, certificate=standard.certificates.get(), values=values, reason="Mistyped")
    assert session.verdict == "pass"
    with pytest.raises(Stale):
        submit_session(actor=bench.technician, session=session, version=session.version)
    session.refresh_from_db()
    assert (session.state, session.verdict) == ("draft", "fail")


def test_a_change_is_not_stale_because_the_session_was_behind_its_standard(bench, standard, session):
    values = [{"nominal": "10", "value": "10.001", "U": "0.002", "k": "2", "unit": "mm"}]
    save_standard_certificate(actor=bench.qa, certificate=standard.certificates.get(), values=values, reason="Mistyped")
    changed = change_session(actor=bench.technician, session=session, version=session.version, remarks="Clean")
    assert changed.recomputed["causes"] == ["a standard or its certificate"]
    with pytest.raises(Stale):
        change_session(actor=bench.technician, session=session, version=session.version, remarks="Dirty")


def test_a_section_that_changes_its_procedure_no_longer_rests_on_the_standard_of_the_old_role(bench, standard, session):
    inputs = [
        each | {"role": "block"} if "role" in each else each for each in bench.procedure("direct").definition["inputs"]
    ]
    other = bench.procedure("direct", code="by-block", inputs=inputs)
    block = bench.standard("mm", {"10": ("10", "0.001")})
    change_section(actor=bench.technician, section=session.sections.get(), procedure=other, standards={"block": block})
    certificate = bench.approve(session)
    assert (list(resting_on(bench.qa, standard)), list(resting_on(bench.qa, block))) == ([], [certificate])


@pytest.mark.parametrize("was_in_scope", [False, True])
def test_every_amendment_keeps_the_scope_under_which_the_work_was_first_approved(
    bench, admin, gauge, standard, was_in_scope
):
    # u² = 0.001²/3 + 0.001²/12 + 0.001² mm², so U is about 0.0025 mm: under both capabilities.
    save_lab(actor=admin, accreditation_body="The Accreditation Body", accreditation_number="K-0042")
    span = {"name": "Length", "unit": "mm", "low": "0", "high": "15"}
    line = save_scope_line(actor=bench.qa, **span | {"low": "0" if was_in_scope else "12"}, capability="0.004")
    certificate = first = bench.approve(bench.session(gauge, standard, GOOD))
    save_scope_line(actor=bench.qa, line=line, **span, capability="0.009")
    for _again in range(2):
        certificate = bench.approve(start_amendment(actor=bench.qa, certificate=certificate, reason="Recomputed"))
        (point,) = certificate.snapshot["sections"][0]["result"]["points"]
        assert point == first.snapshot["sections"][0]["result"]["points"][0] | {"id": point["id"]}
        assert point["in_scope"] is certificate.snapshot["accreditation_mark"] is was_in_scope
        assert (point["U"] == "0.0040") is was_in_scope
    assert bench.results(bench.session(gauge, standard, GOOD))[0]["U"] == "0.0090"

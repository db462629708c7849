"""Steps in the life of a 100 g weight, for the tests of incidents."""

from instruments.services import save_standard
from instruments.services.incidents import decide_incident


def rows(value, U="0.0002"):
    return [{"nominal": "100", "value": value, "U": U, "k": "2", "unit": "g"}]


def weighing(bench, standard, days_ago):
    balance = bench.instrument("g", "0", "200", "0.0001", "10 mg")
    return bench.session(balance, standard, {"100": "100.0000 100.0000"}, performed_on=bench.day(-days_ago))


def recalibrate(bench, standard, days_ago, value, found=None, **more):
    figures = {"values": rows(value), "as_found": rows(found) if found else []}
    return bench.certify(standard, "g", {}, calibrated_on=bench.day(-days_ago), **figures, **more)


def newest(bench, standard):
    bench.run_jobs()
    return standard.incidents.first()


def shifts(bench, standard):
    """Of the newest incident. None where it cannot be recomputed."""
    effects = newest(bench, standard).effects.all()
    return {each.certificate: each.points[0]["shift"] if each.points else None for each in effects}


def decide(bench, standard, decision):
    values = {"decision": decision, "grounds": "Reviewed", "lift_quarantine": True}
    return decide_incident(actor=bench.qa, incident=newest(bench, standard), **values)


def own_weight(bench, reference, own=None, days_ago=200, reading="0"):
    instrument = own.instrument if own else bench.instrument("g", "100", "200", mpe="50 mg", own=True)
    own = own or save_standard(actor=bench.qa, instrument=instrument, name="Working weight")
    points = [{"nominal": "100", "readings": [reading] * 3, "conditions": {"d_comp": "0.03"}}]
    session = bench.session(
        instrument, reference, points, procedure="working-standard", performed_on=bench.day(-days_ago)
    )
    return own, bench.approve(session)

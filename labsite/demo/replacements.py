"""A certificate that was amended, and one that was withdrawn. All data are invented."""

from accounts.services import save_customer
from calibration.services.readings import Entry, enter_readings
from certificates.amendments import start_amendment
from certificates.retraction import withdraw
from instruments.services import save_instrument
from labsite.demo.bench import Bench, points

_READ = {"10": "10.04 10.05 10.03", "40": "40.09 40.11 40.10", "70": "70.17 70.15 70.61", "100": "100.22 100.24 100.21"}
_DOUBTED = {"10": "9.98 9.99 9.97", "40": "39.95 39.97 39.96", "100": "99.91 99.90 99.93"}


def fill(bench: Bench) -> None:
    save_customer(actor=bench.admin, customer=bench.customer, email="quality@example.org", prints_due_date=True)
    rows = [("0", "0", "0.004", "N"), ("50", "50.002", "0.006", "N"), ("100", "100.003", "0.010", "N")]
    machine = bench.instrument("Deadweight force machine", "DW-100", "F-001", [])
    standard = bench.standard(machine, rows, form="table", drift="20 ppm")
    bench.scope("Force gauges", "N", "1", "100", "0.004 + 1e-4*x")
    span = ("Tension", "N", "0", "100", "0.01", "0.5 % of span", "direct")
    gauge = bench.instrument("Digital force gauge", "FG-100", "F2271", [span], owner=bench.customer)
    first = bench.issue(bench.session(gauge, 320, {"standard": standard, "points": points(_READ)}))

    reason = "Two digits of the serial number were swapped, and one reading at 70 N was mistyped."
    session = start_amendment(actor=bench.technician, certificate=first, reason=reason)
    save_instrument(actor=bench.qa, instrument=gauge, serial_number="F2217")
    point = session.sections.get().points.get(nominal="70")
    slip = Entry(point=point.pk, repeat=3, text="70.16", reason="The gauge's own log shows 70.16.")
    enter_readings(actor=bench.technician, session=session, entries=[slip])
    bench.issue(session)

    other = bench.another(gauge, "F2305", bench.customer)
    doubted = bench.issue(bench.session(other, 20, {"standard": standard, "points": points(_DOUBTED)}))
    withdraw(actor=bench.qa, certificate=doubted, reason="The gauge was mounted askew. It will be calibrated again.")

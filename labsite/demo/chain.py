"""A chain of three levels with some years of history, and a reference weight that comes back lighter.

Institute, primary weights, working weights, customers' balances. The incident is left for the QA manager to decide.
All data are invented.
"""

from decimal import Decimal

from instruments import services as instruments
from instruments.models import Instrument, Standard
from instruments.services.checks import record_check, save_check_plan
from instruments.services.reminders import subscribe
from labsite.demo.bench import Bench, points
from traceability.assessment import assess

# By days ago: how much the 100, 200 and 500 g weights weigh above nominal, in mg.
_PRIMARY = {1150: "0.012 -0.020 0.051", 790: "0.015 -0.018 0.058", 430: "0.017 -0.013 0.066"}
_SCRATCHED = "0.020 -0.465 0.071"
_U = {"100": "0.016", "200": "0.030", "500": "0.080"}
_WORKING = {
    760: {"100": "0.11 0.12 0.10", "200": "0.26 0.24 0.25", "500": "-0.42 -0.38 -0.40"},
    400: {"100": "0.10 0.10 0.11", "200": "0.22 0.24 0.23", "500": "-0.45 -0.41 -0.46"},
}
# By days ago: what the balance shows above the nominal load, in mg.
_BALANCE = {
    740: {"100": "0.2 0.1 0.2", "200": "0.4 0.5 0.4", "300": "0.4 0.4 0.5", "500": "-0.3 -0.2 -0.3"},
    385: {"100": "0.3 0.2 0.3", "200": "0.7 0.7 0.8", "300": "0.6 0.7 0.6", "500": "-0.1 0.0 -0.1"},
    60: {"100": "0.4 0.4 0.3", "200": "1.0 1.1 1.0", "300": "0.9 0.8 0.8", "500": "0.1 0.2 0.1"},
}
_CHECKS = "0.11 0.09 0.12 0.10 0.08 0.11 0.13 0.10 0.17 0.11 0.09 0.10"


def fill(bench: Bench) -> None:
    instrument = bench.instrument("Primary weights", "W-E1", "W-000", [])
    primary = instruments.save_standard(actor=bench.qa, instrument=instrument, name="Primary weights", drift="0.1 ppm")
    for days_ago, excess in _PRIMARY.items():
        _certify(bench, primary, days_ago, excess)

    span = ("Conventional mass", "g", "100", "500", "", "0..100: 0.5 mg; 100..200: 1 mg; 200..500: 2.5 mg")
    instrument = bench.instrument("Working weights", "W-F1", "W-010", [span])
    instruments.save_instrument(actor=bench.qa, instrument=instrument, interval_months=18)
    working = instruments.save_standard(actor=bench.qa, instrument=instrument, name="Working weights", drift="0.3 ppm")
    for days_ago, differences in _WORKING.items():
        compared = [point | {"conditions": {"d_comp": "0.02"}} for point in points(differences)]
        section = {"procedure": "working-standard", "standard": primary, "points": compared}
        bench.issue(bench.session(instrument, days_ago, section))

    span = ("Load", "g", "0", "520", "0.0001", "1 mg")
    balance = bench.instrument("Analytical balance", "AB-520", "B5107", [span], owner=bench.customer)
    for days_ago, shown in _BALANCE.items():
        _calibrate(bench, balance, working, days_ago, shown)
    steady = {"100": "0.1 0.0 0.1", "200": "0.1 0.2 0.1", "500": "-0.5 -0.4 -0.5"}
    _calibrate(bench, bench.another(balance, "B5230", bench.customer2), working, 350, steady)
    without_200 = {"100": "0.0 0.1 0.1", "500": "-0.2 -0.3 -0.2"}
    _calibrate(bench, bench.another(balance, "B5311", bench.customer2), working, 45, without_200)
    subscribe(actor=bench.qa, customer=bench.customer, wanted=True)

    name = "100 g against the check weight"
    plan = save_check_plan(
        actor=bench.qa, standard=working, name=name, every_days=30, unit="mg", target="0.10", limit="0.09"
    )
    for month, value in enumerate(_CHECKS.split()):
        record_check(actor=bench.technician, plan=plan, value=value, performed_on=bench.day(365 - 30 * month))

    _certify(bench, primary, 6, _SCRATCHED)
    assess(primary.incidents.get().pk, lambda _percent: None)


def _certify(bench: Bench, standard: Standard, days_ago: int, excess: str) -> None:
    instruments.save_standard_certificate(
        actor=bench.qa,
        standard=standard,
        number=f"INVENTED-M-{bench.day(days_ago).year}",
        issuer="Example National Metrology Institute",
        issuer_kind="national_institute",
        calibrated_on=bench.day(days_ago),
        valid_until=bench.day(days_ago - 730),
        values=[
            {"nominal": nominal, "deviation_from_nominal": mg, "U": U, "k": "2", "unit": "g", "figure_unit": "mg"}
            for (nominal, U), mg in zip(_U.items(), excess.split(), strict=True)
        ],
        release=True,
    )


def _calibrate(bench: Bench, balance: Instrument, weights: Standard, days_ago: int, shown: dict[str, str]) -> None:
    """300 g is a stack of two weights."""
    readings = {
        load: " ".join(f"{Decimal(load) + Decimal(mg) / 1000:.4f}" for mg in above.split())
        for load, above in shown.items()
    }
    section = {"procedure": "direct", "standard": weights, "points": points(readings)}
    bench.issue(bench.session(balance, days_ago, section))

"""How long it takes to find 10,000 certificates that rest on a standard through three levels, and to recompute some.

    python benchmarks/impact.py

It works in a temporary lab on SQLite. Two certificates are issued through the services; the rest are copies.
"""

import os
import tempfile
import time
from copy import copy
from typing import Any

import django

COUNT = 10_000
RECOMPUTED = 100


def main() -> None:
    # Django's models can be imported only once it has been set up.
    from django.core.management import call_command
    from django.db import connection, transaction
    from django.test.utils import CaptureQueriesContext

    from calibration.models import Section, SectionStandard, Session
    from certificates.models import Certificate
    from instruments.services import save_standard, save_standard_certificate
    from labsite.demo.bench import Bench, points
    from traceability.recomputation import Recomputation
    from traceability.selectors import affected, resting_on

    call_command("migrate", verbosity=0)
    bench = Bench.set_up()
    rows = [(nominal, nominal, "0.00003", "g") for nominal in ("100", "200", "500")]
    reference = bench.standard(bench.instrument("Reference weights", "R", "1", []), rows)
    weights = bench.instrument("Working weights", "W", "2", [("Mass", "g", "100", "500", "", "5 mg")])
    working = save_standard(actor=bench.qa, instrument=weights, name="Working weights")
    compared = [{"nominal": at, "readings": ["0.1", "0.2", "0.1"], "conditions": {"d_comp": "0.02"}} for at, *_ in rows]
    bench.issue(
        bench.session(weights, 50, {"procedure": "working-standard", "standard": reference, "points": compared})
    )
    balance = bench.instrument("Balance", "B", "3", [("Load", "g", "0", "500", "0.0001", "1 mg")], owner=bench.customer)
    read = points({at: f"{at}.0001 {at}.0002 {at}.0001" for at, *_ in rows})
    model = bench.issue(bench.session(balance, 20, {"procedure": "direct", "standard": working, "points": read}))

    def twin(row: Any, **changes: Any) -> Any:
        row = copy(row)
        vars(row).update({"id": None, **changes})
        return row

    section = model.session.sections.get()
    use = section.standards.get()
    with transaction.atomic():
        sessions = Session.objects.bulk_create(twin(model.session) for _copy in range(COUNT - 2))
        bare = {"basis": {"standards": {use.role: {}}}, "result": {}, "simulation": {}}
        sections = Section.objects.bulk_create(twin(section, session_id=each.pk, **bare) for each in sessions)
        SectionStandard.objects.bulk_create(twin(use, section_id=each.pk) for each in sections)
        Certificate.objects.bulk_create(
            (twin(model, session_id=each.pk, number=f"B-{each.pk}", token=str(each.pk)) for each in sessions), 200
        )

    first = reference.certificates.get()
    same = {name: getattr(first, name) for name in ("standard", "issuer", "issuer_kind", "valid_until")}
    moved = [row | {"value": row["nominal"] + ".0004"} for row in first.values]

    def release() -> None:
        save_standard_certificate(
            actor=bench.qa, number="2", calibrated_on=bench.day(0), values=moved, release=True, **same
        )

    steps = {
        "open the incident": release,
        "find its certificates": lambda: len(affected(reference.incidents.get())),
        "find all that rests on the standard": lambda: len(resting_on(bench.qa, reference).values_list("number")),
    }
    for name, step in steps.items():
        with CaptureQueriesContext(connection) as queries:
            began, cpu = time.perf_counter(), time.process_time()
            found = step()
            times = f"{time.perf_counter() - began:.2f} s ({time.process_time() - cpu:.2f} s of CPU)"
        print(f"{name}: {times}, {len(queries)} queries" + (f", {found} found" if found else ""))

    recomputation, cpu = Recomputation(reference.incidents.get()), time.process_time()
    outcomes = {str(recomputation.effect(model.snapshot)["outcome"]) for _each in range(RECOMPUTED)}
    print(f"recompute one of three points: {1000 * (time.process_time() - cpu) / RECOMPUTED:.1f} ms of CPU, {outcomes}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        for variable in ("DATABASE_URL", "REDIS_URL"):
            os.environ.pop(variable, None)
        os.environ |= {"ETALON_HOME": home, "DJANGO_SETTINGS_MODULE": "labsite.settings"}
        django.setup()
        main()

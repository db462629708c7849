"""Times lists, search and home pages in a large lab, and the import of 10 000 instruments.

    ETALON_HOME=$(mktemp -d) [DATABASE_URL=…] python benchmarks/large_lab.py pages|import

It fills the database, so give it an empty one. Pages are timed through Django's test client, without a network.
"""

import os
import random
import statistics
import sys
import threading
import time
from datetime import date, timedelta

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings")
django.setup()

from django.core.management import call_command  # noqa: E402
from django.db import connection, transaction  # noqa: E402
from django.test import Client  # noqa: E402
from django.utils import timezone  # noqa: E402

from accounts.models import Customer, User  # noqa: E402
from accounts.services import save_customer, set_up_lab  # noqa: E402
from calibration.models import Session  # noqa: E402
from certificates.models import Certificate  # noqa: E402
from instruments.models import Instrument, InstrumentType  # noqa: E402
from moving_in import services  # noqa: E402
from moving_in.plan import Plan  # noqa: E402
from sheets import write_xlsx  # noqa: E402

SIZE = 100_000
PAGES = """
/ /search/?q=SN004217 /search/?q=4217 /search/?q=7 /search/?q=zz /search/?q=Works+17 /search/?q=nothing
/instruments/ /instruments/?page=200 /instruments/?q=4217 /instruments/?q=gauge /instruments/?q=zz
/instruments/?sort=type /instruments/?sort=-owner /instruments/?sort=status /instruments/?status=retired
/instruments/1/ /instrument-types/ /customers/ /review/
/sessions/ /sessions/?q=4217 /sessions/?q=gauge /sessions/?sort=-day /sessions/?sort=instrument /sessions/?state=draft
/certificates/ /certificates/?q=4217 /certificates/?q=gauge /certificates/?sort=number /certificates/?sort=instrument
/certificates/?from=2001-01-01&to=2001-02-01
"""


def fill(user):
    chance, now = random.Random(1), timezone.now()
    owners = Customer.objects.bulk_create(Customer(name=f"Works {number}") for number in range(1000))
    types = InstrumentType.objects.bulk_create(
        InstrumentType(maker=f"Maker {number % 50}", model=f"M{number}", description="Pressure gauge")
        for number in range(1000)
    )
    for start in range(0, SIZE, 5000):
        instruments = Instrument.objects.bulk_create(
            Instrument(
                type=chance.choice(types),
                owner=chance.choice(owners),
                serial_number=f"SN{number:06}",
                asset_tag=f"T-{chance.randrange(10**6)}",
                interval_months=12,
            )
            for number in range(start, start + 5000)
        )
        sessions = Session.objects.bulk_create(
            Session(
                instrument=each,
                performed_on=now.date() - timedelta(days=chance.randrange(400)),
                opened_by=user,
                verdict="pass",
                state="approved",
                header={"filler": "x" * 600},
            )
            for each in instruments
        )
        Certificate.objects.bulk_create(
            Certificate(
                number=f"C-{each.pk:06}",
                kind="calibration",
                session=each,
                instrument=each.instrument,
                customer=each.instrument.owner,
                issued_at=now,
                snapshot={"filler": "x" * 1000},
                token=f"{each.pk:024}",
            )
            for each in sessions
        )
    Session.objects.bulk_create(
        Session(instrument=each, performed_on=now.date(), opened_by=user, state=chance.choice(["draft", "submitted"]))
        for each in instruments[:200]
    )
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE" if connection.vendor == "postgresql" else "ANALYZE")


def pages(user):
    if not Certificate.objects.exists():
        fill(user)
    client = Client(SERVER_NAME="localhost")
    client.force_login(user)
    for path in sys.argv[2:] or PAGES.split():
        times = []
        for _run in range(5):
            start = time.perf_counter()
            status = client.get(path).status_code
            times.append(1000 * (time.perf_counter() - start))
        print(f"{path:50} {status} median {statistics.median(times):5.0f} ms, best {min(times):5.0f} ms")


def importing(user):
    """A second connection writes all the while, as a technician would, and its longest wait is reported."""
    rows = [
        [f"{number:06}", f"Maker {number % 50}", f"I{number % 500}", f"Plant {number % 300}", 12, date(2020, 1, 31)]
        for number in range(10_000)
    ]
    content = b"".join(write_xlsx([["Serial number", "Maker", "Model", "Owner", "Interval", "Last calibrated"], *rows]))
    waits, finished = [], threading.Event()
    customer = save_customer(actor=user, name=f"Writer {time.time()}")

    def keep_writing():
        while not finished.wait(0.05):
            start = time.perf_counter()
            with transaction.atomic():
                Customer.objects.filter(pk=customer.pk).update(address="")
            waits.append(time.perf_counter() - start)

    def carry_out(plan, store=Plan.carry_out):
        start, processor = time.perf_counter(), time.thread_time()
        store(plan)
        print(
            f"storing: {time.perf_counter() - start:.1f} s, of which processor {time.thread_time() - processor:.1f} s"
        )

    Plan.carry_out = carry_out
    job = services.upload(actor=user, kind="instruments", name="list.xlsx", content=content)
    threading.Thread(target=keep_writing, daemon=True).start()
    for step in ("dry run", "import"):
        start, processor = time.perf_counter(), time.process_time()
        services.work(job.pk, lambda _percent: None)
        print(
            f"{step}: {time.perf_counter() - start:.1f} s, of which processor {time.process_time() - processor:.1f} s"
        )
        job = services.start_import(actor=user, job=job)
    time.sleep(0.5)
    finished.set()
    print(f"{job.state}; the other writer waited at most {max(waits):.1f} s")


if __name__ == "__main__":
    call_command("migrate", verbosity=0)
    lab = {"name": "Large Laboratory", "address": "1 Bench Road"}
    password = os.urandom(12).hex()
    first = User.objects.first() or set_up_lab(
        lab=lab, username="admin", name="Administrator", password=password, roles=["qa"]
    )
    {"pages": pages, "import": importing}[sys.argv[1]](first)

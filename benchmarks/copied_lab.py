"""Grows a lab on PostgreSQL that has issued one certificate, by copying its rows. The copies would fail an audit.

Whatever a lab collects grows with its size. Its open work, its own instruments and the usual customer's do not.
"""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import psycopg

FIRST_ID = 1000
OPEN_SESSIONS, OWN_INSTRUMENTS, INSTRUMENTS_A_CUSTOMER = 200, 60, 100
POINTS, REPEATS, EVENTS = 4, 5, 5
DAYS, RARE_CASES = 400, 120
KINDS = ["Micrometer", "Calliper", "Pressure gauge", "Thermometer", "Multimeter", "Balance", "Dial gauge", "Pipette"]
MAKERS = [start + end for start in ("Al", "Bor", "Cen", "Dur", "Ek") for end in ("tec", "mess", "lab", "tron", "via")]
TRADES = ["Works", "Foundry", "Dairy", "Pharma", "Motors", "Energy", "Shipyard", "Plastics", "Hospital", "Brewery"]
# The customer with this id has a twentieth of all instruments, and the user `large`.
LARGE_CUSTOMER = FIRST_ID + 1


def multiply(url: str, size: int) -> str:
    """To `size` instruments, each with a certificate, 20 readings, 5 events, an e-mail and a webhook's delivery."""
    with psycopg.connect(url, autocommit=True) as database:
        database.execute("SET session_replication_role = replica")  # no triggers, and no checks of foreign keys
        # Building an index at the end is several times as quick as adding to it.
        indexes = database.execute(
            "SELECT indexname, indexdef FROM pg_indexes WHERE schemaname = 'public'"
            " AND indexname NOT IN (SELECT conname FROM pg_constraint) ORDER BY indexdef NOT LIKE '%USING gin%'"
        ).fetchall()
        for name, _definition in indexes:
            database.execute(f'DROP INDEX "{name}"')
        lab = _Copier(database, size)
        lab.register()
        lab.work()
        lab.traces()
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(partial(_build, url), [definition for _name, definition in indexes]))
        database.execute("VACUUM ANALYZE")
        tables = {"instruments": "instruments_instrument", "certificates": "certificates_certificate"}
        tables |= {"readings": "calibration_reading", "events": "audit_event"}
        counts = {
            name: database.execute(f"SELECT count(*) FROM {table}").fetchall()[0][0] for name, table in tables.items()
        }
    return ", ".join(f"{count:,} {name}" for name, count in counts.items())


def _build(url: str, index: str) -> None:
    with psycopg.connect(url, autocommit=True, options="-c maintenance_work_mem=512MB") as database:
        database.execute(index)


def _one_of(words: list[str], number: str) -> str:
    return f"(ARRAY{words})[1 + ({number}) % {len(words)}]"


def _rarely(usual: str, **one_in: int) -> str:
    cases = (f"WHEN n % {each} = {place} THEN {word!r}" for place, (word, each) in enumerate(one_in.items(), 3))
    return f"CASE {' '.join(cases)} ELSE '{usual}' END"


class _Copier:
    """Its values are SQL, in which `n` counts the copies and `model` is the row that is copied."""

    SAME = f"{FIRST_ID} + n"

    def __init__(self, database: psycopg.Connection, size: int) -> None:
        self.database, self.size, self.groups = database, size, max(2, size // INSTRUMENTS_A_CUSTOMER)
        # What is rare happens as often in either lab. The answers are then equally long, and harder to find.
        self.seldom = size // RARE_CASES | 1
        self.type = f"{FIRST_ID} + (n / 7) % {self.groups}"
        self.days_ago = f"({DAYS} * ({size} - n) / {size})"
        self.number = "'C-0-' || lpad(n::text, 6, '0')"

    def serial(self, n: str) -> str:
        """In another order than that of arrival, as real ones are."""
        return f"'SN' || lpad((({n})::bigint * 7919 % {self.size})::text, 6, '0')"

    def owner(self, column: str) -> str:
        return (
            f"CASE WHEN n % {self.groups} = 0 THEN model.{column} WHEN n % 20 = 1 THEN {LARGE_CUSTOMER}"
            f" WHEN n % {max(1, self.size // OWN_INSTRUMENTS)} = 2 THEN NULL ELSE {FIRST_ID} + n % {self.groups} END"
        )

    def copy(self, table: str, count: int, start: int = 0, **changed: str) -> None:
        run = self.database.execute
        names = [column.name for column in run(f"SELECT * FROM {table} LIMIT 0").description or []]
        values = ", ".join(({"id": self.SAME} | changed).get(name, f'model."{name}"') for name in names)
        model = f"(SELECT * FROM {table} WHERE id < {FIRST_ID} ORDER BY id DESC LIMIT 1) AS model"
        numbers = f"generate_series({start}, {start + count - 1}) AS n"
        assert run(f"INSERT INTO {table} SELECT {values} FROM {model}, {numbers}").rowcount == count, table
        run(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), {FIRST_ID + start + count})")

    def register(self) -> None:
        name = f"initcap(translate(left(md5(n::text), 6), '0123456789', 'ilmnoprstu')) || ' ' || {_one_of(TRADES, 'n')}"
        self.copy("accounts_customer", self.groups, name=f"{name} || ' ' || n", email="'office@' || n || '.example'")
        username = f"CASE WHEN {self.SAME} = {LARGE_CUSTOMER} THEN 'large' ELSE 'contact' || n END"
        self.copy("accounts_user", self.groups, username=username, name="'Contact ' || n", customer_id=self.SAME)
        named = {"maker": _one_of(MAKERS, "n"), "model": "'M' || n", "description": _one_of(KINDS, "n")}
        self.copy("instruments_instrumenttype", self.groups, **named)
        self.copy("instruments_range", self.groups, type_id=self.SAME)
        day = f"current_date - {self.days_ago}"
        self.copy(
            "instruments_instrument",
            self.size,
            type_id=self.type,
            owner_id=self.owner("owner_id"),
            serial_number=self.serial("n"),
            asset_tag="CASE WHEN n % 3 = 0 THEN '' ELSE 'T-' || left(md5(n::text), 8) END",
            status=_rarely("in_service", retired=7, out_of_service=self.seldom),
            interval_months="12",
            certified_on=day,
            calibrated_on=day,
            due_on=f"{day} + interval '12 months'",
        )

    def work(self) -> None:
        size, same = self.size, self.SAME
        done = {"performed_on": f"current_date - {self.days_ago}", "verdict": _rarely("pass", fail=11)}
        self.copy("calibration_session", size, instrument_id=same, **done)
        unapproved = {"state": _one_of(["draft", "submitted"], "n"), "approved_at": "NULL", "approved_by_id": "NULL"}
        unapproved["submitted_at"] = "CASE WHEN n % 2 = 1 OR n % 10 = 0 THEN model.submitted_at END"
        self.copy("calibration_session", OPEN_SESSIONS, size, instrument_id=f"{FIRST_ID} + n % {size}", **unapproved)
        self.copy("calibration_section", size + OPEN_SESSIONS, session_id=same, range_id=self.type)
        self.copy("calibration_sectionstandard", size + OPEN_SESSIONS, section_id=same)
        self.copy("calibration_point", size * POINTS, section_id=f"{FIRST_ID} + n / {POINTS}")
        cell = {"point_id": f"{FIRST_ID} + n / {REPEATS}", "repeat": f"1 + n % {REPEATS}"}
        self.copy("calibration_reading", size * POINTS * REPEATS, **cell)
        self.copy(
            "certificates_certificate",
            size,
            session_id=same,
            instrument_id=same,
            number=self.number,
            token="left(md5(n::text), 24)",
            status=_rarely("issued", superseded=self.seldom, withdrawn=self.seldom),
            issued_at=f"now() - make_interval(days => {self.days_ago})",
            customer_id=self.owner("customer_id"),
        )

    def traces(self) -> None:
        size, rare = self.size, f"n % {EVENTS * self.seldom}"
        actor = _one_of(["bench", "bench", "reviewer"], "n")
        action = _one_of(["created", "readings entered", "submitted", "approved", "downloaded"], "n")
        self.copy(
            "audit_event",
            size * EVENTS,
            position=f"{10**9} + n",
            at=f"now() - interval '{DAYS} days' * (1 - n / {size * EVENTS}.0)",
            actor=f"CASE WHEN {rare} = 1 THEN 'admin' ELSE {actor} END",
            action=f"CASE WHEN {rare} = 0 THEN 'sign-in failed' WHEN n % 97 = 0 THEN 'signed in' ELSE {action} END",
            record_type="CASE WHEN n % 97 = 0 THEN 'user' ELSE 'session' END",
            record_id=f"{FIRST_ID} + n / {EVENTS}",
            summary=f"'S-' || {FIRST_ID} + n / {EVENTS} || ': Altec M1, ' || {self.serial(f'n / {EVENTS}')}",
            changes="""'{"5 mm, reading 1": [null, "5.' || lpad((n % 1000)::text, 4, '0') || '"]}'""",
            reason="CASE WHEN n % 211 = 0 THEN 'Misread the scale' ELSE '' END",
        )
        self.copy("jobs_job", size * 2, record_id=f"{FIRST_ID} + n / 2", state="'done'")
        sent = {"subject": f"'Certificate ' || {self.number}", "key": "'copy ' || n", "sent_at": "now()"}
        self.copy("accounts_message", size, to=f"""'["office@' || n % {self.groups} || '.example"]'""", **sent)
        # Switched off, so that nothing is ever sent.
        self.database.execute(
            "INSERT INTO webhooks_webhook (id, name, url, secret, topics, is_active, since, position, rests_until)"
            " VALUES (1, 'ERP', 'http://127.0.0.1/', '', '[]', false, now(), 0, now())"
        )
        self.database.execute(
            "INSERT INTO webhooks_delivery"
            " (webhook_id, event_id, topic, subject, message_id, body, state, failures, made_at)"
            f" SELECT 1, {self.SAME}, 'certificate.issued', {self.number}, md5(n::text), repeat('x', 400),"
            f" {_rarely('done', failed=self.seldom)}, 0, now() FROM generate_series(0, {size - 1}) AS n"
        )

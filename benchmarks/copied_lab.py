"""Grows a lab on PostgreSQL that has issued one certificate, by copying its rows. The copies would fail an audit."""

import psycopg

FIRST_ID = 1000
OPEN_SESSIONS = 200
POINTS, REPEATS, EVENTS = 4, 5, 5
INSTRUMENTS_A_CUSTOMER = 100


def multiply(url: str, size: int) -> str:
    """To `size` instruments, each with a certificate and 20 readings. The open work stays fixed."""
    groups = max(1, size // INSTRUMENTS_A_CUSTOMER)
    # The first group of instruments goes to the customer who has a user.
    owner = f"CASE WHEN n % {groups} = 0 THEN {{}} ELSE {FIRST_ID} + n % {groups} END"
    same, serial = f"{FIRST_ID} + n", "'SN' || lpad(n::text, 6, '0')"
    days_ago = f"(400 * ({size} - n) / {size})"
    type = f"{FIRST_ID} + (n / 7) % {groups}"
    with psycopg.connect(url, autocommit=True) as database:
        database.execute("SET session_replication_role = replica")  # no triggers, and no checks of foreign keys

        def copy(table: str, count: int, start: int = 0, **changed: str) -> None:
            names = [column.name for column in database.execute(f"SELECT * FROM {table} LIMIT 0").description or []]
            values = ", ".join(({"id": same} | changed).get(name, f'model."{name}"') for name in names)
            model = f"(SELECT * FROM {table} WHERE id < {FIRST_ID} ORDER BY id DESC LIMIT 1) AS model"
            numbers = f"generate_series({start}, {start + count - 1}) AS n"
            database.execute(f"INSERT INTO {table} SELECT {values} FROM {model}, {numbers}")
            database.execute(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), {FIRST_ID + start + count})")

        copy("accounts_customer", groups, name="'Works ' || n")
        copy(
            "instruments_instrumenttype",
            groups,
            maker="'Maker ' || n % 50",
            model="'M' || n",
            description="'Micrometer'",
        )
        copy("instruments_range", groups, type_id=same)
        named = {"serial_number": serial, "asset_tag": "'T-' || left(md5(n::text), 8)", "interval_months": "12"}
        copy("instruments_instrument", size, type_id=type, owner_id=owner.format("model.owner_id"), **named)
        copy("calibration_session", size, instrument_id=same, performed_on=f"current_date - {days_ago}")
        unapproved = {
            "state": "(ARRAY['draft', 'submitted'])[1 + n % 2]",
            "approved_at": "NULL",
            "approved_by_id": "NULL",
        }
        copy("calibration_session", OPEN_SESSIONS, size, instrument_id=f"{FIRST_ID} + n % {size}", **unapproved)
        copy("calibration_section", size + OPEN_SESSIONS, session_id=same, range_id=type)
        copy("calibration_sectionstandard", size + OPEN_SESSIONS, section_id=same)
        copy("calibration_point", size * POINTS, section_id=f"{FIRST_ID} + n / {POINTS}")
        cell = {"point_id": f"{FIRST_ID} + n / {REPEATS}", "repeat": f"1 + n % {REPEATS}"}
        copy("calibration_reading", size * POINTS * REPEATS, **cell)
        issued = {
            "number": "'C-0-' || lpad(n::text, 6, '0')",
            "token": "left(md5(n::text), 24)",
            "issued_at": f"now() - make_interval(days => {days_ago})",
            "customer_id": owner.format("model.customer_id"),
        }
        copy("certificates_certificate", size, session_id=same, instrument_id=same, **issued)
        about = {"record_type": "'session'", "record_id": f"{FIRST_ID} + n / {EVENTS}"}
        summary = f"'Maker M1, SN' || lpad((n / {EVENTS})::text, 6, '0')"
        at = f"now() - make_interval(secs => {size * EVENTS} - n)"
        copy("audit_event", size * EVENTS, position=f"{10**9} + n", summary=summary, at=at, **about)
        copy("jobs_job", size * 2, record_id=f"{FIRST_ID} + n / 2")
        database.execute("VACUUM ANALYZE")
        tables = {"instruments": "instruments_instrument", "certificates": "certificates_certificate"}
        tables |= {"readings": "calibration_reading", "events": "audit_event"}
        counts = {
            name: database.execute(f"SELECT count(*) FROM {table}").fetchall()[0][0] for name, table in tables.items()
        }
    return ", ".join(f"{count:,} {name}" for name, count in counts.items())

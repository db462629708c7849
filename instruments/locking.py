"""Keeps an approval from racing a change to the standards that it rests on."""

from django.db import connection

# Any number that nothing else in the database uses for an advisory lock. This one spells "standard".
_KEY = int.from_bytes(b"standard")


def lock_standards() -> None:
    """Until the transaction ends, nobody else approves work or changes a standard's records or incidents.

    Take it before any row lock. It is one lock for all standards, since a change may alter which standards a chain
    holds, and one lock cannot be taken in the wrong order. Approvals wait for each other anyway, for their numbers.
    SQLite has one writer at a time, and needs none.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_KEY])

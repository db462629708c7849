"""Trigram indexes, with which PostgreSQL finds a part of a serial number without reading every row.

They are made after each migration and not by one: SQLite has no such index, and a server may lack the extension.
"""

import logging
from typing import Any

from django.db import DatabaseError, connections, transaction

logger = logging.getLogger(__name__)

INDEXED = {
    "instruments_instrument": ("serial_number", "asset_tag"),
    "certificates_certificate": ("number",),
}


def make_indexes(using: str, **_signal: Any) -> None:
    connection = connections[using]
    if connection.vendor != "postgresql" or not INDEXED.keys() <= set(connection.introspection.table_names()):
        return
    try:
        with transaction.atomic(using), connection.cursor() as cursor:
            cursor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
            for table, columns in INDEXED.items():
                for column in columns:
                    cursor.execute(
                        f"CREATE INDEX IF NOT EXISTS {table}_{column}_parts ON {table}"
                        f" USING gin (UPPER({column}::text) gin_trgm_ops)"
                    )
    except DatabaseError as error:
        logger.warning("Search will be slower in a large lab, because pg_trgm could not be used: %s", error)

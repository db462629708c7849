import json
from typing import Any

from django.db.backends.postgresql import base, operations

# Compiling a query, or starting workers for it, takes longer than any of ours takes to run. And the usual cost of a
# random read is that of a spinning disk, which makes the planner read whole tables.
_PLANNING = {"jit": "off", "max_parallel_workers_per_gather": "0", "random_page_cost": "1.1"}


class DatabaseOperations(operations.DatabaseOperations):
    compiler_module = "labsite.postgresql.compiler"

    def adapt_json_value(self, value: Any, encoder: type[json.JSONEncoder] | None) -> str:
        return json.dumps(value, cls=encoder, allow_nan=False)


class DatabaseWrapper(base.DatabaseWrapper):
    data_types = {**base.DatabaseWrapper.data_types, "JSONField": "text"}
    ops_class = DatabaseOperations
    behind_a_pooler = False

    def init_connection_state(self) -> None:
        super().init_connection_state()
        # Options in DATABASE_URL replace ours. Ours are not sent that way, because PgBouncer would refuse them.
        planning = {} if "options" in self.settings_dict["OPTIONS"] else _PLANNING
        setting = "".join(f", set_config('{name}', '{value}', false)" for name, value in planning.items())
        with self.wrap_database_errors, self.connection.cursor() as cursor:
            process = cursor.execute(f"SELECT pg_backend_pid(){setting}").fetchone()[0]
        # A pooler greets its client with a process id that it made up.
        self.behind_a_pooler = process != self.connection.info.backend_pid

    def chunked_cursor(self) -> Any:
        """Between transactions a pooler may give us another connection, which would not know the server's cursor."""
        self.ensure_connection()
        return self.cursor() if self.behind_a_pooler and not self.in_atomic_block else super().chunked_cursor()

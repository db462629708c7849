"""A query that looks inside a JSON column reads its text as `jsonb`."""

from typing import Any

from django.db.backends.postgresql import compiler as postgresql
from django.db.models import JSONField
from django.db.models.expressions import Col
from django.db.models.fields import json
from django.db.models.sql import compiler

_LOOKING_INSIDE = (json.KeyTransform, json.HasKeyLookup, json.DataContains, json.ContainedBy)


class SQLCompiler(compiler.SQLCompiler):
    _inside = False

    def compile(self, node: Any) -> Any:
        outside = self._inside
        self._inside = outside or isinstance(node, _LOOKING_INSIDE)
        try:
            sql, params = super().compile(node)
        finally:
            self._inside = outside
        if outside and isinstance(node, Col) and isinstance(node.target, JSONField):
            return f"{sql}::jsonb", params
        return sql, params


class SQLInsertCompiler(SQLCompiler, postgresql.SQLInsertCompiler):
    pass


class SQLDeleteCompiler(SQLCompiler, compiler.SQLDeleteCompiler):
    pass


class SQLUpdateCompiler(SQLCompiler, compiler.SQLUpdateCompiler):
    pass


class SQLAggregateCompiler(SQLCompiler, compiler.SQLAggregateCompiler):
    pass

"""Which work rests on a standard's certificates.

Sessions belong to an app above this one. The conditions here are on its `SectionStandard`, a standard's use in a role.
"""

from collections.abc import Collection
from datetime import date

from django.apps import apps
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import BooleanField, Func, Model, Q, QuerySet
from django.db.models.sql.compiler import SQLCompiler

from instruments.chain import below

Ids = Collection[int] | QuerySet[Model, int]


class _BasisHasRole(Func):
    """Release 0.1.0 left a section's old roles attached when its procedure was changed. Its basis has the real ones."""

    output_field = BooleanField()

    def __init__(self) -> None:
        super().__init__("section__basis", "role")

    def as_sqlite(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper, **_: object) -> tuple[str, list[str]]:  # type: ignore[override]
        return "EXISTS (SELECT 1 FROM json_each({}, '$.standards') WHERE key = {})".format(*self._columns(compiler)), []

    def as_postgresql(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper) -> tuple[str, list[str]]:
        return "({}::json -> 'standards' -> {}) IS NOT NULL".format(*self._columns(compiler)), []

    def _columns(self, compiler: SQLCompiler) -> list[str]:
        return [compiler.compile(column)[0] for column in self.get_source_expressions()]


def directly(suspect: Ids, since: date) -> Q:
    return Q(certificate__in=suspect, section__session__performed_on__gte=since)


def at_any_depth(suspect: Collection[int], since: date) -> Q:
    return directly(suspect, since) | Q(certificate__in=below(suspect, since))


def uses(condition: Q) -> QuerySet[Model]:
    """Those that meet the condition, and that a result rests on."""
    every_use: QuerySet[Model] = apps.get_model("calibration", "SectionStandard").objects.all()
    return every_use.filter(condition, section__skip_reason="").filter(_BasisHasRole())


def approved_uses(condition: Q) -> QuerySet[Model]:
    return uses(condition & Q(section__session__state="approved"))


def has_served(suspect: Collection[int], since: date = date.min) -> bool:
    """Whether approved work, or the certificate of another standard, rests on one of them from that day on."""
    return bool(suspect) and (approved_uses(directly(suspect, since)).exists() or bool(below(suspect, since)))


def certificates_in_force(condition: Q) -> int:
    issued = condition & Q(section__session__certificate__status="issued")
    return uses(issued).order_by().values("section__session").distinct().count()

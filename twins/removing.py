"""Removing a record that nothing refers to. Its trail stays, and its last event says what it held."""

from collections.abc import Iterator
from typing import Any

from django.db import models, transaction
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from accounts.access import ADMINISTRATORS, MANAGERS, STAFF, Roles, require
from accounts.errors import Conflict
from accounts.models import Customer, Token, User
from accounts.twins import Named
from accounts.versions import require_version
from audit.models import Event
from audit.services import record_event, state_of
from instruments.locking import lock_standards
from instruments.models import Instrument, InstrumentType, MpeOverride, Range, Standard, Subscription

# Whoever may add one.
MAY_REMOVE: dict[type[Named], Roles] = {
    Customer: STAFF,
    InstrumentType: STAFF,
    Instrument: STAFF,
    Standard: MANAGERS,
    User: ADMINISTRATORS,
}
# These belong to a record, and go with it.
_PARTS: dict[type[models.Model], type[models.Model]] = {
    Customer: Subscription,
    InstrumentType: Range,
    Instrument: MpeOverride,
    User: Token,
}


def why_not_removable(record: Named) -> str:
    """Empty if it can be removed."""
    uses = [f"{capfirst(name)}: {count}" for name, count in _references(record) if count]
    if not uses:
        return ""
    way_out = {
        User: _("Untick “May sign in” instead."),
        Instrument: _("Retire it instead, or merge it into its twin."),
        Standard: _("Retire its instrument instead, or merge it into its twin."),
    }.get(type(record), _("If it is a twin, merge it instead."))
    refusal = _("%(record)s cannot be removed, because other records refer to it. %(uses)s.")
    return f"{refusal % {'record': record, 'uses': '. '.join(dict.fromkeys(uses))}} {way_out}"


@transaction.atomic
def remove(*, actor: User, record: Named, reason: str = "", version: int | None = None) -> None:
    require(actor, MAY_REMOVE[type(record)])
    lock_standards()
    stored = type(record)._default_manager.select_for_update().filter(pk=record.pk).first()
    if stored is None:
        raise Conflict(_("Nothing was done: %s has been merged or removed already.") % record)
    require_version(stored, version)
    if stored == actor:
        raise Conflict(_("You cannot remove yourself."))
    if refusal := why_not_removable(stored):
        raise Conflict(refusal)
    changes = {name: [value, None] for name, value in state_of(stored).items() if value not in (None, "", [])}
    for part in _parts(stored):
        changes[f"{part._meta.verbose_name} {part.pk}"] = [part.facts() if isinstance(part, Range) else str(part), None]
        part.delete()
    record_event(actor=actor, action="removed", about=stored, changes=changes, reason=reason)
    stored.delete()


def _relations(record: models.Model) -> list[Any]:
    """All foreign keys that lead here, from any app."""
    fields = record._meta.get_fields(include_hidden=True)
    return [each for each in fields if each.auto_created and not each.concrete and not each.many_to_many]


def _rows(record: models.Model, relation: Any) -> "models.QuerySet[Any]":
    rows: models.QuerySet[Any] = relation.related_model._base_manager.filter(**{relation.field.name: record})
    return rows


def _parts(record: models.Model) -> list[models.Model]:
    own = [each for each in _relations(record) if each.related_model is _PARTS.get(type(record))]
    return [part for relation in own for part in _rows(record, relation)]


def _references(record: models.Model) -> Iterator[tuple[str, int]]:
    for relation in _relations(record):
        if (model := relation.related_model) is not _PARTS.get(type(record)):
            name = _("records that were merged into it") if model is type(record) else model._meta.verbose_name_plural
            yield str(name), _rows(record, relation).count()
    for part in _parts(record):
        yield from _references(part)
    if isinstance(record, User):
        yield _("their own entries in the audit trail"), Event.objects.filter(actor_id=record.pk).count()

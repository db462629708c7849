"""A merge as a list of steps. The QA manager reads their sentences, and the same steps are then carried out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, cast

from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from accounts.models import User
from accounts.twins import Mergeable
from audit.services import record_event, save_recorded


@dataclass
class Plan:
    actor: User
    sentences: list[str] = field(default_factory=list)
    # Why it cannot be done yet, each with its way out.
    obstacles: list[str] = field(default_factory=list)
    steps: list[Callable[[], object]] = field(default_factory=list)

    def move(self, rows: QuerySet[Any], sentence: str, **values: object) -> None:
        """`sentence` has a place for their number, and is left out if there are none."""
        self.count(rows, sentence)
        self.steps.append(lambda: rows.update(**values))

    def count(self, rows: QuerySet[Any], sentence: str) -> None:
        if count := rows.count():
            self.sentences.append(sentence % count)

    def settle_fields(
        self, kept: Mergeable, twin: Mergeable, *filled: Sequence[str], others: Sequence[str] = ()
    ) -> None:
        """Each group in `filled` is taken from the twin if `kept` has nothing in it. Else the values of `kept` stay."""
        empty = [names for names in filled if not any(getattr(kept, name) for name in names)]
        taken = [name for names in empty for name in names]
        self.take_fields(kept, twin, taken)
        for name in (*(name for names in filled for name in names), *others):
            if name not in taken and getattr(twin, name) not in ("", None, getattr(kept, name)):
                self.sentences.append(
                    _("%(field)s: %(kept)s stays, and %(twin)s is dropped.") % _both(kept, twin, name)
                )

    def take_fields(self, kept: Mergeable, twin: Mergeable, names: Sequence[str]) -> None:
        values = {name: getattr(twin, name) for name in names if getattr(twin, name) != getattr(kept, name)}
        self.sentences += [_("%(field)s: %(twin)s is taken over.") % _both(kept, twin, name) for name in values]
        if values:
            self.steps.append(lambda: save_recorded(actor=self.actor, record=kept, values=values))

    def absorb(self, kept: Mergeable, twin: Mergeable) -> None:
        """The twin leaves the lists, and its id leads to the record that is kept."""
        told = {"consequences": [None, " ".join(self.sentences)]} if self.sentences else {}

        def step() -> None:
            rows: QuerySet[Any] = cast(Any, twin)._meta.base_manager.all()
            (rows.filter(pk=twin.pk) | rows.filter(merged_into=twin)).update(merged_into=kept)
            into, took = {"merged_into": [None, _named(kept)]}, {"took_in": [None, _named(twin)]}
            record_event(actor=self.actor, action="merged", about=twin, changes=into)
            record_event(actor=self.actor, action="merged", about=kept, changes=took | told)

        self.steps.append(step)


def _named(record: Mergeable) -> str:
    return f"{record} (#{record.pk})"


def _both(kept: Mergeable, twin: Mergeable, name: str) -> dict[str, str]:
    # An interval is stored in several columns, and this one has its label.
    column: Any = kept._meta.get_field("interval_count" if name == "interval" else name)

    def shown(record: Mergeable) -> str:
        value = getattr(record, name)
        if isinstance(value, bool):
            return _("“yes”") if value else _("“no”")
        text = ", ".join(str(dict(column.flatchoices).get(value, value or "")).splitlines())
        return f"“{text}”" if text else _("the empty field")

    return {"field": str(capfirst(column.verbose_name)), "kept": shown(kept), "twin": shown(twin)}

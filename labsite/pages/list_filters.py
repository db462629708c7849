"""The filters above a list. Each narrows the records and describes its control for `parts/filter.html`."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import TYPE_CHECKING, Any, Protocol

from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts.models import User
from accounts.twins import by_any_id, of_record
from labsite.pages.guards import Request

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Applied = tuple[QuerySet[Any], dict[str, Any] | None]
_YEARS = range(1900, 9000)


class Filter(Protocol):
    def apply(self, request: Request, records: QuerySet[Any]) -> Applied: ...


@dataclass(frozen=True)
class OneOf:
    """A choice is a value of the field `name`, unless `meaning` gives it a condition of its own."""

    name: str
    label: "StrOrPromise"
    any: "StrOrPromise"
    choices: Sequence[tuple[str, "StrOrPromise"]]
    meaning: Mapping[str, Q] = field(default_factory=dict)

    def apply(self, request: Request, records: QuerySet[Any]) -> Applied:
        chosen = request.GET.get(self.name, "")
        if chosen not in dict(self.choices):
            chosen = ""
        else:
            records = records.filter(self.meaning.get(chosen, Q(**{self.name: chosen})))
        return records, {"form": "choice", "filter": self, "chosen": chosen}


@dataclass(frozen=True)
class Of:
    """Those of one other record, as a link from its page asks for. It is looked up among what the user may see."""

    name: str
    path: str
    selector: Callable[[User], QuerySet[Any]]

    def apply(self, request: Request, records: QuerySet[Any]) -> Applied:
        asked = request.GET.get(self.name, "")
        if not (asked.isascii() and asked.isdigit() and len(asked) < 19):
            return records, None
        whole = by_any_id(self.selector(request.user), int(asked))
        if whole is None:
            return records, None
        return records.filter(of_record(self.path, type(whole), whole.pk)), {
            "form": "record",
            "filter": self,
            "chosen": whole,
        }


@dataclass(frozen=True)
class Between:
    """`?from=` and `?to=`, both days included. A moment counts for its day in the lab's time zone."""

    path: str
    label: "StrOrPromise"
    moments: bool = False

    def apply(self, request: Request, records: QuerySet[Any]) -> Applied:
        first, last = (_day(request.GET.get(name, "")) for name in ("from", "to"))
        for lookup, day in {"gte": first, "lt": last and last + timedelta(days=1)}.items():
            if day:
                bound = datetime.combine(day, time.min, timezone.get_current_timezone()) if self.moments else day
                records = records.filter(**{f"{self.path}__{lookup}": bound})
        return records, {"form": "days", "filter": self, "first": first, "last": last, "chosen": first or last}


def _day(text: str) -> date | None:
    with suppress(ValueError):
        if (day := date.fromisoformat(text)).year in _YEARS:
            return day
    return None

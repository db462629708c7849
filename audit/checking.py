"""Finding what was changed behind the application's back. It only reads, and the lab can go on working meanwhile."""

import hashlib
import re
from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from django.apps import apps
from django.core.exceptions import FieldError, ValidationError
from django.db import models
from django.utils.translation import gettext as _

from audit.hashing import digest_of, event_digest, link
from audit.models import Document, Event, Head
from audit.sealing import current_head

BATCH = 500
# A row of another model may hold a whole certificate.
ROWS_AT_ONCE = 200


@dataclass
class Report:
    faults: list[str] = field(default_factory=list)
    events: int = 0
    unsealed: int = 0
    documents: int = 0
    records: int = 0


def noted_head(text: str) -> Head:
    """A head as it was printed. The first 16 digits of its hash are enough."""
    if not (parts := re.fullmatch(r"([1-9][0-9]{0,17}):([0-9a-f]{16,64})", text.strip().lower())):
        raise ValidationError({"head": _("Give a head as it was printed: a number, a colon, and 16 or more digits.")})
    return Head(position=int(parts[1]), link=parts[2])


def check(noted: Iterable[Head] = ()) -> Report:
    report = Report()
    # In this order, whatever is committed or sealed meanwhile is seen twice or not at all, and never by half.
    vouched = _Vouched(report)
    head = current_head()
    unsealed = {event.pk for event in _checked(Event.objects.filter(position=None), "id", report, vouched)}
    last = Head()
    for event in _checked(Event.objects.exclude(position=None), "position", report, vouched):
        _follow(last, event, report)
        last = Head(position=event.position or 0, link=event.link)
        unsealed.discard(event.pk)
        report.events += 1
    report.unsealed = len(unsealed)
    report.events += report.unsealed
    _check_end(head, last, report)
    for each in noted:
        if not _link_at(each.position).startswith(each.link):
            report.faults.append(_("The trail no longer holds the head %s: it was cut short or rewritten.") % each)
    vouched.finish()
    _check_documents(report)
    report.faults = list(dict.fromkeys(report.faults))
    return report


def _checked(events: models.QuerySet[Event], key: str, report: Report, vouched: "_Vouched") -> Iterator[Event]:
    rest = events
    while batch := list(rest.order_by(key)[:BATCH]):
        for event in batch:
            if event_digest(event) == event.digest:
                vouched.add(event)
            else:
                report.faults.append(_("Event %(id)d (%(what)s) was edited.") % {"id": event.pk, "what": event})
            yield event
        rest = events.filter(**{f"{key}__gt": getattr(batch[-1], key)})


def _follow(last: Head, event: Event, report: Report) -> None:
    if (missing := (event.position or 0) - last.position - 1) > 0:
        names = {"count": missing, "id": event.pk, "at": f"{event.at:%Y-%m-%d %H:%M} UTC"}
        report.faults.append(_("Events were removed: %(count)d before event %(id)d of %(at)s.") % names)
    elif link(last.link, event.pk, event.digest) != event.link:
        names = {"id": event.pk, "what": event}
        report.faults.append(_("The chain breaks at event %(id)d (%(what)s): it was replaced or moved.") % names)


def _check_end(head: Head, last: Head, report: Report) -> None:
    if last.position < head.position:
        report.faults.append(_("Events were removed: the newest %d.") % (head.position - last.position))
    elif _link_at(head.position) != head.link or last.position > current_head().position:
        report.faults.append(_("The chain does not end at its recorded head."))


def _link_at(position: int) -> str:
    return Event.objects.filter(position=position).values_list("link", flat=True).first() or ""


def _check_documents(report: Report) -> None:
    """One at a time, since each may be large. That their recorded hashes are the original ones is vouched for."""
    for id in list(Document.objects.order_by("id").values_list("id", flat=True)):
        document = Document.objects.get(id=id)
        report.documents += 1
        content = document.content.encode() if isinstance(document.content, str) else document.content
        if hashlib.sha256(content).hexdigest() != document.sha256:
            report.faults.append(
                _("The content of document %(id)d (%(name)s) was changed.") % {"id": id, "name": document}
            )


class _Vouched:
    """Compares rows with the hashes that events hold of them, and notices rows that no event knows."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.waiting: dict[tuple[str, tuple[str, ...]], list[tuple[int, str, Event]]] = defaultdict(list)
        # Nine bytes a row: a lab has millions of readings.
        self.ids = {
            model._meta.label_lower: array(
                "q", model._base_manager.order_by("pk").values_list("pk", flat=True).iterator()
            )
            for model in apps.get_models()
            if hasattr(model, "VOUCHED")
        }
        self.known = {label: bytearray(len(ids)) for label, ids in self.ids.items()}

    def add(self, event: Event) -> None:
        for vouch in event.vouches:
            kind = (vouch["model"], tuple(vouch["fields"]))
            for id, digest in vouch["rows"].items():
                self.waiting[kind].append((int(id), digest, event))
                if len(self.waiting[kind]) >= ROWS_AT_ONCE:
                    self._compare(*kind)

    def finish(self) -> None:
        for kind in list(self.waiting):
            self._compare(*kind)
        for label, ids in self.ids.items():
            self.report.records += len(ids) if label != Document._meta.label_lower else 0
            name = apps.get_model(label)._meta.verbose_name
            self.report.faults += [
                _("The trail has no record of the making of %(kind)s %(id)d.") % {"kind": name, "id": id}
                for id, known in zip(ids, self.known[label], strict=True)
                if not known
            ]

    def _compare(self, label: str, fields: tuple[str, ...]) -> None:
        expected = self.waiting.pop((label, fields))
        try:
            model = apps.get_model(label)
            found = model._base_manager.filter(pk__in=[id for id, _digest, _event in expected])
            rows: dict[int, Any] = {id: values for id, *values in found.values_list("pk", *fields)}
        except (LookupError, FieldError):
            self.report.faults.append(_("The trail vouches for fields that %s does not have.") % label)
            return
        ids = self.ids.get(label, array("q"))
        for id, digest, event in expected:
            names = {
                "kind": str(model._meta.verbose_name).capitalize(),
                "id": id,
                "of": event.summary,
                "event": event.pk,
            }
            if id not in rows:
                self.report.faults.append(_("%(kind)s %(id)d (%(of)s) was removed; see event %(event)d.") % names)
            elif digest_of(rows[id]) != digest:
                self.report.faults.append(_("%(kind)s %(id)d (%(of)s) was changed; see event %(event)d.") % names)
            if (index := bisect_left(ids, id)) < len(ids) and ids[index] == id:
                self.known[label][index] = 1

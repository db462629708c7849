"""The trail as a table, with a row for each value that an event changed."""

from collections.abc import Iterator
from datetime import UTC
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from audit.models import Event
from audit.wording import changes_in_words
from labsite.pages.exports import Columns


class Row(NamedTuple):
    event: Event
    name: str = ""
    old: str = ""
    new: str = ""


COLUMNS: Columns = {
    _("Event"): "event.id",
    _("When (UTC)"): lambda row: row.event.at.astimezone(UTC).isoformat(timespec="milliseconds"),
    _("Who"): lambda row: row.event.actor or "Etalon",
    _("Action"): "event.action",
    _("Kind of record"): "event.record_type",
    _("Record id"): "event.record_id",
    _("Record"): "event.summary",
    _("Field"): "name",
    _("Old value"): "old",
    _("New value"): "new",
    _("Reason"): "event.reason",
    _("Head after it"): lambda row: f"{row.event.position}:{row.event.link}" if row.event.position else "",
}


def rows_of(event: Event) -> Iterator[Row]:
    yield from [Row(event, **change) for change in changes_in_words(event)] or [Row(event)]

"""What the trail knows of the last backup."""

from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from django.template.defaultfilters import filesizeformat

from audit.models import Event

ACTION, RESTORED = "backed up", "restored"
MOMENT = "%Y-%m-%d %H:%M:%S UTC"


@dataclass(frozen=True)
class Backup:
    at: datetime
    file: str
    size: str
    keys: bool


def file_facts(path: Path, *, with_keys: bool) -> dict[str, list[object]]:
    """As an event's changes."""
    size = filesizeformat(path.stat().st_size).replace("\xa0", " ")
    return {"file": [None, str(path.resolve())], "size": [None, size], "keys": [None, with_keys]}


def last_backup() -> Backup | None:
    """A backup does not hold its own event, so in a restored lab the restore stands for it."""
    events = Event.objects.filter(record_type="lab", record_id=1, action__in=(ACTION, RESTORED))
    if not (event := events.order_by("id").last()):
        return None
    facts = {name: new for name, (_old, new) in event.changes.items()}
    at = datetime.strptime(facts["backup of"], MOMENT).replace(tzinfo=UTC) if event.action == RESTORED else event.at
    # Release 0.1.0 did not record the file that it restored.
    return Backup(at, facts.get("file", ""), facts.get("size", ""), facts.get("keys", False))

"""Chaining committed events in the background, so that writing one never waits for another.

An event's place in the chain is its `position`. Ids will not do: they have gaps, and commit out of order.
"""

from django.db import transaction
from django.utils import timezone

from audit.hashing import link
from audit.models import Event, Head

BATCH = 500


def seal(batches: int | None = None) -> Head:
    """Only sealers take the head's lock, for one short batch at a time."""
    waiting = Event.objects.filter(position=None).order_by("id")
    # Read first: on SQLite even a transaction that writes nothing waits for the write lock.
    while batches != 0 and waiting.exists():
        with transaction.atomic():
            head, _new = Head.objects.select_for_update().get_or_create(id=1)
            for id, digest in waiting.values_list("id", "digest")[:BATCH]:
                head.position, head.link = head.position + 1, link(head.link, id, digest)
                Event.objects.filter(id=id).update(position=head.position, link=head.link)
            head.sealed_at = timezone.now()
            head.save()
        batches = batches and batches - 1
    return current_head()


def current_head() -> Head:
    return Head.objects.first() or Head()

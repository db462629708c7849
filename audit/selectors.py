from django.db import connection, models

from audit.models import Event


def history(record: models.Model) -> models.QuerySet[Event]:
    """The trail of a record that the caller has already been allowed to see."""
    return Event.objects.filter(record_type=record._meta.model_name, record_id=record.pk)


def record_types() -> list[str]:
    """By hopping along the index from each to the next, where DISTINCT would read every event."""
    with connection.cursor() as cursor:
        cursor.execute(
            "WITH RECURSIVE kinds (kind) AS (SELECT MIN(record_type) FROM audit_event UNION ALL"
            " SELECT (SELECT MIN(record_type) FROM audit_event WHERE record_type > kind) FROM kinds"
            " WHERE kind IS NOT NULL) SELECT kind FROM kinds WHERE kind <> ''"
        )
        return [kind for (kind,) in cursor.fetchall()]


def version_of(record: models.Model) -> int:
    """For a record that counts no versions of its own: the id of its last event, leaving its files aside."""
    return history(record).exclude(action__in=("downloaded", "rendered")).values_list("pk", flat=True).first() or 0

from django.db import models

from audit.models import Event


def history(record: models.Model) -> models.QuerySet[Event]:
    """The trail of a record that the caller has already been allowed to see."""
    return Event.objects.filter(record_type=record._meta.model_name, record_id=record.pk)

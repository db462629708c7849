from django.db import models
from django.utils import timezone

from accounts.models import User
from audit.models import Document
from calibration.models.session import Section


class ReadingsFile(models.Model):
    """A file that was uploaded for a section. Once `applied`, readings came from it, read with `options`."""

    section = models.ForeignKey(Section, models.CASCADE, related_name="files")
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=timezone.now)
    applied = models.BooleanField(default=False)
    options = models.JSONField(default=dict)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.document.name

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Customer, User
from audit.models import Document
from calibration.models import Session
from instruments.models import Instrument


class Attachment(models.Model):
    """A file about an instrument, or about one session of it. Removing it hides it; the file itself is kept."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="attachments")
    session = models.ForeignKey(Session, models.PROTECT, null=True, blank=True, related_name="attachments")
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")
    name = models.CharField(_("name"), max_length=200)
    size = models.PositiveIntegerField(_("size in bytes"))
    caption = models.CharField(_("caption"), max_length=200, blank=True)
    # A customer and not a flag, so that an instrument's next owner does not inherit what was meant for the last.
    shared_with = models.ForeignKey(Customer, models.PROTECT, null=True, blank=True, related_name="+")
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(default=timezone.now)
    is_removed = models.BooleanField(default=False)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    @property
    def for_customer(self) -> bool:
        return self.shared_with_id is not None

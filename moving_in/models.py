from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from audit.models import Document


class Import(models.Model):
    """One file on its way in. `version` rises with every change to how the file is read."""

    class Kind(models.TextChoices):
        CUSTOMERS = "customers", _("Customers")
        INSTRUMENT_TYPES = "instrument-types", _("Instrument types")
        INSTRUMENTS = "instruments", _("Instruments")
        STANDARDS = "standards", _("Standards")

    class State(models.TextChoices):
        CHECKING = "checking", _("Being checked")
        QUESTION = "question", _("Needs an answer")
        REFUSED = "refused", _("Has errors")
        READY = "ready", _("Ready to import")
        IMPORTING = "importing", _("Being imported")
        DONE = "done", _("Imported")
        DISCARDED = "discarded", _("Discarded")

    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")
    file_name = models.CharField(_("file"), max_length=200)
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.CHECKING)
    version = models.PositiveIntegerField(default=1)
    # The user's answers, and their choice of a column's letter for a field. What is not chosen is guessed.
    options = models.JSONField(default=dict)
    columns = models.JSONField(default=dict)
    report = models.JSONField(default=dict)
    # The worker acts as whoever last asked it to.
    actor = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.file_name

    @property
    def is_busy(self) -> bool:
        return self.state in (self.State.CHECKING, self.State.IMPORTING)

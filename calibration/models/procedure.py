from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from calibration.procedures.definition import Definition, stored_definition


class Procedure(models.Model):
    """One version of a procedure. The database refuses to change its definition once it has been approved."""

    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        APPROVED = "approved", _("Approved")
        RETIRED = "retired", _("Retired")

    code = models.SlugField(_("code"), max_length=60)
    version = models.PositiveIntegerField(_("version"))
    title = models.CharField(_("title"), max_length=200)
    definition = models.JSONField(_("definition"))
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.DRAFT)
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    approved_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["code", "-version"]
        constraints = [
            models.UniqueConstraint(fields=["code", "version"], name="one_row_a_version"),
            models.UniqueConstraint(fields=["code"], condition=models.Q(state="approved"), name="one_approved_version"),
        ]

    def __str__(self) -> str:
        return f"{self.code} v{self.version}"

    @property
    def parsed(self) -> Definition:
        return stored_definition(self.definition)

    @property
    def is_shipped(self) -> bool:
        return self.state != self.State.DRAFT and self.approved_by_id is None

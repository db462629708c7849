from django.db import models
from django.utils.translation import gettext_lazy as _


class MappingProfile(models.Model):
    """How tables with certain headings are read.

    Each of `columns` has a `key`, `heading` and `role`, and says whether it `had_figures`. `options` are the reader's.
    """

    class Kind(models.TextChoices):
        READINGS = "readings", _("Readings")
        CERTIFICATE = "certificate", _("A standard’s certificate")

    name = models.CharField(_("name"), max_length=100, unique=True)
    kind = models.CharField(_("for"), max_length=20, choices=Kind)
    signature = models.CharField(max_length=64, editable=False)
    columns = models.JSONField(_("columns"), default=list)
    options = models.JSONField(_("options"), default=dict)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

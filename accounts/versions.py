"""A decision applies to the version of a record that its maker saw."""

from django.db import models
from django.utils.translation import gettext as _

from accounts.errors import Stale
from audit.selectors import version_of


def require_version(record: models.Model, version: int | None, message: str = "") -> None:
    """Call it in the decision's transaction, with the record locked. None is from a client that names no version."""
    if version is not None and version != version_of(record):
        usual = _("Nothing was done: %s has changed since you saw it. Look at it as it is now, and decide again.")
        raise Stale(message or usual % record)

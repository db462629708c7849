"""How long to wait for what. All follow from ETALON_PATIENCE, so they cannot be set against each other.

Times are compared by the database's clock, since the hosts' clocks may differ.
"""

from datetime import timedelta

from django.conf import settings
from django.db.models import Expression
from django.db.models.functions import Now

# Work that has run for this long is taken to hang, and no longer counts as a sign of life.
LONGEST_JOB = timedelta(hours=1)
# The wait after the first, second, third and fourth failure, in units of `lost_after`.
BACK_OFF = (1, 3, 15, 90)


def dead_after() -> timedelta:
    return timedelta(seconds=settings.ETALON_PATIENCE)


def lost_after() -> timedelta:
    return dead_after() / 3


def pulse() -> timedelta:
    return dead_after() / 12


def ago(span: timedelta) -> Expression:
    return Now() - span

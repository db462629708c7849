"""How long to wait for what. All follow from ETALON_PATIENCE, so they cannot be set against each other.

Times are compared by the database's clock, since the hosts' clocks may differ.
"""

from datetime import timedelta

from django.conf import settings
from django.db.models import Expression
from django.db.models.functions import Now

# The wait after the first, second, third and fourth failure, in units of `lost_after`.
BACK_OFF = (1, 3, 15, 90)


def dead_after() -> timedelta:
    return timedelta(seconds=settings.ETALON_PATIENCE)


def lost_after() -> timedelta:
    return dead_after() / 3


def pulse() -> timedelta:
    return dead_after() / 12


def hung_after() -> timedelta:
    """Work that makes no progress for this long is reported."""
    return 5 * dead_after()


def ended_after() -> timedelta:
    """And after this long it is ended. A low patience does not shorten it, since that would end sound work."""
    return max(10 * dead_after(), timedelta(minutes=10))


def ago(span: timedelta) -> Expression:
    return Now() - span

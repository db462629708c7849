"""Values from after a repair or an adjustment say nothing of the time before it."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import pairwise

from instruments.models import StandardCertificate


def before_repairs(
    calibrations: Iterable[StandardCertificate], day: date, until: date
) -> Iterator[StandardCertificate]:
    """Those after which the standard was put right, later than `day` and before the values as found on `until`."""
    oldest_first = sorted(calibrations, key=lambda each: (each.calibrated_on, not each.out_of_tolerance, each.pk))
    for earlier, later in pairwise(oldest_first):
        if earlier.calibrated_on >= until:
            return
        if earlier.calibrated_on > day if earlier.as_found else later.calibrated_on > day and is_repair(earlier, later):
            yield earlier


def is_repair(earlier: StandardCertificate, later: StandardCertificate) -> bool:
    """It left one calibration out of tolerance, and the next states only sound values."""
    return earlier.out_of_tolerance and not (earlier.as_found or later.as_found or later.out_of_tolerance)

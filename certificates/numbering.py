import re

from accounts.models import Lab
from certificates.models import COUNT, Certificate, CertificateSettings, Counter

USUAL_PATTERN = CertificateSettings().number_pattern


def next_number(lab: Lab, pattern: str = USUAL_PATTERN) -> str:
    """Call it in the transaction that stores the certificate: if that fails, the number is free again."""
    counter, _created = Counter.objects.select_for_update().get_or_create(series=_series(lab, pattern))
    counter.last = _free_count(lab, pattern, counter.last)
    counter.save()
    return _number(lab, pattern, counter.last)


def coming_number(lab: Lab, pattern: str) -> str:
    """What the next one would be. Nothing is taken."""
    last = Counter.objects.filter(series=_series(lab, pattern)).values_list("last", flat=True).first()
    return _number(lab, pattern, _free_count(lab, pattern, last or 0))


def count_of(number: str, lab: Lab, pattern: str) -> int | None:
    """The running number in it, if it belongs to the present series."""
    found = re.fullmatch("([0-9]{1,9})".join(map(re.escape, _series(lab, pattern).split("#"))), number)
    return int(found[1]) if found and _number(lab, pattern, int(found[1])) == number else None


def move_past(lab: Lab, pattern: str, count: int) -> None:
    """The one way to a gap, which the caller records with its reason. The counter never goes back."""
    counter, _created = Counter.objects.select_for_update().get_or_create(series=_series(lab, pattern))
    counter.last = max(counter.last, count)
    counter.save()


def _series(lab: Lab, pattern: str) -> str:
    today = lab.today()
    parts = {"prefix": lab.certificate_prefix, "year": today.year, "yy": f"{today:%y}", "month": f"{today:%m}"}
    return COUNT.sub("#", pattern).format(**parts)


def _number(lab: Lab, pattern: str, count: int) -> str:
    (digits,) = COUNT.findall(pattern)
    return _series(lab, pattern).replace("#", str(count).zfill(int(digits or 1)))


def _free_count(lab: Lab, pattern: str, last: int) -> int:
    """An earlier pattern may have spelt the same number."""
    count = last + 1
    while Certificate.objects.filter(number=_number(lab, pattern, count)).exists():
        count += 1
    return count

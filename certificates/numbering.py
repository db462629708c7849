from accounts.models import Lab
from certificates.models import Counter


def next_number(lab: Lab) -> str:
    """Call it in the transaction that stores the certificate: if that fails, the number is free again."""
    series = f"{lab.certificate_prefix}-{lab.today().year}"
    counter, _created = Counter.objects.select_for_update().get_or_create(series=series)
    counter.last += 1
    counter.save()
    return f"{series}-{counter.last:04d}"

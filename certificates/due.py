"""What an instrument's certificates say about its due date."""

from certificates.models import Certificate
from instruments.due import lock, work_out_dates
from instruments.models import Instrument


def note_last_certificate(instrument_id: int) -> None:
    """Whenever one is issued or ends. A certificate that is not in force, or a rejection, does not count."""
    instrument = Instrument.objects.filter(pk=instrument_id)
    lock(instrument)
    in_force = Certificate.objects.filter(instrument_id=instrument_id, status=Certificate.Status.ISSUED)
    latest = in_force.exclude(kind=Certificate.Kind.REJECTION).order_by("-session__performed_on", "-id")
    day, snapshot = latest.values_list("session__performed_on", "snapshot").first() or (None, {})
    instrument.update(certified_on=day, verified_until=snapshot.get("valid_until"))
    work_out_dates(instrument)

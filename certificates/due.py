"""What an instrument's certificates say about its due date."""

from accounts.twins import present_id, with_merged
from certificates.models import Certificate
from instruments.due import lock, work_out_dates
from instruments.models import Instrument


def note_last_certificate(instrument_id: int) -> None:
    """Whenever one is issued or ends. Only those in force count, and a rejection ends the validity on its day."""
    instrument_id = present_id(Instrument, instrument_id)
    instrument = Instrument.objects.filter(pk=instrument_id)
    lock(instrument)
    in_force = Certificate.objects.filter(
        instrument__in=with_merged(Instrument, instrument_id), status=Certificate.Status.ISSUED
    )
    latest = in_force.order_by("-session__performed_on", "-id").values_list("session__performed_on", "kind", "snapshot")
    day, kind, snapshot = latest.first() or (None, "", {})
    until = day if kind == Certificate.Kind.REJECTION else snapshot.get("valid_until")
    instrument.update(certified_on=day, verified_until=until)
    work_out_dates(instrument)

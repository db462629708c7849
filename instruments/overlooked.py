"""Doubts about a session's standards that have no incident."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Q

from instruments.chain import above
from instruments.consequences import unanswered
from instruments.doubts import Doubt, doubts_in
from instruments.models import Standard, StandardCertificate
from instruments.reach import at_any_depth, uses
from instruments.records import Records


def overlooked_doubts(session_id: int, day: date) -> Iterator[tuple[Records, Doubt]]:
    """At any level of the chain. Only a record from after the work, or after a link was made, can give one."""
    own = Q(section__session=session_id)
    links = above(StandardCertificate.objects.filter(pk__in=uses(own).values("certificate"))).values()
    first = min([day, *(link.certificate.calibrated_on for link in links if link.rests_on)])
    later = Q(certificates__calibrated_on__gte=first) | Q(check_plans__checks__performed_on__gte=first)
    for standard in Standard.objects.filter(later, pk__in={link.certificate.standard_id for link in links}).distinct():
        records = Records.read(standard)
        for doubt in unanswered(records, doubts_in(records)):
            if uses(own & at_any_depth(doubt.suspect, doubt.since)).exists():
                yield records, doubt

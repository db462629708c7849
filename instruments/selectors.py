from django.db.models import QuerySet

from accounts.access import for_staff, for_staff_or_customer
from accounts.models import User
from instruments.models import (
    Check,
    CheckPlan,
    Incident,
    Instrument,
    InstrumentType,
    Range,
    Standard,
    StandardCertificate,
)


def instrument_types(actor: User) -> QuerySet[InstrumentType]:
    return for_staff(actor, InstrumentType.objects.prefetch_related("ranges"))


def ranges(actor: User) -> QuerySet[Range]:
    return for_staff(actor, Range.objects.select_related("type"))


def instruments(actor: User) -> QuerySet[Instrument]:
    return for_staff_or_customer(actor, Instrument.objects.select_related("type", "owner"), "owner")


def standards(actor: User) -> QuerySet[Standard]:
    return for_staff(
        actor,
        Standard.objects.select_related("instrument__type").prefetch_related(
            "certificates__held_by", "incidents", "instrument__type__ranges", "instrument__mpe_overrides"
        ),
    )


def standard_certificates(actor: User) -> QuerySet[StandardCertificate]:
    return for_staff(
        actor, StandardCertificate.objects.select_related("standard__instrument__type").prefetch_related("rests_on")
    )


def incidents(actor: User) -> QuerySet[Incident]:
    return for_staff(actor, Incident.objects.select_related("standard", "corrected", "decided_by"))


def check_plans(actor: User) -> QuerySet[CheckPlan]:
    return for_staff(actor, CheckPlan.objects.select_related("standard"))


def checks(actor: User) -> QuerySet[Check]:
    return for_staff(actor, Check.objects.select_related("plan", "performed_by"))

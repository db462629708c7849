"""Whether a certificate holds and what it found, as a customer or a visitor with its QR code may learn that."""

from dataclasses import dataclass

from django.db.models import (
    BigIntegerField,
    BooleanField,
    Case,
    Exists,
    ExpressionWrapper,
    F,
    OuterRef,
    Q,
    QuerySet,
    Value,
    When,
)
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from accounts.access import STAFF
from accounts.models import User
from accounts.selectors import the_lab
from certificates.models import Certificate
from certificates.record import is_known

Status = Certificate.Status


@dataclass(frozen=True)
class Headline:
    """What a visitor reads first. `tone` is good, neutral, warning or bad."""

    word: str
    tone: str
    sentence: str


def as_seen_by(actor: User | None, certificates: QuerySet[Certificate]) -> QuerySet[Certificate]:
    """Sets `is_passed_on`, and lets a filter name `seen_status`. A visitor, who may be the former customer, is None."""
    # Both names are the model's too, on purpose, which mypy takes for a clash.
    if actor and actor.has(*STAFF):
        return certificates.alias(seen_status=F("status"))  # type: ignore[no-redef]
    new, old = (
        Coalesce(f"{path}__merged_into", path, 0, output_field=BigIntegerField())
        for path in ("customer", "replaces__customer")
    )
    to_another = Certificate.objects.filter(replaces=OuterRef("pk")).alias(new=new).exclude(new=old)
    is_passed_on = ExpressionWrapper(Q(Exists(to_another), customer__isnull=False), BooleanField())
    seen_status = Case(When(is_passed_on, then=Value(Status.WITHDRAWN)), default=F("status"))
    return certificates.annotate(is_passed_on=is_passed_on).alias(seen_status=seen_status)  # type: ignore[no-redef]


def replacement_in_force(actor: User | None, certificate: Certificate) -> Certificate | None:
    """The last in its line of amendments, unless that was withdrawn or went to another customer."""
    light = as_seen_by(actor, Certificate.objects.defer("snapshot"))
    while not certificate.is_passed_on and (successor := light.filter(replaces=certificate).first()):
        if successor.status == Status.ISSUED:
            return successor
        certificate = successor
    return None


def public_verdict(certificate: Certificate) -> str | None:
    """As on its label. None once the laboratory no longer stands by it, and empty where it states no conformity."""
    return certificate.session.verdict if certificate.status == Status.ISSUED else None


def valid_until(certificate: Certificate) -> str | None:
    """The last day of a verification."""
    return certificate.snapshot["valid_until"] if is_known(certificate.snapshot) else None


def has_expired(certificate: Certificate) -> bool:
    return bool((last_day := valid_until(certificate)) and last_day < the_lab().today().isoformat())


def headline(certificate: Certificate) -> Headline:
    """The instrument's verdict, since a green "Valid" on a notice of rejection would be read as the instrument's."""
    if certificate.seen_status == Status.WITHDRAWN:
        return Headline(_("Withdrawn"), "bad", _("Do not use this document. The laboratory no longer stands by it."))
    if certificate.seen_status == Status.SUPERSEDED:
        return Headline(_("Superseded"), "warning", _("Do not use this document. The laboratory has replaced it."))
    if certificate.kind == Certificate.Kind.REJECTION:
        sentence = _("The instrument did not meet the requirements. It may not be used where verification is required.")
        return Headline(_("Rejected"), "bad", sentence)
    if has_expired(certificate):
        return Headline(_("Verification expired"), "bad", _("The instrument was verified, but that has run out."))
    if certificate.kind == Certificate.Kind.VERIFICATION:
        return Headline(_("Verified"), "good", _("The instrument met the requirements when it was examined."))
    word, tone, sentence = {
        "": (_("Calibrated"), "neutral", _("The certificate gives results, and makes no statement of conformity.")),
        "pass": (_("Passed"), "good", _("The instrument conformed to its specification as it left the laboratory.")),
        "conditional_pass": (
            _("Passed conditionally"),
            "warning",
            _("The instrument was within its limits, but too near them to be sure."),
        ),
        "undecided": (_("Undecided"), "warning", _("Neither conformity nor nonconformity was proven.")),
        "conditional_fail": (
            _("Failed conditionally"),
            "bad",
            _("The instrument was outside its limits, but too near them to be sure."),
        ),
        "fail": (
            _("Failed"),
            "bad",
            _("The instrument did not conform to its specification as it left the laboratory."),
        ),
    }[certificate.session.verdict]
    if certificate.session.verdict and _is_partly_judged(certificate):
        sentence += " " + _("This is stated for a part of the results only.")
    return Headline(word, tone, sentence)


def _is_partly_judged(certificate: Certificate) -> bool:
    snapshot = certificate.snapshot
    return is_known(snapshot) and not all(section["result"]["rule"] for section in snapshot["sections"])

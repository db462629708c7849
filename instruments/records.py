"""A standard's dated records at one moment. Its incidents follow from these, and not from the order of their entry."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Self

from accounts.selectors import the_lab
from instruments.models import Check, Incident, Standard, StandardCertificate
from instruments.repairs import before_repairs

State = StandardCertificate.State
_RANGES = ("instrument__type__ranges", "instrument__mpe_overrides")


@dataclass(frozen=True)
class Records:
    standard: Standard
    today: date
    # By id, all that are or once were released.
    certificates: dict[int, StandardCertificate]
    checks: list[Check]
    incidents: list[Incident]
    # By an incident's id, the ids of its suspect certificates.
    suspects: dict[int, frozenset[int]]
    # By a certificate's id, the ids of other standards' incidents that keep it on hold.
    holds: dict[int, frozenset[int]]

    @classmethod
    def read(cls, standard: Standard, once_released: Iterable[int] = ()) -> Self:
        """A withdrawn certificate that has no incident was only a draft, unless it is in `once_released`."""
        standard = Standard.objects.select_related("instrument__type").prefetch_related(*_RANGES).get(pk=standard.pk)
        incidents = list(standard.incidents.filter(is_unfounded=False).order_by("pk"))
        suspects = Incident.suspect.through.objects.filter(incident__standard=standard)
        holds = Incident.held.through.objects.filter(standardcertificate__standard=standard)
        holds = holds.exclude(incident__decision=Incident.Decision.ACCEPTED)
        withdrawals = suspects.filter(incident__cause=Incident.Cause.WITHDRAWN)
        known = {*once_released, *withdrawals.values_list("standardcertificate", flat=True)}
        return cls(
            standard,
            the_lab().today(),
            {
                each.pk: each
                for each in standard.certificates.exclude(state=State.DRAFT)
                if each.state != State.WITHDRAWN or each.pk in known
            },
            list(Check.objects.filter(plan__standard=standard).select_related("plan")),
            incidents,
            _grouped(suspects.values_list("incident", "standardcertificate")),
            _grouped(holds.values_list("standardcertificate", "incident")),
        )

    def with_certificate(self, certificate: StandardCertificate) -> Self:
        """As they would be if it were stored."""
        return replace(self, certificates=self.certificates | {certificate.pk: certificate})

    @cached_property
    def dated(self) -> list[StandardCertificate]:
        """Each calibration's last version, released or withdrawn, oldest first: the model's own order, reversed."""
        own = [each for each in self.certificates.values() if each.state != State.SUPERSEDED and not each.applies_from]
        return sorted(own, key=lambda each: (each.calibrated_on, not each.out_of_tolerance, each.pk))

    @cached_property
    def calibrations(self) -> list[StandardCertificate]:
        return [each for each in self.dated if each.is_released]

    def suspects_of(self, incident: Incident) -> frozenset[int]:
        return self.suspects.get(incident.pk, frozenset())

    def last_version(self, pk: int) -> StandardCertificate:
        certificate = self.certificates[pk]
        while certificate.replaced_by_id:
            certificate = self.certificates[certificate.replaced_by_id]
        return certificate

    def versions(self, certificates: Iterable[StandardCertificate]) -> frozenset[int]:
        """Work that used a certificate before it was amended rests on the same calibration."""
        last = {self.last_version(each.pk).pk for each in certificates}
        return frozenset(pk for pk in self.certificates if self.last_version(pk).pk in last)

    def last_before(self, day: date) -> StandardCertificate | None:
        return next((each for each in reversed(self.calibrations) if each.calibrated_on < day), None)

    def first_from(
        self, day: date, but_not: frozenset[int] = frozenset(), *, since: date | None = None
    ) -> StandardCertificate | None:
        """The first calibration from that day on, if it can say what the standard was like then, or `since` then.

        One that is dated in the future cannot.
        """
        later = (each for each in self.calibrations if day <= each.calibrated_on <= self.today)
        first = next((each for each in later if each.pk not in but_not), None)
        return None if first is None or self.lacks_values_before(first, since or day) else first

    def lacks_values_before(self, certificate: StandardCertificate, since: date) -> bool:
        """Whether it follows a repair in that time, and the certificate from before the repair is withdrawn."""
        days = {each.calibrated_on for each in self.calibrations}
        standing = (each for each in self.dated if each.is_released or each.calibrated_on not in days)
        return any(not each.is_released for each in before_repairs(standing, since, certificate.calibrated_on))

    def before_recomputation(self, certificate: StandardCertificate) -> list[StandardCertificate]:
        """Its earlier versions, for as far back as they differ from it only through incidents above the standard."""
        if not certificate.is_recomputed:
            return []
        replaced = [each for each in self.certificates.values() if each.replaced_by_id == certificate.pk]
        return [version for each in replaced for version in (each, *self.before_recomputation(each))]

    def last_known_good(self, day: date, last: StandardCertificate | None) -> date:
        """The `last` calibration, or a check from then until `day` that vouches for it and follows no failure."""
        good = min((last or self.dated[0]).calibrated_on, day) if self.dated else day
        between = [check for check in self.checks if good <= check.performed_on < day]
        for check in sorted(between, key=lambda check: (check.performed_on, check.passed)):
            if not check.passed:
                break
            if check.plan.vouches:
                good = check.performed_on
        return good


def _grouped(pairs: Iterable[tuple[int, int]]) -> dict[int, frozenset[int]]:
    groups: dict[int, set[int]] = {}
    for key, member in pairs:
        groups.setdefault(key, set()).add(member)
    return {key: frozenset(members) for key, members in groups.items()}

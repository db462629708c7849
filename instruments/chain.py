"""The links between standards' certificates: up to the SI, down to what rests on one, and what breaks a chain."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from graphlib import CycleError, TopologicalSorter

from django.utils.translation import gettext as _

from instruments.models import Incident, StandardCertificate

State = StandardCertificate.State
_Edge = StandardCertificate.rests_on.through


@dataclass(frozen=True)
class Link:
    """`level` is 1 for a certificate that the walk began at, and is always above that of all that rests on it."""

    certificate: StandardCertificate
    rests_on: tuple[int, ...]
    level: int


def above(start: Iterable[StandardCertificate]) -> dict[int, Link]:
    """The certificates and all that they rest on, by id. A superseded one gives way to its replacement."""
    certificates = {each.pk: each for each in start}
    parents: dict[int, tuple[int, ...]] = {}
    while frontier := certificates.keys() - parents.keys():
        edges = _Edge.objects.filter(from_standardcertificate__in=frontier).order_by("id")
        found: dict[int, list[int]] = {pk: [] for pk in frontier}
        for edge in edges.select_related("to_standardcertificate__standard__instrument__type"):
            parent = _in_force(edge.to_standardcertificate)
            certificates.setdefault(parent.pk, parent)
            found[edge.from_standardcertificate_id].append(parent.pk)
        parents |= {pk: tuple(dict.fromkeys(ids)) for pk, ids in found.items()}
    levels = dict.fromkeys(parents, 1)
    for pk in _bottom_up(parents):
        for upper in parents[pk]:
            levels[upper] = max(levels[upper], levels[pk] + 1)
    return {pk: Link(certificate, parents[pk], levels[pk]) for pk, certificate in certificates.items()}


def below(suspect: Iterable[int], since: date, until: date = date.max) -> set[int]:
    """The certificates made in that time with one of the suspect ones, and all that rests on those. One query."""
    children: dict[int, list[tuple[int, date]]] = {}
    edges = _Edge.objects.values_list(
        "to_standardcertificate", "from_standardcertificate", "from_standardcertificate__calibrated_on"
    )
    for parent, child, day in edges:
        children.setdefault(parent, []).append((child, day))
    found: set[int] = set()
    frontier = {child for parent in suspect for child, day in children.get(parent, []) if since <= day < until}
    while frontier:
        found |= frontier
        frontier = {child for parent in frontier for child, _day in children.get(parent, [])} - found
    return found


def faults(links: dict[int, Link], instrument_id: int | None = None) -> dict[int, str]:
    """Why a link does not hold, by its id. `instrument_id` is the item that is to be calibrated with this chain."""
    holds = Incident.held.through.objects.filter(standardcertificate__in=links).select_related("incident__standard")
    held = {
        hold.standardcertificate_id: hold.incident
        for hold in holds.exclude(incident__decision=Incident.Decision.ACCEPTED)
    }
    cycle = _cycle({pk: link.rests_on for pk, link in links.items()})
    found = {
        pk: next(_faults_of(link, links, held.get(pk), pk in cycle, instrument_id), "") for pk, link in links.items()
    }
    return {pk: fault for pk, fault in found.items() if fault}


def _faults_of(
    link: Link, links: dict[int, Link], incident: Incident | None, in_cycle: bool, instrument_id: int | None
) -> Iterator[str]:
    certificate = link.certificate
    names = {
        "link": _("Certificate %(number)s of %(name)s") % {"number": certificate.number, "name": certificate.standard}
    }
    if certificate.state == State.DRAFT:
        yield _("%(link)s has not been released.") % names
    if certificate.state == State.WITHDRAWN:
        yield _("%(link)s has been withdrawn.") % names
    if certificate.state == State.SUPERSEDED:
        yield _("%(link)s has been superseded.") % names
    if in_cycle:
        yield _("%(link)s rests on itself: the chain goes round in a circle.") % names
    if certificate.standard.instrument_id == instrument_id:
        yield _("%(link)s is in the chain, so this instrument would be calibrated against itself.") % names
    if incident:
        detail = _("%(link)s is on hold, because it rests on %(suspect)s (incident %(incident)s).")
        yield detail % {**names, "suspect": incident.standard, "incident": incident.number}
    if not link.rests_on and not certificate.ends_chain:
        detail = _(
            "%(link)s leaves a gap: it rests on no other, and its issuer is not a national institute, a producer of"
            " certified reference materials or an accredited laboratory."
        )
        yield detail % names
    for parent in (links[pk].certificate for pk in link.rests_on):
        if not parent.valid_on(certificate.calibrated_on):
            detail = _("%(link)s leaves a gap: it rests on %(parent)s, which was not valid on %(day)s.")
            yield detail % {**names, "parent": parent, "day": certificate.calibrated_on.isoformat()}


def _in_force(certificate: StandardCertificate) -> StandardCertificate:
    while certificate.replaced_by:
        certificate = certificate.replaced_by
    return certificate


def _cycle(parents: dict[int, tuple[int, ...]]) -> list[int]:
    try:
        TopologicalSorter(parents).prepare()
    except CycleError as error:
        return list(error.args[1])
    return []


def _bottom_up(parents: dict[int, tuple[int, ...]]) -> list[int]:
    return list(parents) if _cycle(parents) else list(TopologicalSorter(parents).static_order())[::-1]

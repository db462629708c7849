"""A chain as plain JSON, for a snapshot, a diagram and the API.

`links` runs from the SI downwards. A link's `level` is 1 for a standard that was used directly, and `rests_on` holds
the ids of the links above it.
"""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from calibration.evaluation.choices import certified_place
from calibration.evaluation.setting import Json
from calibration.models import Section
from instruments.chain import Link, above, faults
from instruments.history import places_of
from instruments.lookup import Reader
from instruments.models import StandardCertificate
from instruments.place import Place
from metrology import Refusal
from metrology.rounding import plain, significant
from metrology.units import convert, difference_unit, unit

_MOST_PLACES = 200


def chain_of(sections: Iterable[Section]) -> Json:
    """U is given at the sections' own points where a link covers them, and over all its values otherwise."""
    sections = list(sections)
    used = {facts["id"]: facts for each in sections for facts in each.basis["standards"].values() if "id" in facts}
    links = above(StandardCertificate.objects.filter(pk__in=used))
    described = [
        _link(link, used.get(pk) or link.certificate.facts(), _places(sections, pk)) for pk, link in links.items()
    ]
    return {"links": _top_down(described), "results": [_result(each) for each in sections if each.result["complete"]]}


def chain_of_standard(certificate: StandardCertificate | None) -> Json:
    """As it stands now, so each link also has its `state` and any `fault`."""
    links = above([certificate] if certificate else [])
    broken = faults(links)
    facts = certificate.facts() if certificate else None
    places = [(place, place.unit) for place in places_of(facts)] if facts else []
    described = [
        _link(link, link.certificate.facts(), places) | {"state": link.certificate.state, "fault": broken.get(pk, "")}
        for pk, link in links.items()
    ]
    return {"links": _top_down(described), "results": [], "is_unbroken": bool(links) and not broken}


def _places(sections: list[Section], certificate: int) -> list[tuple[Place, str]]:
    return [
        (certified_place(each.basis, point, certificate), each.result["result_unit"])
        for each in sections
        for point in each.result["points"]
    ]


def _top_down(links: list[Json]) -> list[Json]:
    return sorted(links, key=lambda link: (-link["level"], link["name"], link["id"]))


def _link(link: Link, facts: Json, places: Sequence[tuple[Place, str]]) -> Json:
    named = ("id", "standard_id", "name", "type", "serial_number", "number", "issuer", "accreditation", "form")
    certificate = link.certificate
    spans = _uncertainties(facts, places[:: len(places) // _MOST_PLACES + 1])
    return {name: facts[name] for name in (*named, "calibrated_on", "valid_until")} | {
        # Values as found hold from that day until they were found, and not for the validity of their certificate.
        **({"applies_from": certificate.applies_from.isoformat()} if certificate.applies_from else {}),
        "issuer_kind": certificate.issuer_kind,
        "issuer_kind_name": str(certificate.get_issuer_kind_display()),
        "ends_chain": certificate.ends_chain and not link.rests_on,
        "level": link.level,
        "rests_on": list(link.rests_on),
        "mpe": facts["mpe"],
        "U": spans or _uncertainties(facts, [(place, place.unit) for place in places_of(facts)]),
    }


def _uncertainties(facts: Json, places: Sequence[tuple[Place, str]]) -> list[Json]:
    """As certified, without drift."""
    reader = Reader(facts | {"days": 0, "trend": {}})
    found: dict[str, tuple[str, list[Decimal]]] = {}
    for place, shown_in in [] if facts["form"] == "verified" else places:
        try:
            common, figures = found.setdefault(unit(shown_in).quantity, (shown_in, []))
            U = Decimal(reader.certified(place, place.unit).spread["U"])
            figures.append(convert(U, place.unit, common, difference=True))
        except Refusal:
            continue
    return [_span([_as_printed(U) for U in figures], common) for common, figures in found.values() if figures]


def _as_printed(U: Decimal) -> str:
    """A certified U keeps its digits; a computed one gets two."""
    return significant(U, 3 if len(Decimal(plain(U)).normalize().as_tuple().digits) == 3 else 2)


def _span(figures: list[str], in_unit: str = "") -> Json:
    span = {"low": min(figures, key=Decimal), "high": max(figures, key=Decimal)}
    return span | ({"unit": difference_unit(in_unit).printed} if in_unit else {})


def _result(section: Section) -> Json:
    points = section.result["points"]
    return {
        "range": section.basis["range"]["name"],
        "phase": section.phase,
        "rests_on": sorted({facts["id"] for facts in section.basis["standards"].values()}),
        "U": [_span([point["U"] for point in points], section.result["result_unit"])],
        "standard_share": _span([point["standard_share"] for point in points]),
        "unit": unit(section.result["unit"]).printed,
        "points": [
            {name: point[name] for name in ("nominal", "label", "direction", "U", "standard_share")} for point in points
        ],
    }

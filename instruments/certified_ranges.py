"""A certificate's rows and curves, range by range, and the choice of the range that serves at a place."""

from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from django.utils.translation import gettext as _

from instruments.choosing import NEARLY_ALL, UNNAMED, Chooser, Option
from instruments.place import Facts, Place, function_words, of_the_function
from instruments.specification import ends
from metrology import Refusal

MOST_NAMED = 8
# Two functions may share this little of a span, at an end.
_HARDLY_ANY = Decimal("0.05")


@dataclass(frozen=True)
class Row:
    index: int
    nominal: Decimal
    correction: Decimal
    U: Decimal
    k: str
    dof: float

    @property
    def u(self) -> Decimal:
        return self.U / Decimal(self.k)


@dataclass(eq=False)
class CertifiedRange:
    """Its rows' `nominals` are in `unit` and rise, and `indexes` are those rows. The curves keep their own units."""

    name: str
    unit: str
    nominals: list[Decimal] = field(default_factory=list)
    indexes: list[int] = field(default_factory=list)
    curves: list[Facts] = field(default_factory=list)

    @cached_property
    def span(self) -> tuple[Decimal, Decimal]:
        places = [
            *self.nominals[:1],
            *self.nominals[-1:],
            *(end for each in self.curves for end in ends(each, self.unit)),
        ]
        return min(places), max(places)

    @property
    def width(self) -> Decimal:
        return self.span[1] - self.span[0]

    def has_row_at(self, at: Decimal) -> bool:
        above = bisect_left(self.nominals, at)
        return above < len(self.nominals) and self.nominals[above] == at

    def distance(self, at: Decimal) -> Decimal:
        return max(self.span[0] - at, at - self.span[1], Decimal(0))


def chosen_range(
    ranges: list[CertifiedRange],
    place: Place,
    facts: Facts,
    chooser: Chooser,
    figure: Callable[[CertifiedRange], object],
) -> CertifiedRange:
    """Of those for which there is a `figure` at the place. Where there is none, the caller's lookup says why."""
    by_name = {each.name or UNNAMED: each for each in ranges}
    labelled = [each for each in ranges if each.name and each.name.casefold() == chooser.label.casefold()]
    if labelled and not chooser.of_point.get("values") and figure(labelled[0]) is None:
        return labelled[0]
    options = [
        Option(name, *each.span, each.distance(place.at))
        for name, each in by_name.items()
        if (each in labelled or not chooser.rules_out(name)) and figure(each) is not None
    ]
    if not options:
        if not (possible := [each for each in ranges if not chooser.rules_out(each.name)]):
            raise _unnamed(facts, ranges)
        return min(possible, key=_far(place))
    identified = chooser.identified([Option(name) for name in by_name])
    finalists = chooser.narrowest([each for each in options if not identified or Option(each.name) in identified])
    if not identified and len(finalists) == 1:
        # The range that was used may just miss the point, and leave it to another channel or function.
        likeliest = None
        with suppress(Refusal):
            likeliest = range_at(ranges, place, facts)
        finalists = finalists if likeliest is by_name[finalists[0]] else []
    taken = chooser.choose(
        "values", options, known=by_name, finalists=finalists, figure=lambda name: figure(by_name[name])
    )
    return by_name[taken]


def range_at(ranges: list[CertifiedRange], place: Place, facts: Facts) -> CertifiedRange:
    """The one that the place names. Else, of its function, the narrowest that holds it, or the nearest."""
    for each in ranges:
        if each.name and each.name.casefold() in (place.range.casefold(), place.label.casefold()):
            return each
    alike = of_the_function(ranges, lambda each: each.name, place)
    if facts["form"] == "set":
        alike = [each for each in alike if each.has_row_at(place.at)] or alike[:1]
    ranked = sorted(alike, key=_far(place))
    rivals = [each for each in ranked[1:] if facts["form"] == "set" or _could_be_meant(each, ranked[0], place)]
    if ranked and not rivals:
        return ranked[0]
    raise _unnamed(facts, [*ranked[:1], *rivals] or ranges)


def _far(place: Place) -> Callable[[CertifiedRange], tuple[Decimal, Decimal]]:
    return lambda each: (each.distance(place.at), each.width)


def _unnamed(facts: Facts, ranges: list[CertifiedRange]) -> Refusal:
    detail = _("%(name)s has the ranges %(ranges)s. Label this point with the name of the one that was used.")
    names = ", ".join(f"“{each.name}”" for each in ranges[:MOST_NAMED])
    return Refusal("standard", detail % {"name": facts["name"], "ranges": names})


def _could_be_meant(other: CertifiedRange, chosen: CertifiedRange, place: Place) -> bool:
    shared = min(other.span[1], chosen.span[1]) - max(other.span[0], chosen.span[0])
    narrower, wider = sorted((other.width, chosen.width))
    if function_words(other.name, place.unit) == function_words(chosen.name, place.unit):
        return shared >= NEARLY_ALL * wider
    return shared > _HARDLY_ANY * narrower or not narrower

"""What a standard's data sheet says at one place: its MPE and resolution, and limits written like an MPE."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext as _

from instruments.choosing import Option, Topic
from instruments.place import Facts, Place, function_words, of_the_function
from metrology import Refusal
from metrology.mpe import read_mpe
from metrology.units import convert, convertible


def specified_limit(facts: Facts, place: Place, unit: str) -> Decimal:
    return _figure(facts, place, "specification", lambda span: limit_at(span["mpe"], span, place, unit))


def resolution(facts: Facts, place: Place, unit: str) -> Decimal:
    def step(span: Facts) -> Decimal:
        return convert(Decimal(span["resolution"]), span["unit"], unit, difference=True)

    return _figure(facts, place, "resolution", step)


def why_lacking(facts: Facts, needed: str, unit: str) -> str:
    """Empty if the standard has an `mpe` or a `resolution` anywhere in this quantity."""
    spans = [*facts["ranges"], *([facts] if facts["form"] == "verified" else [])]
    if any(span[needed] and convertible(span["unit"], unit, difference=True) for span in spans):
        return ""
    detail = _("This procedure needs %(what)s of %(name)s in %(unit)s. Add a range with it to the type %(type)s.")
    return detail % {**facts, "what": _in_words(needed), "unit": unit}


def tolerance(facts: Facts, place: Place) -> tuple[Decimal | None, Decimal | None]:
    """The limits of the true value minus the place, in the place's unit, as far as the standard has an MPE there."""
    place = _within_reach(facts, place)
    try:
        span = _by_words(_ranges(facts, place, "mpe"), place)[0]
        limits = _limits(span["mpe"], span, place)
    except Refusal:
        return None, None
    lower, upper = (None if x is None else convert(x, span["unit"], place.unit, difference=True) for x in limits)
    if facts["form"] == "set":
        return lower, upper
    # An instrument's MPE bounds its deviation, which is the negative of the correction.
    return (None if upper is None else -upper), (None if lower is None else -lower)


def limit_at(text: str, span: Facts, place: Place, unit: str) -> Decimal:
    limits = _limits(text, span, place)
    if None in limits:
        raise Refusal("standard", _("“%s” is one-sided. A standard's limit needs both sides.") % text)
    return convert(max(abs(limit or Decimal(0)) for limit in limits), span["unit"], unit, difference=True)


def signed_rate(text: str) -> tuple[int, str]:
    """A change per year is a sign, and a size that is written like an MPE."""
    text = text.strip()
    return (-1 if text[:1] in ("-", "−", "–") else 1), text.lstrip("+-−–").strip()


def change_at(text: str, span: Facts, place: Place, unit: str) -> Decimal:
    """A share of the value changes its gain, so that part takes the sign of the value."""
    sign, rate = signed_rate(text)
    size = limit_at(rate, span, place, unit)
    if convert(place.at, place.unit, span["unit"]) < 0:
        size = 2 * limit_at(rate, span, Place(Decimal(0), span["unit"]), unit) - size
    return sign * size


def ends(span: Facts, unit: str) -> tuple[Decimal, Decimal]:
    return convert(Decimal(span["low"]), span["unit"], unit), convert(Decimal(span["high"]), span["unit"], unit)


def covers(span: Facts, place: Place) -> bool:
    return convertible(span["unit"], place.unit) and (
        Decimal(span["low"]) <= convert(place.at, place.unit, span["unit"]) <= Decimal(span["high"])
    )


def width(span: Facts, unit: str) -> Decimal:
    return convert(Decimal(span["high"]) - Decimal(span["low"]), span["unit"], unit, difference=True)


def _within_reach(facts: Facts, place: Place) -> Place:
    """A meter that reads high shows a little more than its range at the top of it."""
    spans = [
        ends(span, place.unit) for span in facts["ranges"] if span["mpe"] and convertible(span["unit"], place.unit)
    ]
    inside = (min(max(place.at, low), high) for low, high in spans)
    nearest = min(inside, key=lambda at: abs(at - place.at), default=place.at)
    return replace(place, at=nearest) if abs(nearest - place.at) <= place.reach else place


def _figure(facts: Facts, place: Place, topic: Topic, figure: Callable[[Facts], Decimal]) -> Decimal:
    needed = "mpe" if topic == "specification" else topic
    spans = _ranges(facts, place, needed)
    if (chooser := place.chooser) is None:
        return max(map(figure, _by_words(spans, place)))

    def of_name(name: str) -> Decimal:
        named = [span for span in spans if span["name"] == name]
        least = min(width(span, place.unit) for span in named)
        return max(figure(span) for span in named if width(span, place.unit) == least)

    options = [Option(span["name"], *ends(span, place.unit)) for span in spans]
    known = {span["name"] for span in facts["ranges"] if span[needed] and convertible(span["unit"], place.unit)}
    identified = chooser.identified(options)
    finalists = chooser.narrowest(identified or options)
    is_in_doubt = topic == "specification" and not identified and len(finalists) == 1
    if is_in_doubt and chooser.has_a_rival(finalists[0], known):
        finalists = []
    return of_name(chooser.choose(topic, options, known=known, finalists=finalists, figure=of_name))


def _ranges(facts: Facts, place: Place, needed: str) -> list[Facts]:
    """Those that hold the place and may be of its function."""
    spans: list[Facts] = [span for span in facts["ranges"] if span[needed] and covers(span, place)]
    if place.chooser:
        spans = [span for span in spans if not place.chooser.rules_out(span["name"])]
    else:
        spans = of_the_function(spans, lambda span: span["name"], place)
    if not spans and facts["form"] == "verified" and facts[needed] and covers(facts, place):
        return [facts]
    if not spans:
        detail = _("This procedure needs %(what)s of %(name)s at %(place)s. Add a range with it to the type %(type)s.")
        raise Refusal("standard", detail % {**facts, "what": _in_words(needed), "place": place})
    return spans


def _in_words(needed: str) -> str:
    return _("an MPE") if needed == "mpe" else _("a resolution")


def _by_words(spans: list[Facts], place: Place) -> list[Facts]:
    """The one that the place names; else the narrowest of each function, of which the caller takes the worst."""
    if named := [span for span in spans if span["name"].casefold() in (place.range.casefold(), place.label.casefold())]:
        return named
    narrowest: dict[frozenset[str], Facts] = {}
    for span in sorted(spans, key=lambda span: width(span, place.unit)):
        narrowest.setdefault(function_words(span["name"], place.unit), span)
    return list(narrowest.values())


def _limits(text: str, span: Facts, place: Place) -> tuple[Decimal | None, Decimal | None]:
    at = convert(place.at, place.unit, span["unit"])
    lower, upper = read_mpe(text, span["unit"]).limits(
        nominal=at,
        reference=at,
        indication=at,
        low=Decimal(span["low"]),
        high=Decimal(span["high"]),
        resolution=Decimal(span["resolution"]) if span["resolution"] else None,
    )
    return lower, upper

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from django.utils.translation import gettext as _

from calibration.models import Section
from instruments.models import Instrument, InstrumentType, MpeOverride, Range
from instruments.services.register import MAX_RANGES
from sheets.sameness import key_of, meant
from twins.instruments import plan_instruments
from twins.plan import Plan


def plan_types(plan: Plan, kept: InstrumentType, twin: InstrumentType) -> None:
    plan.settle_fields(kept, twin, others=["description"])
    ranges = _plan_ranges(plan, kept, twin)
    pairs = list(_instruments_of_both(kept, twin))
    for one, other in pairs:
        part = Plan(plan.actor)
        plan_instruments(part, one, other, ranges)
        heading = _("Both have the instrument %s, which becomes one.") % one.serial_number
        plan.sentences.append(" ".join([heading, *part.sentences]))
        plan.obstacles += part.obstacles
        plan.steps += part.steps
    if moved := twin.instruments.count() - len(pairs):
        plan.sentences.append(_("Instruments that change their type: %d.") % moved)
    plan.steps.append(lambda: Instrument._base_manager.filter(type=twin).update(type=kept))
    plan.steps += [partial(_replace_range, old, new) for old, new in ranges.items()]
    plan.steps.append(lambda: Range.objects.filter(type=twin).update(type=kept))
    plan.absorb(kept, twin)


def _plan_ranges(plan: Plan, kept: InstrumentType, twin: InstrumentType) -> dict[int, int]:
    """By the id of each range of the twin that the kept type has too, the id of that one."""
    known, same = list(kept.ranges.all()), {}
    for range in (theirs := list(twin.ranges.all())):
        alike = [each for each in known if _span(each) == _span(range)]
        if equal := next((each for each in alike if _limits(each) == _limits(range)), None):
            same[range.pk] = equal.pk
            plan.sentences.append(_("Both have the range “%s”, which becomes one, with the work on both.") % equal)
        elif alike:
            advice = _("Both have the range “%s”, with another MPE or resolution. Make them agree, or rename one.")
            plan.obstacles.append(advice % range)
        else:
            plan.sentences.append(_("The range “%s” is added, for all instruments of the type.") % range)
    if len(known) + len(theirs) - len(same) > MAX_RANGES:
        plan.obstacles.append(_("A type can have at most %d ranges.") % MAX_RANGES)
    return same


def _span(range: Range) -> tuple[object, ...]:
    return key_of(range.name), range.unit, Decimal(range.low), Decimal(range.high)


def _limits(range: Range) -> tuple[object, ...]:
    """Case counts here: mV is not MV."""
    return range.resolution and Decimal(range.resolution), "".join(range.mpe.split())


def _replace_range(old: int, new: int) -> None:
    """A section keeps its own copy of the range's figures, so its results stay as they are."""
    Section.objects.filter(range=old).update(range=new)
    MpeOverride.objects.filter(range=old).update(range=new)
    Range.objects.filter(pk=old).delete()


def _instruments_of_both(kept: InstrumentType, twin: InstrumentType) -> Iterator[tuple[Instrument, Instrument]]:
    """Each in one pair at most, and exact spellings first. Any further twins stay, to be merged one by one."""
    sides: dict[str, tuple[list[Instrument], list[Instrument]]] = defaultdict(lambda: ([], []))
    for each in Instrument.objects.filter(type__in=[kept, twin]).select_related("type", "owner").order_by("pk"):
        sides[key_of(each.serial_number)][each.type_id == twin.pk].append(each)
    for ours, theirs in sides.values():
        spelt = {each.serial_number for each in ours}
        for other in sorted(theirs, key=lambda each: each.serial_number not in spelt):
            if found := meant(other.serial_number, ours, lambda each: each.serial_number):
                ours.remove(found[0])
                yield found[0], other

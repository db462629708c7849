"""Limits such as ±(0.09 % + 2), whose bare number Etalon reads in the range's unit where a data sheet means counts.

The same goes for 0.05 % + 0.02 %, whose second share is read as one of the reading where a data sheet means the range.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from django.utils.translation import gettext as _

from instruments.models import Instrument, InstrumentType, Standard, StandardCertificate
from instruments.place import Facts
from instruments.specification import signed_rate
from metrology import Refusal
from metrology.mpe import read_mpe
from metrology.units import UNITS, difference_unit

Limited = InstrumentType | Instrument | Standard | StandardCertificate
CODE = "bare_number"
# Only a limit of several parts can be in doubt, and most texts need not be parsed to see that they have one.
_JOINED = re.compile(r".[+±]| or ")


@dataclass(frozen=True)
class BareNumber:
    """`field` is the path of the limit in its record, and `name` says whose limit it is."""

    field: str
    name: str
    detail: str
    code: str = CODE


def question(text: str, units: Iterable[str], resolution: str = "", *, shown_unit: str = "") -> str:
    """Empty unless the limit has a doubtful bare number, in the first of the `units` in which it can be read."""
    for unit in units if _JOINED.search(text) else ():
        if (doubts := _doubtful(text, unit, resolution)) is not None:
            number, share = doubts
            if share and not number:
                detail = _(
                    "In “%(text)s”, the bare %(share)s is read as a share of reading, but data sheets often mean a"
                    " share of range. Say which: %(share)s of range, or %(share)s of reading."
                )
                return detail % {"text": text, "share": share}
            detail = _(
                "In “%(text)s”, the bare %(number)s is read as %(number)s %(unit)s, but data sheets often mean counts"
                " or a share of range. Say which: %(number)s digits, %(number)s %% of range, or %(number)s %(unit)s."
            )
            shown = shown_unit or ("absolute" if unit == "1" else difference_unit(unit).symbol)
            return number and detail % {"text": text, "number": number, "unit": shown}
    return ""


def of_range(span: Facts) -> str:
    """Of a range's facts, or of a verification's."""
    return question(span["mpe"], [span["unit"]], span["resolution"])


def of_drift(text: str, standard: Standard | None = None) -> str:
    """Of its limit or its rate. A new standard has no unit yet, but its bare numbers can be told in any."""
    if not _JOINED.search(size := signed_rate(text)[1]):
        return ""
    own = {unit for each in standard.certificates.all() for unit in each.units} if standard else set()
    own |= {range.unit for range in standard.instrument.type.ranges.all()} if standard else set()
    if own:
        return question(size, sorted(own))
    return question(size, [unit.symbol for unit in UNITS], shown_unit=_("[unit]"))


def in_record(record: Limited) -> list[BareNumber]:
    """For an instrument or a standard, in the MPEs that hold for it: its own, or else its type's."""
    if isinstance(record, StandardCertificate):
        return _found([("mpe", _("MPE on verification"), of_range(record.figures()))])
    if isinstance(record, Standard):
        drifts = ((name, _("Drift"), of_drift(getattr(record, name), record)) for name in ("drift", "drift_rate"))
        return _found(drifts) + in_record(record.instrument)
    if isinstance(record, Instrument):
        spans = [record.range_facts(range) for range in record.type.ranges.all()]
    else:
        spans = [range.facts() for range in record.ranges.all()]
    return _found((f"ranges.{index}.mpe", span["name"], of_range(span)) for index, span in enumerate(spans))


def _found(candidates: Iterable[tuple[str, str, str]]) -> list[BareNumber]:
    return [BareNumber(field, name, detail) for field, name, detail in candidates if detail]


@lru_cache(maxsize=1024)
def _doubtful(text: str, unit: str, resolution: str) -> tuple[str, str] | None:
    """The doubtful number and share, each empty if there is none. None if the text cannot be read in this unit."""
    try:
        mpe = read_mpe(text, unit)
        number = mpe.doubtful_number(Decimal(resolution) if resolution else None)
    except (Refusal, ArithmeticError):
        return None
    return "" if number is None else format(number, "f"), mpe.doubtful_share()

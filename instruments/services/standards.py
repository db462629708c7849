from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.access import MANAGERS, require
from accounts.models import User
from accounts.twins import TwinRefused, is_spelt_alike
from audit.services import save_recorded
from instruments.locking import lock_standards
from instruments.models import Instrument, InstrumentType, Standard, StandardCertificate
from instruments.services.register import save_instrument, save_type
from instruments.specification import signed_rate
from metrology import Refusal
from metrology.mpe import read_mpe
from metrology.units import UNITS

Registered = TypeVar("Registered", InstrumentType, Instrument)
_TAKEN = gettext_lazy("The standard “%s” has this maker, model and serial number already.")


@transaction.atomic
def save_standard(
    *, actor: User, standard: Standard | None = None, refuse_twins: bool = False, **values: Any
) -> Standard:
    """A new standard is an `instrument` of the lab's own, or is registered from `maker`, `model`, `serial_number`.

    With `refuse_twins`, a type or an instrument that is registered in another spelling is taken for it.
    """
    require(actor, MANAGERS)
    lock_standards()
    maker, model, serial_number = (values.pop(name, "") for name in ("maker", "model", "serial_number"))
    if standard is None and not values.get("instrument"):
        description = values.get("name") or model
        type = _meant(InstrumentType(maker=maker, model=model), refuse_twins) or save_type(
            actor=actor, maker=maker, model=model, description=description
        )
        wanted = Instrument(type=type, serial_number=serial_number)
        known = _meant(wanted, refuse_twins)
        for each in wanted.namesakes() if refuse_twins else filter(None, [known]):
            _require_free(each)
        values["instrument"] = known or save_instrument(actor=actor, type=type, serial_number=serial_number)
    elif standard is None and refuse_twins and (twin := Standard(instrument=values["instrument"]).twins().first()):
        raise TwinRefused(twin, _TAKEN % twin, field="instrument")
    if standard and values.get("instrument", standard.instrument).pk != standard.instrument_id:
        raise ValidationError({"instrument": _("A standard stays the same instrument. Add a new standard instead.")})
    saved = save_recorded(actor=actor, record=standard or Standard(), values=values)
    if saved.instrument.owner_id:
        raise ValidationError({"instrument": _("Only an instrument of the lab's own can be a standard.")})
    if saved.drift_rate and saved.follows_history:
        raise ValidationError({"drift_rate": _("Either state a rate or have it fitted, or drift would count twice.")})
    _check_notation(saved, "drift", saved.drift)
    _check_notation(saved, "drift_rate", signed_rate(saved.drift_rate)[1])
    return saved


def _meant(wanted: Registered, in_any_spelling: bool) -> Registered | None:
    """The record that is spelt exactly so; else perhaps its oldest twin."""
    twins = list(wanted.twins())
    exact = [each for each in twins if is_spelt_alike(each, wanted)]
    return next(iter(exact or (twins if in_any_spelling else [])), None)


def _require_free(instrument: Instrument) -> None:
    if standard := Standard.objects.filter(instrument=instrument).first():
        raise TwinRefused(standard, _TAKEN % standard)
    if owner := instrument.owner:
        raise TwinRefused(instrument, _("An instrument of %s has this maker, model and serial number.") % owner)


def _check_notation(standard: Standard, field: str, text: str) -> None:
    """The text must make sense in one of the standard's units or, before it has any, in some unit."""
    units = {
        unit for certificate in StandardCertificate.objects.filter(standard=standard) for unit in certificate.units
    }
    units |= {range.unit for range in standard.instrument.type.ranges.all()}
    any_unit = [each.symbol for each in UNITS] + text.split()
    faults = []
    for unit in (sorted(units) or any_unit) if text else []:
        try:
            read_mpe(text, unit)
        except Refusal as refusal:
            faults.append(refusal.detail)
        else:
            return
    if faults:
        raise ValidationError({field: faults[0]})

from instruments.models.check import Check, CheckPlan
from instruments.models.due import DuePolicy, Subscription
from instruments.models.incident import Incident
from instruments.models.instrument import MPE_LENGTH, Instrument, InstrumentType, MpeOverride, Range
from instruments.models.standard import Standard, StandardCertificate

__all__ = [
    "MPE_LENGTH",
    "Check",
    "CheckPlan",
    "DuePolicy",
    "Incident",
    "Instrument",
    "InstrumentType",
    "MpeOverride",
    "Range",
    "Standard",
    "StandardCertificate",
    "Subscription",
]

from instruments.services.certificates import (
    MAX_DOCUMENT_BYTES,
    release_standard_certificate,
    save_standard_certificate,
    withdraw_standard_certificate,
)
from instruments.services.register import save_instrument, save_type
from instruments.services.standards import save_standard

__all__ = [
    "MAX_DOCUMENT_BYTES",
    "release_standard_certificate",
    "save_instrument",
    "save_standard",
    "save_standard_certificate",
    "save_type",
    "withdraw_standard_certificate",
]

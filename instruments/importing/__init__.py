"""Reading a standard's certificate from a file or from pasted text. Nothing is stored: a person confirms it first."""

from django.core.exceptions import ValidationError

from instruments.importing.dcc import is_dcc, read_dcc
from instruments.importing.proposal import Offer, Proposal
from instruments.importing.table import read_table
from metrology import Refusal
from metrology.sentences import capitalised
from sheets import Unreadable

__all__ = ["Offer", "Proposal", "read_certificate"]


def read_certificate(content: bytes, name: str = "", *, decimal_mark: str = "", field: str = "file") -> Proposal:
    """A digital calibration certificate, or a table in any format that `sheets` reads."""
    try:
        return read_dcc(content) if is_dcc(content, name) else read_table(content, name, decimal_mark)
    except Refusal as refusal:
        where = "decimal_mark" if refusal.field == "decimal_mark" else field
        raise ValidationError({where: capitalised(refusal.detail)}) from None
    except Unreadable as problem:
        raise ValidationError({field: str(problem)}) from None

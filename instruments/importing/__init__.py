"""Reading a standard's certificate from a file or from pasted text. Nothing is stored: a person confirms it first."""

from django.core.exceptions import ValidationError

from instruments.importing.dcc import is_dcc, read_dcc
from instruments.importing.proposal import Offer, Proposal
from instruments.importing.table import read_table
from metrology import Refusal
from metrology.sentences import capitalised
from sheets import Question, Unreadable

__all__ = ["Offer", "Proposal", "examine_certificate", "read_certificate", "refusal_of"]


def examine_certificate(
    content: bytes, name: str = "", *, decimal_mark: str = "", roles: str = "", sheet: str = ""
) -> Proposal:
    """A digital calibration certificate, or a table in any format that `sheets` reads. Faults are in the proposal."""
    try:
        return read_dcc(content) if is_dcc(content, name) else read_table(content, name, decimal_mark, roles, sheet)
    except Refusal as refusal:
        return Proposal([], fault=Unreadable(capitalised(refusal.detail)))
    except Unreadable as fault:
        return Proposal([], fault=fault)


def read_certificate(content: bytes, name: str = "", *, field: str = "file", **options: str) -> Proposal:
    """`examine_certificate`, which raises where there is nothing to offer."""
    proposal = examine_certificate(content, name, **options)
    if not proposal.offers:
        raise refusal_of(proposal.fault, field)
    return proposal


def refusal_of(fault: Unreadable | None, field: str = "file") -> ValidationError:
    """A question about the columns is a fault of the file. Any other is named by the option that settles it."""
    option = fault.option if isinstance(fault, Question) and fault.option != "roles" else field
    return ValidationError({option: str(fault)})

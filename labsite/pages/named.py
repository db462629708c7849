"""The pages of the records that can have twins."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.contrib import messages
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from accounts.models import Customer, User
from accounts.twins import Named
from instruments.models import Instrument, InstrumentType, Standard

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Kind:
    """`page` is the name of a record's page, and `plural` that of their list and of their REST collection."""

    page: str
    plural: str
    title: "StrOrPromise"


KINDS: dict[type[Named], Kind] = {
    Customer: Kind("customer", "customers", _("Customers")),
    InstrumentType: Kind("instrument-type", "instrument-types", _("Instrument types")),
    Instrument: Kind("instrument", "instruments", _("Instruments")),
    Standard: Kind("standard", "standards", _("Standards")),
    User: Kind("user", "users", _("Users")),
}


def address_of(record: Named) -> str:
    return reverse(KINDS[type(record)].page, args=[record.pk])


def name_of(record: Named) -> str:
    """With the spelling that makes it a twin."""
    if isinstance(record, Standard):
        return f"{record} ({record.instrument})"
    return record.username if isinstance(record, User) else str(record)


def link_to(record: Named) -> SafeString:
    return format_html('<a href="{}">{}</a>', address_of(record), _("Open “%s”.") % name_of(record))


def zeros_warning(lookalike: Named) -> str:
    return _("The serial number of “%s” differs only in leading zeros. If they are one, merge them.") % lookalike


def warn_of_lookalikes(request: HttpRequest, instrument: Instrument) -> None:
    for each in instrument.lookalikes():
        messages.warning(request, zeros_warning(each))

"""A choice among thousands of records: the list holds the first few, and a search above it brings others."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.forms.utils import flatatt
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from accounts.access import STAFF
from accounts.models import Customer
from instruments.models import Instrument, InstrumentType
from labsite.pages.guards import Request, allowed
from labsite.search.everywhere import INSTRUMENT_FIELDS
from labsite.search.words import containing

MOST_LISTED = 50
# So few are seen at a glance.
WITHOUT_A_SEARCH = 10


@dataclass(frozen=True)
class Choices:
    records: QuerySet[Any]
    searched: Sequence[str]
    label: Callable[[Any], str] = str

    def listed(self, chosen: str, words: str = "") -> dict[str, object]:
        """Context for parts/long_options.html. The choice stays as it is, unless the search finds just one."""
        found = list(containing(self.records.all(), words, self.searched)[: MOST_LISTED + 1])
        shown = found[:MOST_LISTED]
        if words and len(found) == 1:
            chosen = str(found[0].pk)
        elif chosen.isascii() and chosen.isdigit() and len(chosen) < 19 and all(str(r.pk) != chosen for r in shown):
            shown = [*self.records.filter(pk=chosen), *shown]
        return {
            "options": [(record.pk, self.label(record), str(record.pk) == chosen) for record in shown],
            "found": min(len(found), MOST_LISTED),
            "goes_on": len(found) > MOST_LISTED,
            "searchable": len(found) > WITHOUT_A_SEARCH,
            "words": words,
        }


CHOICES = {
    "types": Choices(
        InstrumentType.objects.all(), ("maker", "model", "description"), lambda type: f"{type} · {type.description}"
    ),
    "customers": Choices(Customer.objects.all(), ("name",)),
    "own-instruments": Choices(
        Instrument.objects.filter(owner=None, standard=None).select_related("type"), INSTRUMENT_FIELDS
    ),
}


class LongSelect(forms.Select):
    def __init__(self, kind: str) -> None:
        super().__init__()
        self.kind = kind

    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        attrs, offered = self.attrs | (attrs or {}), self.choices
        assert isinstance(offered, forms.models.ModelChoiceIterator)
        select = {"name": name, "id": attrs["id"], "attrs": flatatt(attrs), "blank": offered.field.empty_label}
        listed = CHOICES[self.kind].listed(str(value or ""))
        return render_to_string("parts/long_select.html", {"kind": self.kind, **select, **listed})


def long_choice(kind: str, **options: Any) -> "forms.ModelChoiceField[Any]":
    return forms.ModelChoiceField(CHOICES[kind].records, widget=LongSelect(kind), **options)


@allowed(STAFF)
def options(request: Request, kind: str) -> HttpResponse:
    """What the search of a `LongSelect` finds. `field` names the parameter that holds the present choice."""
    if kind not in CHOICES:
        raise Http404
    asked = request.GET
    listed = CHOICES[kind].listed(asked.get(asked.get("field", ""), ""), asked.get("words", "").strip())
    context = {"id": request.htmx.target, "blank": asked.get("blank", ""), **listed}
    return render(request, "parts/long_options_found.html", context)

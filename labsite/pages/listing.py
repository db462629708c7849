"""Searching and paging a list. `list.html` shows the result."""

from functools import reduce
from operator import or_

from django.core.paginator import Page, Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest

from audit.services import Record

PAGE_SIZE = 50
MOST_WORDS = 8


def page_of(request: HttpRequest, records: QuerySet[Record], *searched: str) -> "Page[Record]":
    """The page that `?page=` names, of the records that have every word of `?q=` in one of the `searched` fields."""
    words = request.GET.get("q", "")[:200].split()[:MOST_WORDS] if searched else []
    for word in words:
        records = records.filter(reduce(or_, (Q(**{f"{field}__icontains": word}) for field in searched)))
    return Paginator(records, PAGE_SIZE).get_page(request.GET.get("page"))

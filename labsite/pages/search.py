from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import EVERYONE
from labsite.pages.guards import Request, allowed
from labsite.search.everywhere import Match, search
from labsite.search.words import words_of


@allowed(EVERYONE)
def everywhere(request: Request) -> HttpResponse:
    """A scanned or fully typed number that only one record has opens that record."""
    text = " ".join(words_of(request.GET.get("q", "")))
    hits = search(request.user, text)
    context = {"title": _("Search"), "text": text, "hits": hits}
    if request.htmx:
        return render(request, "search/_suggestions.html", context)
    whole = [hit for hit in hits if hit.match == Match.WHOLE]
    if len(whole) == 1:
        return redirect(whole[0].kind, whole[0].id)
    return render(request, "search/results.html", context)

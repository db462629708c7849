from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from accounts.access import EVERYONE
from instruments.selectors import instruments
from labsite.pages.guards import Request, allowed
from traceability.charts import history_chart
from traceability.history import history_of


@allowed(EVERYONE)
def detail(request: Request, pk: int) -> HttpResponse:
    """`?point=` chooses the series that is drawn, from 0."""
    instrument = get_object_or_404(instruments(request.user), pk=pk)
    history = history_of(request.user, instrument)
    by_place = {str(index): each for index, each in enumerate(history.series)}
    series = by_place.get(request.GET.get("point", ""), history.critical)
    context = {"instrument": instrument, "history": history, "series": series, "title": _("History and drift")}
    return render(request, "traceability/history.html", context | {"chart": series and history_chart(series)})

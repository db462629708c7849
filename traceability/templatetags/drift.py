from typing import Any

from django import template

from instruments.models import Instrument
from traceability.charts import history_chart
from traceability.history import history_of

register = template.Library()


@register.inclusion_tag("traceability/_history.html", takes_context=True)
def instrument_history(context: template.Context, instrument: Instrument) -> dict[str, Any]:
    """A card with the chart of the most critical point, for staff or a customer. Nothing before a calibration."""
    history = history_of(context["user"], instrument)
    series = history.critical
    return {"instrument": instrument, "history": history, "series": series, "chart": series and history_chart(series)}

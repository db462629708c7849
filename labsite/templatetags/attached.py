from typing import Any

from django import template
from django.urls import reverse

from attachments.selectors import attachments
from calibration.models import Session
from instruments.models import Instrument

register = template.Library()


@register.simple_tag(takes_context=True)
def attached_to(context: template.Context, record: Instrument | Session) -> dict[str, Any]:
    """An instrument's attachments include those of its sessions."""
    page = "session" if isinstance(record, Session) else "instrument"
    instrument = record.instrument if isinstance(record, Session) else record
    return {
        "files": attachments(context["user"]).filter(**{page: record}).select_related("session"),
        "add": reverse(f"{page}-attach", args=[record.pk]),
        "of_a_session": page == "session",
        "has_customer": instrument.owner_id is not None,
    }

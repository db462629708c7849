from typing import Any

from django import template

from accounts.twins import with_merged
from calibration.models import Session
from calibration.selectors.sessions import sessions
from certificates.selectors import certificates
from instruments.models import Instrument

register = template.Library()


@register.simple_tag(takes_context=True)
def work_on(context: template.Context, instrument: Instrument) -> dict[str, Any]:
    """An instrument's sessions that have no certificate, and its certificates, as far as the user may see them."""
    user = context["user"]
    return {
        "open": sessions(user).filter(instrument=instrument).exclude(state=Session.State.APPROVED),
        "certificates": certificates(user).filter(instrument__in=with_merged(Instrument, instrument.pk)),
    }

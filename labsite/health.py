from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from labsite.monitoring.outages import current_outage


@login_not_required
@never_cache
@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    """Whether people can sign in and save. All other conditions are for administrators, since anyone may ask this."""
    if not (outage := current_outage()):
        return JsonResponse({"status": "ok"})
    status = "the database does not answer" if outage.code == "database_down" else outage.detail
    return JsonResponse({"status": status, "code": outage.code}, status=503)

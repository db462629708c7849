"""The page for a request that Django refuses before any view sees it."""

from django.conf import settings
from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponseBadRequest
from django.template.loader import render_to_string
from django.utils.translation import gettext as _


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponseBadRequest:
    return HttpResponseBadRequest(render_to_string("400.html", {"cause": cause_of(exception)}))


def cause_of(error: Exception) -> str:
    match error:
        case DisallowedHost():
            return _("This lab does not answer to this host name. An administrator can add the name to ETALON_HOSTS.")
        case TooManyFieldsSent():
            message = _("The form has more than %d fields, so nothing was saved. Go back, and send fewer rows.")
            return message % settings.DATA_UPLOAD_MAX_NUMBER_FIELDS
        case TooManyFilesSent():
            message = _("The form has more than %d files, so nothing was saved. Go back, and send fewer at a time.")
            return message % settings.DATA_UPLOAD_MAX_NUMBER_FILES
        case RequestDataTooBig():
            message = _("The form has more than %g MB of text, so nothing was saved. Go back, and send less.")
            return message % (settings.DATA_UPLOAD_MAX_MEMORY_SIZE / 2**20)
    return _("The request is malformed, or did not arrive whole. Nothing was saved. Send it again.")

"""A record's `version`, as an ETag and in If-Match."""

import re

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request

from labsite.api.problems import Problem

HEADER = "If-Match"
# A proxy that compresses makes a tag weak, and a shell may drop the quotes.
_TAG = re.compile(r'(?:W/)?"?([0-9]{1,18})"?')


def etag(version: int) -> str:
    return f'"{version}"'


def seen_version(request: Request) -> int | None:
    sent = request.headers.get(HEADER, "").strip()
    if sent in ("", "*"):
        return None
    if not (tag := _TAG.fullmatch(sent)):
        raise Problem(412, _('This is not one of the record\'s versions, which look like "3".'), HEADER)
    return int(tag[1])


def needed_version(request: Request) -> int:
    version = seen_version(request)
    if version is None:
        raise Problem(428, _("Send the record's version as you last saw it, as If-Match."), HEADER)
    return version


def if_match(*, required: bool = False) -> OpenApiParameter:
    purpose = "The record's ETag as you last saw it. If it has changed since, the answer is 412."
    return OpenApiParameter(HEADER, str, OpenApiParameter.HEADER, required=required, description=purpose)

"""What a request's body may be, and how it is read."""

from collections.abc import Iterable, Mapping
from typing import IO, Any

from django.utils.translation import gettext as _
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser, MultiPartParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from labsite.api.problems import Problem
from labsite.json_text import float_or_text, read_json
from metrology import Refusal

MAX_JSON_MB = 10
MAX_UPLOAD_MB = 25


class DigitsParser(BaseParser):
    """JSON whose numbers keep the digits that were sent: 10.010 arrives as "10.010"."""

    media_type = "application/json"

    def fraction(self, written: str) -> float | str:
        return written

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        try:
            body = read_json(stream.read(), self.fraction)
        except Refusal as refusal:
            raise Problem(400, refusal.detail, refusal.field) from None
        if not isinstance(body, dict):
            raise Problem(400, _("Send a JSON object with named fields."), "request")
        return body


class CalculationParser(DigitsParser):
    """As `etalon compute` reads it, so that both give the same answer."""

    def fraction(self, written: str) -> float | str:
        return float_or_text(written)


class Negotiation(DefaultContentNegotiation):
    def select_parser(self, request: Request, parsers: Iterable[BaseParser]) -> BaseParser | None:
        parser = super().select_parser(request, parsers)
        if parser is None:
            types = " or ".join(parser.media_type for parser in parsers)
            raise Problem(415, _("Send this with “Content-Type: %s”.") % types, "Content-Type")
        most = MAX_UPLOAD_MB if isinstance(parser, MultiPartParser) else MAX_JSON_MB
        if int(request.META["CONTENT_LENGTH"]) > most * 2**20:
            raise Problem(413, _("This request can be at most %d MB.") % most, "request")
        return parser

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        """Each route has one form of answer, whatever the client says it accepts."""
        renderer = next(iter(renderers))
        return renderer, renderer.media_type


def require_length(headers: Mapping[str, str]) -> None:
    """Django takes a body of unknown length for an empty one, and a change that was sent would be dropped."""
    if "Transfer-Encoding" in headers and not headers.get("Content-Length"):
        raise Problem(411, _("Send the body with a Content-Length, not in chunks."), "Content-Length")

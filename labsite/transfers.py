"""Both ends of a transfer learn how it went: a refused upload gets its answer, and a broken download shows it."""

import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.http import HttpRequest, StreamingHttpResponse
from django.http.response import HttpResponseBase

Handler = Callable[[HttpRequest], HttpResponseBase]

BLOCK_BYTES = 2**16
MOST_DISCARDED_BYTES = 256 * 2**20


def with_length_for_http_1_0(get_response: Handler) -> Handler:
    """Writes a streamed answer to a file first, so that it can be sent with its length.

    HTTP/1.0, which nginx speaks to us unless told otherwise, has no chunks. An answer without a length ends when the
    connection does, so one that broke off would look complete.
    """

    def handle(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        # Granian calls it HTTP/1.
        has_no_chunks = request.META.get("SERVER_PROTOCOL") in ("HTTP/1", "HTTP/1.0")
        if has_no_chunks and isinstance(response, StreamingHttpResponse) and "Content-Length" not in response:
            file = tempfile.TemporaryFile()  # noqa: SIM115 - it has no name, and goes when the response is dropped
            file.writelines(response)
            response["Content-Length"] = file.tell()
            file.seek(0)
            response.streaming_content = iter(partial(file.read, BLOCK_BYTES), b"")
        return response

    return handle


def reading_whole_requests(application: WSGIApplication) -> WSGIApplication:
    """Discards the rest of a body that was refused unread.

    Many clients send all of a body before they read anything. If the server hangs up first, they get a broken pipe
    in place of the answer.
    """

    def handle(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        response = application(environ, start_response)
        if _may_be_sending(environ):
            with suppress(OSError, RuntimeError):  # The client has gone.
                for _block in range(MOST_DISCARDED_BYTES // BLOCK_BYTES):
                    if not environ["wsgi.input"].read(BLOCK_BYTES):
                        break
        return response

    return handle


def _may_be_sending(environ: WSGIEnvironment) -> bool:
    """A client that sent `Expect` waits to be asked for its body, and reading would ask."""
    if not environ.get("wsgi.input_terminated") or "HTTP_EXPECT" in environ:
        return False
    length = environ.get("CONTENT_LENGTH") or ""
    return 0 < int(length) <= MOST_DISCARDED_BYTES if length.isdecimal() else "HTTP_TRANSFER_ENCODING" in environ

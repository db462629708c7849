"""`etalon compute`: one JSON request a line in, one answer a line out."""

import argparse
import codecs
import io
import json
import os
import sys
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import BinaryIO

import metrology
from labsite.json_text import read_json


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="etalon compute",
        description="Answer one JSON request a line, or one JSON document, with one answer a line.",
        epilog='A refused request is answered with {"error": {"field": ..., "detail": ...}}, and the exit status is 1.',
    )
    parser.add_argument("kind", metavar="KIND", choices=list(metrology.KINDS), help="one of: %(choices)s")
    parser.add_argument("file", metavar="FILE", nargs="?", default="-", help="the requests (default: standard input)")
    options = parser.parse_args(arguments)
    try:
        with sys.stdin.buffer if options.file == "-" else Path(options.file).open("rb") as source:
            refusals = sum(not _answer(options.kind, request) for request in _requests(source))
    except BrokenPipeError:
        # The reader has seen enough, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        print(f"etalon compute: cannot read {options.file}: {error.strerror}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 1 if refusals else 0


def _answer(kind: str, request: bytes) -> bool:
    try:
        answer = metrology.compute(kind, read_json(request))
    except metrology.Refusal as refusal:
        answer = {"error": {"field": refusal.field, "detail": refusal.detail}}
    print(json.dumps(answer, allow_nan=False), flush=True)
    return "error" not in answer


def _requests(source: BinaryIO) -> Iterator[bytes]:
    """Lines are answered as they come, so that a program can keep the command open and talk to it."""
    first = source.readline()
    if first.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # as Windows PowerShell saves text
        source = io.BytesIO((first + source.read()).decode("utf-16", "replace").encode())
        first = source.readline()
    lines = (line for line in chain([first.removeprefix(codecs.BOM_UTF8)], source) if line.strip())
    first = next(lines, b"")
    if not first or _is_json(first):
        yield from (line.rstrip() for line in chain([first], lines) if line)
        return
    rest = list(lines)
    whole = b"".join([first, *rest])
    # Where a later line is a whole object, this is a list of requests whose first is broken.
    one_a_line = not _is_json(whole) and any(line.startswith(b"{") and _is_json(line) for line in rest)
    yield from (request.rstrip() for request in ([first, *rest] if one_a_line else [whole]))


def _is_json(content: bytes) -> bool:
    try:
        json.loads(content, parse_int=str, parse_float=str)
    except (ValueError, RecursionError):
        return False
    return True

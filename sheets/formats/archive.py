"""The ZIP and XML inside workbooks, read within the limits and with no entities."""

import io
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from metrology.language import gettext as _
from sheets import limits
from sheets.problems import Unreadable

_CHUNK = 64 * 1024
_MAX_DEPTH = 100
_MAX_ELEMENTS_HELD = 500_000


def damaged() -> Unreadable:
    return Unreadable(_("The workbook is damaged, or protected by a password. Save it again, without a password."))


class Archive:
    def __init__(self, content: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        self._unpacked = 0
        limits.check(sum(part.file_size for part in self._parts.values()), limits.MAX_UNPACKED_BYTES, _unpacked())

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def read(self, name: str) -> bytes:
        """A part, empty if there is none. No more is unpacked than the part declares."""
        if not (part := self._parts.get(name.lower())):
            return b""
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise damaged()
        self._unpacked += part.file_size
        limits.check(self._unpacked, limits.MAX_UNPACKED_BYTES, _unpacked())
        with self._zip.open(part) as stream:
            return stream.read(part.file_size)


def _unpacked() -> str:
    return limits.gettext_noop("bytes when unpacked")


def elements(xml: bytes | str, *wanted: str) -> Iterator[Element]:
    """Each wanted element as it ends, without the wanted ones inside it. Names lose their namespace."""
    ready: list[Element] = []
    builders: list[tuple[TreeBuilder, int]] = []
    depth = held = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth, held
        depth, held, tag = depth + 1, held + 1, tag.rpartition(":")[2]
        if depth > _MAX_DEPTH or held > _MAX_ELEMENTS_HELD:
            raise damaged()
        if tag in wanted:
            builders.append((TreeBuilder(), depth))
        if builders:
            # Of two attributes with one local name, the standard's comes before a program's own.
            builders[-1][0].start(tag, {key.rpartition(":")[2]: attributes[key] for key in reversed(attributes)})

    def end(tag: str) -> None:
        nonlocal depth, held
        if builders:
            element = builders[-1][0].end(tag.rpartition(":")[2])
            if builders[-1][1] == depth:
                builders.pop()
                ready.append(element)
                held = 0
        depth -= 1

    def text(data: str) -> None:
        if builders:
            builders[-1][0].data(data)

    def refuse(*_declaration: object) -> None:
        raise Unreadable(_("The workbook declares XML entities, which no spreadsheet writes. Save it again."))

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.StartDoctypeDeclHandler = refuse
    for offset in range(0, len(xml), _CHUNK):
        parser.Parse(xml[offset : offset + _CHUNK], offset + _CHUNK >= len(xml))
        yield from ready
        ready.clear()

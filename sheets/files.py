"""Telling a file's format from its content, since names lie: many an ".xls" is text or HTML."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PureWindowsPath
from xml.parsers.expat import ExpatError

from metrology.language import gettext as _
from sheets import limits
from sheets.formats import delimited, markup, ods, xls, xlsx
from sheets.formats.archive import Archive, damaged
from sheets.formats.decoding import decode
from sheets.problems import Unreadable
from sheets.table import Draft, Table

_OTHER_FORMATS = (b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"\x1f\x8b", b"{\\rtf", b"Rar!", b"7z\xbc\xaf")
_HTML_TABLE, _HTML_CELL = re.compile(r"(?i)<table\b"), re.compile(r"(?i)<t[dh][\s>]")
_DAMAGE = (ExpatError, zipfile.BadZipFile, zlib.error, EOFError, LookupError, ValueError, ArithmeticError, RuntimeError)


def read_tables(content: bytes, name: str, *, encoding: str | None = None, separator: str | None = None) -> list[Table]:
    """A table for each sheet. `name`, `encoding` and `separator` matter only for a text file."""
    limits.check(len(content), limits.MAX_BYTES, limits.gettext_noop("bytes"))
    drafts: list[Draft] = []
    cells = 0
    try:
        for draft in _drafts(content, PureWindowsPath(name).stem, encoding, separator):
            drafts.append(draft)
            cells += draft.height * draft.width
            limits.check(len(drafts), limits.MAX_SHEETS, limits.gettext_noop("sheets"))
            limits.check(cells, limits.MAX_CELLS, limits.gettext_noop("cells"))
    except Unreadable:
        raise
    except _DAMAGE as error:
        raise damaged() from error
    if not cells:
        raise Unreadable(_("The file is empty. Save or export it again."))
    return [draft.table() for draft in drafts]


def _drafts(content: bytes, name: str, encoding: str | None, separator: str | None) -> Iterator[Draft]:
    other = _("This is not a table. Send a CSV, TSV or text file, or an xlsx, xls or ods workbook.")
    if content.startswith(b"PK\x03\x04"):
        archive = Archive(content)
        if "content.xml" in archive:
            yield from ods.read(archive.read("content.xml"), archive.read("styles.xml"))
        elif workbook := xlsx.workbook_part(archive):
            yield from xlsx.read(archive, workbook)
        else:
            raise Unreadable(other)
    elif content.startswith((b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")):
        yield from xls.read(content)
    elif content.startswith(_OTHER_FORMATS):
        raise Unreadable(other)
    else:
        text, encoding = decode(content, encoding)
        start = text[:4000].lstrip()
        if len(re.findall("[\x00-\x08\x0e-\x19]", start)) > 5 + len(start) // 20:
            raise Unreadable(other)
        if start.startswith("<") and "opendocument:xmlns:office" in start:
            yield from ods.read(text, b"")
        elif start.startswith("<") and re.search(r"<(\w+:)?Workbook\b", start):
            yield from markup.read_xml_spreadsheet(text)
        elif start.startswith("<") and _HTML_TABLE.search(text) and _HTML_CELL.search(text):
            yield markup.read_html(text, name)
        elif kind := _structured(start, text[-200:].rstrip()):
            message = _("This kind of %s is not read. Send a CSV, TSV or text file, or an xlsx, xls or ods workbook.")
            raise Unreadable(message % kind)
        else:
            yield delimited.read(text, name, encoding, separator)


def _structured(start: str, end: str) -> str:
    """The name of a text format that holds no rows and cells, or an empty text."""
    if re.match(r"(?i)<(!doctype html|html)\b", start):
        return "HTML"
    if start.startswith("<?xml") or ((root := re.match(r"<([\w:.-]+)", start)) and end.endswith(f"</{root[1]}>")):
        return "XML"
    return "JSON" if re.match(r'(\[\s*)?\{\s*"[^"]*"\s*:', start) and end.endswith(("}", "]")) else ""

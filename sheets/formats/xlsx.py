"""Office Open XML workbooks (ECMA-376), streamed row by row."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from sheets import limits
from sheets.formats.archive import Archive, damaged, elements
from sheets.formats.display import BUILT_IN_FORMATS, Format, in_font, iso_moment, number_format, shown
from sheets.table import Content, Draft, Kind, Merge, position

_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")

Runs = list[tuple[str, str | None]]  # text and its font; None is the cell's own


@dataclass(frozen=True)
class _Book:
    strings: list[Runs]
    styles: list[tuple[Format, str]]
    from_1904: bool


def workbook_part(archive: Archive) -> str | None:
    paths = [path for kind, path in _links(archive, "").values() if kind == "officeDocument"] or ["xl/workbook.xml"]
    return paths[0] if paths[0] in archive and re.search(r"workbook\d*\.xml$", paths[0], re.IGNORECASE) else None


def read(archive: Archive, workbook: str) -> Iterator[Draft]:
    links = _links(archive, workbook)
    parts = dict(links.values())
    entries = list(elements(archive.read(workbook), "workbookPr", "sheet"))
    strings = []
    for item in elements(archive.read(parts.get("sharedStrings", "")), "si"):
        strings.append(_runs(item))
        limits.check(len(strings), limits.MAX_CELLS, limits.gettext_noop("cells"))
    styles = _styles(archive.read(parts.get("styles", "")))
    book = _Book(strings, styles, any(entry.get("date1904") in _TRUE for entry in entries))
    for entry in entries:
        if entry.tag == "sheet" and (link := links.get(entry.get("id", ""))) and link[0] == "worksheet":
            if link[1] not in archive:
                raise damaged()
            draft = Draft(entry.get("name", ""), hidden=entry.get("state", "visible") != "visible")
            _fill(draft, archive.read(link[1]), book)
            yield draft


def _links(archive: Archive, part: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that this one refers to."""
    folder, name = posixpath.split(part)
    return {
        link.get("Id", ""): (
            link.get("Type", "").rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/"),
        )
        for link in elements(archive.read(posixpath.join(folder, "_rels", name + ".rels")), "Relationship")
    }


def _styles(xml: bytes) -> list[tuple[Format, str]]:
    lists = {element.tag: element for element in elements(xml, "numFmts", "fonts", "cellXfs")}
    codes = BUILT_IN_FORMATS | {int(f.get("numFmtId", 0)): f.get("formatCode", "") for f in lists.get("numFmts", ())}
    fonts = dict(enumerate(_font(font.find("name")) or "" for font in lists.get("fonts", ())))
    return [
        (number_format(codes.get(int(style.get("numFmtId", 0)), "")), fonts.get(int(style.get("fontId", 0)), ""))
        for style in lists.get("cellXfs", ())
    ]


def _font(name: Element | None) -> str | None:
    return None if name is None else name.get("val")


def _runs(item: Element) -> Runs:
    runs = [
        (item.findtext("t", ""), None),
        *((r.findtext("t", ""), _font(r.find("rPr/rFont"))) for r in item.iter("r")),
    ]
    return [(_unescaped(text), font) for text, font in runs if text]


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    text = _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _fill(draft: Draft, xml: bytes, book: _Book) -> None:
    # The sheet's own "dimension" is often wrong, so the limits go by the cells that hold something.
    row = -1
    for element in elements(xml, "row", "col", "mergeCell"):
        if element.tag == "row":
            row, column = int(element.get("r", row + 2)) - 1, -1
            if element.get("hidden") in _TRUE:
                draft.hidden_rows.add(row)
            for cell in element.iterfind("c"):
                column = position(address)[1] if (address := cell.get("r")) else column + 1
                if len(cell):
                    draft.put(row, column, _content(cell, book))
        elif element.tag == "mergeCell":
            first, _colon, last = element.get("ref", "").partition(":")
            draft.merges.append(Merge(*position(first), *position(last or first)))
        elif element.get("hidden") in _TRUE:
            last_column = min(int(element.get("max", 0)), limits.MAX_COLUMNS)
            draft.hidden_columns.update(range(max(int(element.get("min", 1)) - 1, 0), last_column))


def _content(cell: Element, book: _Book) -> Content:
    kind, stored, formula = cell.get("t", "n"), cell.findtext("v", ""), cell.findtext("f")
    index = int(cell.get("s", 0))
    style, font = book.styles[index] if index < len(book.styles) else (Format(), "")
    if (inline := cell.find("is")) is not None or (kind == "s" and stored):
        runs = book.strings[int(stored)] if inline is None else _runs(inline)
        return Content("".join(in_font(text, own or font) for text, own in runs))
    if kind in ("str", "inlineStr"):
        return Content(in_font(_unescaped(stored), font))
    if not stored.strip():
        return Content("" if formula is None else f"={formula}", Kind.ERROR)
    if kind == "b":
        return Content("TRUE" if stored in _TRUE else "FALSE", Kind.BOOLEAN)
    if kind == "e":
        return Content(stored, Kind.ERROR)
    if kind == "d":
        return iso_moment(stored)
    content = shown(float(stored), style, calculated=formula is not None, from_1904=book.from_1904)
    return content._replace(unit=in_font(content.unit, font)) if content.unit else content

"""What loggers and web applications export under the name ".xls": an HTML table, or Excel 2003's XML."""

from collections.abc import Iterator
from html.parser import HTMLParser
from xml.etree.ElementTree import Element

from sheets import limits
from sheets.formats.archive import elements
from sheets.formats.display import in_font, iso_moment, number_format, shown
from sheets.table import Content, Draft, Kind, Merge

_NAMED_FORMATS = {"Fixed": "0.00", "Standard": "0.00", "Percent": "0.00%", "Scientific": "0.00E+00"}


def read_xml_spreadsheet(text: str) -> Iterator[Draft]:
    styles: dict[str, Element] = {}
    draft, row = Draft(""), -1
    for element in elements(text.lstrip(), "Style", "Row", "Worksheet"):
        if element.tag == "Style":
            styles[element.get("ID", "")] = element
        elif element.tag == "Worksheet":
            draft.name = element.get("Name", "")
            yield draft
            draft, row = Draft(""), -1
        else:
            row, column = int(element.get("Index", row + 2)) - 1, -1
            if element.get("Hidden") == "1":
                draft.hidden_rows.add(row)
            for cell in element.iterfind("Cell"):
                column = int(cell.get("Index", column + 2)) - 1
                if (data := cell.find("Data")) is not None:
                    draft.put(row, column, _content(data, styles.get(cell.get("StyleID", ""), Element("Style"))))
                down, across = int(cell.get("MergeDown", 0)), int(cell.get("MergeAcross", 0))
                if down or across:
                    draft.merges.append(Merge(row, column, row + down, column + across))
                column += across


def _content(data: Element, style: Element) -> Content:
    settings = {key: value for part in style for key, value in part.items()}
    kind, text = data.get("Type"), _rich_text(data, settings.get("FontName", ""))
    if kind == "Number" and text.strip():
        code = settings.get("Format", "")
        return shown(float(text), number_format(_NAMED_FORMATS.get(code, code)))
    return iso_moment(text) if kind == "DateTime" else Content(text, Kind.ERROR if kind == "Error" else Kind.TEXT)


def _rich_text(element: Element, font: str) -> str:
    font = element.get("Face", font)
    inner = (_rich_text(child, font) + in_font(child.tail or "", font) for child in element)
    return in_font(element.text or "", font) + "".join(inner)


def read_html(text: str, name: str) -> Draft:
    """All the page's tables, one below the other."""
    parser = _Tables(Draft(name))
    try:
        parser.feed(text)
    except AssertionError as error:  # how html.parser refuses a broken declaration
        raise ValueError from error
    parser.end_cell()
    return parser.draft


class _Tables(HTMLParser):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.draft = draft
        self.row, self.column, self.next_column = -1, 0, 0
        self.pieces: list[str] | None = None
        self.font = ""
        self.taken_until: dict[int, int] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name: value or "" for name, value in attrs}
        if tag == "tr":
            self.end_cell()
            self.row, self.next_column = self.row + 1, 0
        elif tag in ("td", "th"):
            self.end_cell()
            self.row, self.column, self.pieces = max(self.row, 0), self.next_column, []
            while self.taken_until.get(self.column, -1) >= self.row:
                self.column += 1
            down, across = (_span(values.get(name, "")) for name in ("rowspan", "colspan"))
            self.next_column = self.column + across
            if down * across > 1:
                self.draft.merges.append(Merge(self.row, self.column, self.row + down - 1, self.next_column - 1))
                covered = range(self.column, min(self.next_column, limits.MAX_COLUMNS))
                self.taken_until.update(dict.fromkeys(covered, self.row + down - 1))
        elif tag == "br":
            self.handle_data(" ")
        elif "symbol" in (values.get("face", "") + values.get("style", "")).lower():
            self.font = "Symbol"

    def handle_endtag(self, tag: str) -> None:
        self.font = ""
        if tag in ("td", "th", "tr", "table"):
            self.end_cell()
        if tag == "table":
            self.row += 1

    def handle_data(self, data: str) -> None:
        if self.pieces is not None:
            self.pieces.append(in_font(data, self.font))

    def end_cell(self) -> None:
        if self.pieces is not None:
            self.draft.put(self.row, self.column, Content(" ".join("".join(self.pieces).split())))
        self.pieces = None


def _span(text: str) -> int:
    return max(int(text[:4]), 1) if text.isdecimal() else 1

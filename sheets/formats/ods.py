"""OpenDocument spreadsheets, packed or flat."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from sheets import limits
from sheets.formats.archive import elements
from sheets.formats.display import Format, in_font, iso_moment, shown
from sheets.table import Content, Draft, Kind, Merge

_STYLES = ("style", "number-style", "percentage-style", "currency-style")


@dataclass
class _Styles:
    by_name: dict[str, Element] = field(default_factory=dict)

    def inherited(self, name: str, path: str, attribute: str) -> str:
        for _generation in range(10):
            if (style := self.by_name.get(name)) is None:
                break
            if (holder := style.find(path)) is not None and (value := holder.get(attribute)):
                return value
            name = style.get("parent-style-name", "")
        return ""

    def font(self, name: str) -> str:
        font = self.inherited(name, "text-properties", "font-name")
        return font.rstrip("0123456789") or self.inherited(name, "text-properties", "font-family")

    def format(self, name: str) -> Format | None:
        if (style := self.by_name.get(self.inherited(name, ".", "data-style-name"))) is None:
            return None
        digits = next((part for part in style if part.tag in ("number", "scientific-number")), Element("number"))
        places = min(int(digits.get("min-decimal-places", digits.get("decimal-places", 0))), 30)
        whole_digits = min(int(digits.get("min-integer-digits", 1)), 30)
        unit = "" if digits.get("display-factor") else "".join(t.text or "" for t in style.iter("text")).strip(" ()+-")
        return Format(Kind.NUMBER, places, whole_digits, digits.tag == "scientific-number", unit=unit)


def read(content: bytes | str, shared_styles: bytes) -> Iterator[Draft]:
    styles = _Styles({style.get("name", ""): style for style in elements(shared_styles, *_STYLES)})
    draft, row = Draft(""), 0
    column_styles: list[str] = []
    for element in elements(content, *_STYLES, "table", "table-row", "table-column"):
        hidden = element.get("visibility", "visible") != "visible"
        if element.tag in _STYLES:
            styles.by_name[element.get("name", "")] = element
        elif element.tag == "table-column":
            count = min(_repeats(element, "columns"), limits.MAX_COLUMNS - len(column_styles))
            if hidden:
                draft.hidden_columns.update(range(len(column_styles), len(column_styles) + count))
            column_styles += [element.get("default-cell-style-name", "")] * count
        elif element.tag == "table-row":
            _put_row(draft, row, element, styles, column_styles)
            following = row + _repeats(element, "rows")
            if hidden:
                draft.hidden_rows.update(range(row, min(following, draft.height)))
            row = following
        else:
            draft.name = element.get("name", "")
            draft.hidden = styles.inherited(element.get("style-name", ""), "table-properties", "display") == "false"
            yield draft
            draft, row, column_styles = Draft(""), 0, []


def _repeats(element: Element, what: str) -> int:
    return max(int(element.get(f"number-{what}-repeated", 1)), 1)


def _put_row(draft: Draft, row: int, element: Element, styles: _Styles, column_styles: list[str]) -> None:
    column = 0
    for cell in element:
        count = _repeats(cell, "columns")
        # Empty cells are repeated to the sheet's edge, a million rows down: they are only counted.
        if cell.tag == "table-cell" and (cell.get("value-type") or cell.get("formula") or len(cell)):
            for at in range(column, column + count):
                default = column_styles[at] if at < len(column_styles) else ""
                content = _content(cell, cell.get("style-name", default), styles)
                if not content.text.strip():
                    break
                for below in range(_repeats(element, "rows")):
                    draft.put(row + below, at, content)
            down, across = (int(cell.get(f"number-{what}-spanned", 1)) for what in ("rows", "columns"))
            if down * across > 1:
                draft.merges.append(Merge(row, column, row + down - 1, column + across - 1))
        column += count


def _content(cell: Element, style: str, styles: _Styles) -> Content:
    kind, formula = cell.get("value-type", "string"), cell.get("formula")
    text = "\n".join(_text(paragraph, styles.font(style), styles) for paragraph in cell.iterfind("p"))
    if formula and re.match(r"#[A-Z/0]+[!?]?$|Err:", text):
        return Content(text, Kind.ERROR)
    if kind in ("float", "percentage", "currency"):
        number_format = styles.format(style) or Format()
        if kind == "percentage":
            number_format = number_format._replace(percent=True, unit="%")
        content = shown(float(cell.get("value", "")), number_format, calculated=bool(formula))
        # The displayed text is stored too, and has the zeros of a style that this reader does not know.
        typed = text.replace(",", ".")
        padded = "." in content.text and re.fullmatch(re.escape(content.text) + "0*", typed)
        whole = re.fullmatch(re.escape(content.text) + r"\.0+", typed)
        return content._replace(text=typed) if padded or whole else content
    if kind == "date":
        return iso_moment(cell.get("date-value", ""))
    if kind == "time" and (parts := re.match(r"PT(\d+)H(\d+)M(\d+)", cell.get("time-value", ""))):
        return Content(":".join(part.zfill(2) for part in parts.groups()), Kind.TIME)
    if kind == "boolean":
        return Content(cell.get("boolean-value", "").upper(), Kind.BOOLEAN)
    if formula and not cell.get("value-type") and not len(cell):
        return Content(formula.removeprefix("of:"), Kind.ERROR)
    return Content(text or cell.get("string-value", ""))


def _text(element: Element, font: str, styles: _Styles) -> str:
    if element.tag == "s":
        return " " * min(int(element.get("c", 1)), 100)
    if element.tag in ("tab", "line-break"):
        return "\t" if element.tag == "tab" else "\n"
    own = styles.font(element.get("style-name", "")) or font
    inner = (_text(child, own, styles) + in_font(child.tail or "", own) for child in element)
    return in_font(element.text or "", own) + "".join(inner)

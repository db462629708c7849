"""Writing rows as CSV or xlsx, in chunks, so that an export of any length needs little memory."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from xml.sax.saxutils import escape, quoteattr

from metrology.language import gettext as _
from sheets import limits
from sheets.formats.apostrophe import guarded
from sheets.table import column_letters

Value = str | int | float | Decimal | date | datetime | None
Rows = Iterable[Sequence[Value]]

CHUNK_BYTES = 64 * 1024
XLSX_ROWS = 1_048_576
XLSX_DIGITS = 15
CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_PART_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
# ECMA-376 22.9.2.19: what XML cannot hold is written _xHHHH_, and so is the "_" of text that looks like that.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_HEADER_STYLE, _FIRST_FORMAT_STYLE, _FIRST_CUSTOM_FORMAT = 1, 2, 164


def write_csv(rows: Rows) -> Iterator[bytes]:
    """UTF-8 with the byte-order mark by which Excel knows it. All text is quoted, so no locale splits it."""
    buffer = io.StringIO()
    buffer.write("\ufeff")
    writer = csv.writer(buffer, quoting=csv.QUOTE_ALL)
    for row in rows:
        writer.writerow([guarded(value) if isinstance(value, str) else _text(value) for value in row])
        if buffer.tell() > CHUNK_BYTES:
            yield buffer.getvalue().encode(errors="replace")
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode(errors="replace")


def write_xlsx(rows: Rows, *, sheet: str = "Sheet1", text_columns: Sequence[int] = ()) -> Iterator[bytes]:
    """One sheet whose first row is the header. A str is always a text cell; a Decimal shows all its digits.

    What is later typed into the `text_columns`, counted from 0, stays text too.
    """
    columns = "".join(
        f'<col min="{at + 1}" max="{at + 1}" width="20" style="{_FIRST_FORMAT_STYLE}"/>' for at in text_columns
    )
    pipe = _Pipe()
    formats: dict[str, int] = {"@": _FIRST_FORMAT_STYLE}
    with zipfile.ZipFile(pipe, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, xml in _fixed_parts(sheet).items():
            archive.writestr(name, _DECLARATION + xml)
        with archive.open("xl/worksheets/sheet1.xml", "w") as part:
            part.write(
                f'{_DECLARATION}<worksheet xmlns="{_MAIN}"><sheetViews><sheetView workbookViewId="0">'
                '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
                '<sheetFormatPr defaultColWidth="20" defaultRowHeight="15"/>'
                f"{columns and f'<cols>{columns}</cols>'}<sheetData>".encode()
            )
            for number, row in enumerate(rows, 1):
                if number > XLSX_ROWS:
                    raise ValueError(_("A workbook holds at most %d rows. Export as CSV.") % XLSX_ROWS)
                cells = "".join(_cell(value, number, column, formats) for column, value in enumerate(row))
                part.write(f'<row r="{number}">{cells}</row>'.encode())
                if len(pipe.waiting) > CHUNK_BYTES:
                    yield pipe.take()
            part.write(b"</sheetData></worksheet>")
        archive.writestr("xl/styles.xml", _DECLARATION + _styles(list(formats)))
    yield pipe.take()


class _Pipe(io.RawIOBase):
    def __init__(self) -> None:
        self.waiting = bytearray()

    def write(self, data: bytes) -> int:  # type: ignore[override]
        self.waiting += data
        return len(data)

    def take(self) -> bytes:
        chunk, self.waiting = bytes(self.waiting), bytearray()
        return chunk


def _text(value: Value) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime):
        return value.replace(tzinfo=None).isoformat(" ", "seconds")
    if isinstance(value, Decimal | float):
        return format(Decimal(str(value)), "f")
    return "" if value is None else str(value)


def _cell(value: Value, row: int, column: int, formats: dict[str, int]) -> str:
    if not (text := _text(value)):
        return ""
    start = f'<c r="{column_letters(column)}{row}"'
    if isinstance(value, bool):
        return f'{start} t="b"><v>{value:d}</v></c>'
    if stored := _number_and_format(value, text):
        style = formats.setdefault(stored[1], _FIRST_FORMAT_STYLE + len(formats))
        return f'{start} s="{style}"><v>{stored[0]}</v></c>'
    text = escape(_UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text[: limits.MAX_CELL_LENGTH]))
    style = _HEADER_STYLE if row == 1 else formats["@"]
    return f'{start} s="{style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


def _number_and_format(value: Value, text: str) -> tuple[str, str] | None:
    """None for text, and for what a workbook's numbers cannot hold exactly."""
    if isinstance(value, date) and value.year > 1900:
        days = (datetime.fromisoformat(text) - datetime.fromisoformat("1899-12-30")) / timedelta(days=1)
        return repr(days), "yyyy-mm-dd hh:mm:ss" if isinstance(value, datetime) else "yyyy-mm-dd"
    if isinstance(value, int | float | Decimal) and (number := Decimal(text)).is_finite():
        places = len(text.partition(".")[2])
        if len(number.as_tuple().digits) <= XLSX_DIGITS and places <= 30:
            return text, "0." + "0" * places if places else "0"
    return None


def _fixed_parts(sheet: str) -> dict[str, str]:
    def links(**targets: str) -> str:
        each = "".join(f'<Relationship Id="{k}" Type="{_OFFICE}/{k}" Target="{path}"/>' for k, path in targets.items())
        return f'<Relationships xmlns="{_PACKAGE}/relationships">{each}</Relationships>'

    name = re.sub(r"[^\w .,()-]", " ", sheet)[:31].strip() or "Sheet1"
    return {
        "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Override PartName="/xl/workbook.xml" ContentType="{_PART_TYPE}.sheet.main+xml"/>'
        f'<Override PartName="/xl/worksheets/sheet1.xml" ContentType="{_PART_TYPE}.worksheet+xml"/>'
        f'<Override PartName="/xl/styles.xml" ContentType="{_PART_TYPE}.styles+xml"/></Types>',
        "_rels/.rels": links(officeDocument="xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": links(worksheet="worksheets/sheet1.xml", styles="styles.xml"),
        "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_OFFICE}"><bookViews><workbookView/></bookViews>'
        f'<sheets><sheet name={quoteattr(name)} sheetId="1" r:id="worksheet"/></sheets></workbook>',
    }


def _styles(codes: list[str]) -> str:
    numbered = list(enumerate(codes, _FIRST_CUSTOM_FORMAT))
    formats = "".join(f'<numFmt numFmtId="{number}" formatCode="{code}"/>' for number, code in numbered)
    styles = "".join(f'<xf numFmtId="{number}" fontId="0" xfId="0" applyNumberFormat="1"/>' for number, _c in numbered)
    font = '<sz val="11"/><name val="Calibri"/>'
    return (
        f'<styleSheet xmlns="{_MAIN}"><numFmts>{formats}</numFmts>'
        f"<fonts><font>{font}</font><font><b/>{font}</font></fonts>"
        '<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>'
        '<borders><border/></borders><cellStyleXfs><xf numFmtId="0" fontId="0"/></cellStyleXfs>'
        '<cellXfs><xf numFmtId="0" fontId="0" xfId="0"/><xf numFmtId="49" fontId="1" xfId="0" applyFont="1"/>'
        f'{styles}</cellXfs><cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
    )

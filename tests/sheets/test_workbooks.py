"""Workbooks written by other libraries, so that the readers are checked against more than our own writer."""

import io
import struct
import zipfile
from datetime import date

import openpyxl
import pytest
import xlwt
from odf import number, opendocument, style, table, text
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from sheets import Question, Unreadable, limits, read_tables
from sheets.readings import Options, understand

ROWS = [["Nominal (mm)", "Reading 1", "Reading 2"], [10, 10.01, 10.02], [20, 19.99, 20.01]]


def saved(book):
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def edited(content, part, old, new):
    source = zipfile.ZipFile(io.BytesIO(content))
    assert old in source.read(part)
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new) if name == part else source.read(name))
    return stream.getvalue()


def first_cell(content):
    return read_tables(content, "a")[0].rows[0][0]


def readings(content, **options):
    return {point.nominal: point.readings for point in understand(content, "a", Options(**options)).points}


DISPLAYS = [
    (10.01, "0.000", "10.010", "number", ""),
    (10.0126, "0.00", "10.0126", "number", ""),
    (0.1 + 0.2, "General", "0.3", "number", ""),
    (struct.unpack("f", struct.pack("f", 10.01))[0], "General", "10.01", "number", ""),
    (10000000.0000123, "General", "10000000.0000123", "number", ""),
    (1e-7, "General", "0.0000001", "number", ""),
    (0.0012, "0.000E+00", "0.001200", "number", ""),
    (-1234.5, "#,##0.00;[Red](#,##0.00)", "-1234.50", "number", ""),
    (123, "00000", "00123", "number", ""),
    (0.455, "0.00%", "45.50", "number", "%"),
    (5, '0.0 "mm"', "5.0", "number", "mm"),
    (5, "0.0\\ \\m\\s", "5.0", "number", "ms"),
    (5.5, "0.0##", "5.5", "number", ""),
    ("00123", "@", "00123", "text", ""),
    (45352, "dd.mm.yyyy", "2024-03-01", "date", ""),
    (45352.75, "m/d/yy h:mm", "2024-03-01 18:00:00", "date", ""),
    (0.5, "hh:mm", "12:00:00", "time", ""),
    (True, "General", "TRUE", "boolean", ""),
]


@pytest.mark.parametrize(("value", "code", "shown", "kind", "unit"), DISPLAYS)
def test_xlsx_and_xls_give_the_displayed_digits_and_never_fewer_than_stored(value, code, shown, kind, unit):
    new = workbook([[value]])
    new.active["A1"].number_format = code
    old = xlwt.Workbook()
    old.add_sheet("a").write(0, 0, value, xlwt.easyxf(num_format_str=code))
    assert first_cell(saved(new))[:3] == first_cell(saved(old))[:3] == (shown, kind, unit)


def test_dates_count_from_1904_where_the_workbook_says_so():
    book = workbook([[date(2024, 3, 1)]])
    book.epoch = CALENDAR_MAC_1904
    assert first_cell(saved(book)).text == "2024-03-01"


def test_a_formula_gives_its_cached_value_without_noise():
    content = saved(workbook([["=10.02-10"]]))
    assert first_cell(content)[:2] == ("=10.02-10", "error")
    empty = (
        b"<v></v>" if b"<v></v>" in zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml") else b"<v />"
    )
    cached = edited(content, "xl/worksheets/sheet1.xml", empty, b"<v>1.9999999999999574E-2</v>")
    assert first_cell(cached).text == "0.02"


def test_an_error_matters_only_among_the_readings():
    assert readings(saved(workbook([["Nominal", "Reading", "SD"], [10, 10.01, "#DIV/0!"]]))) == {"10": ("10.01",)}
    with pytest.raises(Unreadable, match=r"B2.*#REF!"):
        readings(saved(workbook([["Nominal", "Reading"], [10, "#REF!"], [20, 20.01]])))


def test_a_reading_that_became_a_date_is_pointed_out():
    with pytest.raises(Unreadable, match="B2 holds the date"):
        readings(saved(workbook([["Soll", "Ist"], [10, date(2024, 1, 10)], [20, 19.99]])))


def test_merged_cells_stand_for_all_that_they_cover():
    rows = [["Calliper"], ["Nominal", "Readings"], [None, 1, 2], [10, 10.01, 10.02], [None, 10.03, 10.04], [20, 20.01]]
    book = workbook(rows)
    for cells in ("A1:C1", "A2:A3", "B2:C2", "A4:A5", "B6:C6"):
        book.active.merge_cells(cells)
    assert readings(saved(book)) == {"10": ("10.01", "10.02", "10.03", "10.04"), "20": ("20.01",)}


def test_hidden_readings_are_asked_about():
    book = workbook(ROWS)
    book.active.row_dimensions[2].hidden = True
    with pytest.raises(Question) as raised:
        readings(saved(book))
    assert (raised.value.cell, raised.value.option) == ("B2", "hidden")
    assert list(readings(saved(book), hidden="skip")) == ["20"]
    assert list(readings(saved(book), hidden="include")) == ["10", "20"]


def test_the_one_sheet_with_readings_is_found_and_two_are_asked_about():
    book = workbook([["Serial", 4711], ["Temperature", 20.1], ["Humidity", 45]])
    for name in ("As found", "As left"):
        assert name == "As found" or list(readings(saved(book))) == ["10", "20"]
        sheet = book.create_sheet(name)
        for row in ROWS[: 3 if name == "As found" else 2]:
            sheet.append(row)
    with pytest.raises(Question) as raised:
        readings(saved(book))
    assert [choice.value for choice in raised.value.choices] == ["As found", "As left"]
    assert list(readings(saved(book), sheet="as left")) == ["10"]


def test_symbol_font_in_xls_is_greek():
    book, symbol = xlwt.Workbook(), xlwt.easyfont("name Symbol")
    book.add_sheet("a").write_rich_text(0, 0, ["mass in ", ("m", symbol), ("g", xlwt.Font())])
    assert first_cell(saved(book)).text == "mass in µg"


def test_ods_gives_digits_fonts_repeats_and_dates():
    book = opendocument.OpenDocumentSpreadsheet()
    digits = number.NumberStyle(name="N3")
    digits.addElement(number.Number(decimalplaces=3, minintegerdigits=1))
    symbol = style.Style(name="greek", family="text")
    symbol.addElement(style.TextProperties(fontfamily="Symbol"))
    for each in (digits, symbol, style.Style(name="three", family="table-cell", datastylename="N3")):
        book.automaticstyles.addElement(each)
    heading, paragraph = table.TableCell(valuetype="string"), text.P()
    paragraph.addElement(text.Span(stylename="greek", text="m"))
    paragraph.addText("m")
    heading.addElement(paragraph)
    sheet, row, rest = table.Table(name="Data"), table.TableRow(), table.TableRow(numberrowsrepeated=1048575)
    row.addElement(heading)
    row.addElement(table.TableCell(valuetype="float", value=10.01, stylename="three", numbercolumnsrepeated=2))
    row.addElement(table.TableCell(valuetype="date", datevalue="2024-03-01"))
    rest.addElement(table.TableCell(numbercolumnsrepeated=16384))
    sheet.addElement(row)
    sheet.addElement(rest)
    book.spreadsheet.addElement(sheet)
    [found] = read_tables(saved(book), "a.xlsx")
    assert found.name == "Data"
    assert [[cell.text for cell in row] for row in found.rows] == [["µm", "10.010", "10.010", "2024-03-01"]]


def test_excel_2003_xml_is_read():
    content = b"""<?xml version="1.0"?><Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
    <Styles><Style ss:ID="a"><NumberFormat ss:Format="0.000"/></Style></Styles><Worksheet ss:Name="Log"><Table><Row>
    <Cell ss:Index="2" ss:StyleID="a"><Data ss:Type="Number">10.01</Data></Cell></Row></Table></Worksheet></Workbook>"""
    cell = read_tables(content, "log.xls")[0].rows[0][1]
    assert (cell.address, cell.text) == ("B1", "10.010")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet', "entities"),
        (b'<row r="3"', b'<row r="1000000"', "rows"),
        (b'<c r="C3"', b'<c r="XFD3"', "columns"),
        (b"</sheetData>", b"", "damaged"),
        (b"<v>10.01</v>", b"<v>ten</v>", "damaged"),
    ],
)
def test_a_workbook_beyond_the_limits_or_damaged_is_refused(old, new, cause):
    with pytest.raises(Unreadable, match=cause):
        read_tables(edited(saved(workbook(ROWS)), "xl/worksheets/sheet1.xml", old, new), "a.xlsx")


def test_size_is_limited_packed_and_unpacked(monkeypatch):
    with pytest.raises(Unreadable, match="20 000 000 bytes"):
        read_tables(b"1" * (limits.MAX_BYTES + 1), "a.csv")
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 5000)
    with pytest.raises(Unreadable, match="unpacked"):
        read_tables(saved(workbook(ROWS)), "a.xlsx")


def test_a_workbook_cut_short_is_refused():
    old = xlwt.Workbook()
    old.add_sheet("a").write(0, 0, 1)
    for content in (saved(workbook(ROWS)), saved(old)):
        with pytest.raises(Unreadable, match="damaged"):
            read_tables(content[:900], "a")

import csv
import io
from datetime import date
from decimal import Decimal
from itertools import count

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sheets import read_tables, write_csv, write_xlsx

ROW = ["=1+1", "@A1", "-2+3", "007", Decimal("-0.0050"), 12, date(2024, 3, 4), None, "µ"]


def test_csv_neutralises_formulas_and_leaves_numbers_alone():
    content = b"".join(write_csv([[*ROW, "-0.50"]]))
    assert content.startswith(b"\xef\xbb\xbf")
    expected = ["'=1+1", "'@A1", "'-2+3", "'007", "-0.0050", "12", "2024-03-04", "", "µ", "-0.50"]
    assert list(csv.reader(io.StringIO(content.decode("utf-8-sig")))) == [expected]


def test_another_reader_finds_text_numbers_and_dates_in_the_workbook():
    content = b"".join(write_xlsx([["Name"], [*ROW, "a\x00b", Decimal("0.12345678901234567")]], sheet="A/B"))
    sheet = openpyxl.load_workbook(io.BytesIO(content))["A B"]
    assert "".join(cell.data_type for cell in sheet[2]) == "ssssnndnsss"
    assert [cell.value for cell in sheet[2]][:6] == ["=1+1", "@A1", "-2+3", "007", -0.005, 12]
    assert (sheet["E2"].number_format, sheet["G2"].value.date()) == ("0.0000", date(2024, 3, 4))
    assert read_tables(content, "a")[0].rows[1][4].text == "-0.0050"


PIECES = [
    "=",
    "'",
    '"',
    "-",
    "0",
    "1",
    ",",
    ";",
    "\t",
    "\r",
    "\n",
    " ",
    "_x0041_",
    "\x01",
    "\x00",
    "<",
    "&",
    "é",
    "😀",
    "|",
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=6).map("".join).filter(str.strip)


@pytest.mark.parametrize("write", [write_csv, write_xlsx])
@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.integers(1, 3).flatmap(lambda n: st.lists(st.lists(TEXTS, min_size=n, max_size=n), min_size=1, max_size=3)))
def test_an_export_reads_back_as_the_same_text(write, rows):
    rows = [["Name", "Serial", "Note"][: len(rows[0])], *rows]
    [table] = read_tables(b"".join(write(rows)), "export")
    assert [[cell.text for cell in row] for row in table.rows] == rows


@pytest.mark.parametrize("write", [write_csv, write_xlsx])
def test_the_first_chunk_comes_before_the_last_row(write):
    assert next(write([number, f"row {number}"] for number in count()))

"""Workbooks of Excel 97 to 2003 and before, through xlrd."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from sheets import limits
from sheets.formats.archive import damaged
from sheets.formats.display import BUILT_IN_FORMATS, in_font, number_format, shown
from sheets.problems import Unreadable
from sheets.table import Content, Draft, Kind, Merge


def read(content: bytes) -> Iterator[Draft]:
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
        limits.check(book.nsheets, limits.MAX_SHEETS, limits.gettext_noop("sheets"))
        for index in range(book.nsheets):
            yield _draft(book, book.sheet_by_index(index))
            book.unload_sheet(index)
    except Unreadable:
        raise
    except Exception as error:  # xlrd meets a damaged file with whatever its parsing happens to raise
        raise damaged() from error


def _draft(book: Any, sheet: Any) -> Draft:
    draft = Draft(sheet.name, hidden=bool(sheet.visibility))
    draft.hidden_rows = {row for row, info in sheet.rowinfo_map.items() if info.hidden}
    draft.hidden_columns = {column for column, info in sheet.colinfo_map.items() if info.hidden}
    draft.merges = [Merge(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells]
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                runs = sheet.rich_text_runlist_map.get((row, column), [])
                draft.put(row, column, _content(book, sheet.cell(row, column), runs))
    return draft


def _content(book: Any, cell: Any, runs: list[tuple[int, int]]) -> Content:
    style = book.xf_list[cell.xf_index]
    if cell.ctype == xlrd.XL_CELL_TEXT:
        starts = [(0, style.font_index), *runs]
        ends = [*(start for start, _font in runs), len(cell.value)]
        pieces = zip(starts, ends, strict=True)
        return Content("".join(in_font(cell.value[at:end], book.font_list[font].name) for (at, font), end in pieces))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return Content("TRUE" if cell.value else "FALSE", Kind.BOOLEAN)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Content(xlrd.error_text_from_code.get(cell.value, "#N/A"), Kind.ERROR)
    own = book.format_map.get(style.format_key)
    code = (own and own.format_str) or BUILT_IN_FORMATS.get(style.format_key, "")
    return shown(float(cell.value), number_format(code), from_1904=bool(book.datemode))

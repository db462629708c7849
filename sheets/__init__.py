"""Reading and writing CSV files and workbooks. No Django."""

from sheets.export import write_csv, write_xlsx
from sheets.files import read_tables
from sheets.header import find_header
from sheets.problems import Choice, Question, Unreadable
from sheets.table import Cell, Kind, Table

__all__ = [
    "Cell",
    "Choice",
    "Kind",
    "Question",
    "Table",
    "Unreadable",
    "find_header",
    "read_tables",
    "write_csv",
    "write_xlsx",
]

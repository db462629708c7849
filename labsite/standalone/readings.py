"""`etalon readings`: how a readings file is understood, as JSON."""

import argparse
import io
import json
import os
import shlex
import sys
from pathlib import Path

from sheets import Question, Unreadable
from sheets.limits import MAX_BYTES
from sheets.readings import Options, understand

FLAGS = {
    "sheet": ("NAME", "the workbook's sheet, by name or number"),
    "layout": ("down|across", "a point in each row (wide or long), or in each column"),
    "decimal": ("point|comma", "the decimal mark, for numbers such as 1,000"),
    "nominal_column": ("COLUMN", "the column of nominal values"),
    "nominal": ("VALUE", "the one nominal value of all readings, such as '100 g'"),
    "reading_columns": ("COLUMNS", "the instrument's readings, such as B,C,D"),
    "series": ("NAME=COLUMNS", "a series read beside them, such as reference=E,F; may be repeated"),
    "label_columns": ("COLUMNS", "what tells points with one nominal value apart"),
    "roles": ("COLUMN=ROLE,…", "what columns hold, such as B=reading,C=ignore; --explain lists the roles"),
    "unit": ("UNIT", "the readings' unit; in a file with several, the one to convert to"),
    "repeats": ("merge|separate|cycle", "rows with one nominal value: one point, a point each, or rising and falling"),
    "hidden": ("skip|include", "readings in hidden rows and columns"),
    "skip_rows": ("ROWS", "rows to leave out, such as 7,12"),
    "encoding": ("NAME", "a text file's encoding, such as cp1251"),
    "separator": ("SEPARATOR", "a text file's separator: a character, or tab, semicolon, bar, comma or space"),
}


def main(arguments: list[str]) -> int:
    given = _parser().parse_args(arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")  # JSON is UTF-8 in any locale (RFC 8259)
    try:
        with sys.stdin.buffer if given.file == "-" else Path(given.file).open("rb") as source:
            content = source.read(MAX_BYTES + 1)
        options = Options()
        for option in FLAGS:
            for value in getattr(given, option):
                # Under an ASCII locale, the bytes of °C arrive as surrogates.
                options = options.answered(option, value.encode(errors="surrogateescape").decode(errors="replace"))
        understood = understand(content, given.file, options)
        print(json.dumps(understood.as_json(explain=given.explain), ensure_ascii=False), flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(f"etalon readings: cannot read {given.file}: {error.strerror}", file=sys.stderr)
    except Unreadable as problem:
        print(f"etalon readings: {problem.detail}{_ways_on(problem)}", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    else:
        return 0
    return 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="etalon readings",
        description="Print the points and readings in a CSV, TSV, text, xlsx, xls or ods file, as JSON.",
        epilog="A COLUMN is a letter or a heading; with points across, a row's number or heading. "
        "A file that can be read two ways exits 1, and names the cell and the option that settles it.",
    )
    parser.add_argument("file", metavar="FILE", help="the file, or - for standard input")
    parser.add_argument("--explain", action="store_true", help="add each guess, and what each column was taken for")
    for option, (metavar, purpose) in FLAGS.items():
        parser.add_argument(_flag(option), metavar=metavar, help=purpose, action="append", default=[])
    return parser


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _ways_on(problem: Unreadable) -> str:
    if not isinstance(problem, Question):
        return ""
    flag = _flag(problem.option)
    lines = [
        f"{flag} {shlex.quote(c.value)}" + (f"  ({c.label})" if c.label != c.value else "") for c in problem.choices
    ]
    return "".join(f"\n  {line}" for line in lines or [f"{flag} {FLAGS[problem.option][0]}"])

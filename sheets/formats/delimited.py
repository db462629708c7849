"""CSV, TSV and other text with a separator, which is found from how regularly it splits the lines."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from metrology.language import gettext as _
from sheets import limits
from sheets.formats import spaced
from sheets.formats.apostrophe import unguarded
from sheets.problems import Choice, Question, Unreadable
from sheets.table import Content, Draft

# In order of preference: a tab is seldom anything else, a comma is often a decimal mark.
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
SAMPLED_LINES = 400

_LINE_END = re.compile(r"\r\n|\r|\n")
_DECLARED = re.compile(r'"?sep=([^"\r\n])"?[,;\t ]*(\r\n|\r|\n)', re.IGNORECASE)
_ONE_NUMBER = re.compile(r"[A-Z ]*[-+−]? *[0-9]+,[0-9]+ *[^\s0-9,]*\s*")
_SPLIT_WRONGLY = {
    ",": re.compile(
        r"\t\S|[0-9] *[;|] *[-+−]?[0-9]|Q *;|; *Q|(^|,)[-+−]?[0-9]+ +([^\s0-9,]{1,4} +)?[-+−]?[0-9]+,[0-9]"
        r"|:[0-9]{2} +[-+−]?[0-9]+,[0-9]"
    ),
    ";": re.compile(r"[^\s;]\t[^\s;]|Q,|,Q|[0-9]\.[0-9]+, ?-?[0-9]+\.[0-9]"),
    "|": re.compile(r"[^\s|]\t[^\s|]|Q[,;]|[,;]Q"),
    "\t": re.compile(r"[,;] *\t|Q[,;]|[,;]Q"),
    " ": re.compile(r"[;|\t]|,(?![0-9])|(?<![0-9]),|\.[0-9]+,|,[0-9]+[.,]|Q,|,Q"),
}


def read(text: str, name: str, encoding: str, separator: str | None) -> Draft:
    text = text.rstrip("\x1a\x00")  # the end-of-file mark of DOS, and a logger's unused storage
    # A quoted cell may hold line ends, and a sheet may be saved with a million empty rows.
    limits.check(max(text.count("\n"), text.count("\r")), 11 * limits.MAX_ROWS, limits.gettext_noop("lines"))
    if separator is not None:
        separator = SEPARATORS.get(separator, separator)
        if len(separator) != 1 or separator in '"\r\n':
            choices = (Choice(word, word) for word in SEPARATORS)
            raise Question(_("A separator is one character, or its name."), None, "separator", choices)
    if declared := _DECLARED.match(text):
        # Excel does not show this line, so addresses do not count it.
        separator, text = separator or declared[1], text[declared.end() :]
    separator = separator or _separator(text)
    draft = Draft(name, encoding=encoding, separator=separator)
    if separator == " ":
        lines = _LINE_END.split(text.rstrip(), limits.MAX_ROWS)
        limits.check(len(lines), limits.MAX_ROWS, limits.gettext_noop("rows"))
        rows: Iterator[list[str]] = iter(spaced.split(lines))
    else:
        rows = _rows(text, separator)
    for row, fields in enumerate(rows):
        for column, field in enumerate(fields):
            if field:
                draft.put(row, column, Content(unguarded(field)))
    return draft


def _rows(text: str, separator: str | None) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator or "\x1f", skipinitialspace=True)
    start = 1
    try:
        for fields in reader:
            if reader.line_num > start and text.count('"') % 2 and fields[-1].rstrip().endswith(text.rstrip()[-8:]):
                raise csv.Error
            yield fields
            start = reader.line_num + 1
    except csv.Error:
        detail = _("Line %(line)d opens a quotation mark that is never closed, or is far too long. Mend that line.")
        raise Unreadable(detail % {"line": start}) from None


def _separator(text: str) -> str | None:
    # Quoted text becomes one letter, so that separators inside it do not count.
    sample = re.sub(r'(?<![^\s,;|])("[^"]*")+', "\x00", text[:200_000]).replace("Q", "q").replace("\x00", "Q")
    lines = [line[:5000] for line in _LINE_END.split(sample) if line.strip()][:SAMPLED_LINES]
    # Where tabs part cells, a line that starts with one has an empty cell.
    tabbed = any("\t" in line.strip() for line in lines)
    printed = [line for line in lines if spaced.BALANCE_LINE.fullmatch(line) and not (tabbed and "\t" in line)]
    if 3 * len(printed) >= len(lines):
        return None
    scores = {separator: _regularity(lines, separator) for separator in SEPARATORS.values()}
    with_comma = [line for line in lines if "," in line]
    if all(map(_ONE_NUMBER.fullmatch, with_comma)):
        scores[","] = 0  # one column of numbers with decimal commas
    best = max(scores, key=lambda separator: scores[separator])
    return best if scores[best] else None


def _regularity(lines: list[str], separator: str) -> float:
    sound = [line for line in lines if not _SPLIT_WRONGLY[separator].search(line.strip())]
    if separator == " ":
        return 0.9 * sum(spaced.is_row(line) for line in sound) * 2
    widths = Counter(line.count(separator) for line in sound if separator in line)
    doubtful = sum(separator in line for line in lines) - widths.total()
    return widths.total() + max(widths.values(), default=0) + doubtful / 4

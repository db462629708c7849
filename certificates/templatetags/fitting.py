"""Type sizes at which nothing runs off the page or the label. The renderer would cut the last digits without a word."""

from collections.abc import Sequence

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from calibration.evaluation.setting import Json
from calibration.tables import Table
from certificates.templatetags.typesetting import word

register = template.Library()

# In points: the text of an A4 page, which is the narrower paper, and a line of the smallest label.
_PAGE, _LABEL, _SMALLEST = 470, 84, 4.8
# In ems of the text font.
_DIGIT, _LETTER, _CAPITAL, _PADDING = 0.5, 0.47, 0.72, 1.0
_FRONT_LINES = {"A4": 21, "Letter": 17}
# A point's label with fewer characters than this stays on one line.
_UNBROKEN = 16
_BUDGET_WITHOUT_FIGURES = 36


@register.filter
def table_size(table: Table) -> str:
    columns = zip(*(row.cells for row in table.rows), strict=True)
    ems = _PADDING
    for column, cells in zip(table.columns, columns, strict=False):
        texts = [text for _column, text in cells]
        if column.kind == "number":
            whole = max(len(text if "/" in text else text.partition(".")[0]) for text in texts)
            body = _DIGIT * (whole + column.places + 0.5)
        elif column.kind == "verdict":
            body = _DIGIT * max(len(word(text)) for text in texts) + _PADDING
        else:
            body = max(_LETTER * min(max(map(len, texts)) + 1, _UNBROKEN), _longest_word(texts))
        ems += max(body, _longest_word([column.title, column.unit])) + _PADDING
    return _size(9.2, _PAGE / ems)


@register.filter
def budget_size(budget: Json) -> str:
    return _size(8, _PAGE / (_BUDGET_WITHOUT_FIGURES + _DIGIT * budget["longest"]))


@register.filter
def matrix_size(rows: list[list[str]]) -> str:
    return _size(8, _PAGE / sum(_DIGIT * max(map(len, column)) + _PADDING for column in zip(*rows, strict=True)))


@register.filter
def is_crowded(snapshot: Json) -> bool:
    """Whether the front page must be set closer to keep the authorisation on it."""
    lab, customer, item = snapshot["lab"], snapshot["customer"] or {}, snapshot["item"]
    facts = [item[name] for name in ("description", "maker", "model", "serial_number", "asset_tag")]
    facts += [customer.get("name", ""), customer.get("address", ""), snapshot["item_condition"], snapshot["place"]]
    facts += [snapshot[name] or "" for name in ("received_on", "due_on", "valid_until", "mark_number")]
    lines = sum(_lines(text, 60) for text in facts) + 1.3 * _lines(lab["name"], 28) + _lines(lab["address"], 60)
    lines += 3 * bool(snapshot["amendment"]) + 3 * lab["is_demo"]
    return bool(lines > _FRONT_LINES[snapshot["look"]["paper"]])


def _lines(text: str, width: int) -> int:
    return sum(len(line) // width + 1 for line in text.splitlines())


@register.filter
def on_a_label(text: str, width: int = _LABEL) -> SafeString:
    """Smaller as it gets longer, and at last without its middle: its end tells it from the next one."""
    shown, kept = text, len(text) // 2
    while _ems(shown) * _SMALLEST > width:
        kept -= 1
        shown = f"{text[:kept]}…{text[-kept:]}"
    return format_html('<b style="{}">{}</b>', _size(7.5, width / (_ems(shown) or 1)), shown)


def _ems(text: str) -> float:
    broad = sum(character in "MWmw@%" for character in text)
    return broad / 4 + sum(_CAPITAL if each.isupper() or not each.isascii() else _DIGIT for each in text)


def _longest_word(texts: Sequence[str]) -> float:
    return _LETTER * max((len(part) for text in texts for part in text.split()), default=0)


def _size(usual: float, fitting: float) -> str:
    return f"font-size: {min(usual, fitting):.2f}pt"

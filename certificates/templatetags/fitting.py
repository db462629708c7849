"""Type sizes at which nothing runs off the page or the label. The renderer would cut the last digits without a word."""

from collections.abc import Sequence

from django import template

from calibration.evaluation.setting import Json
from calibration.tables import Table
from certificates.templatetags.typesetting import word

register = template.Library()

# In points: the text of an A4 page, which is the narrower paper, and a line of the smallest label.
_PAGE, _LABEL = 470, 84
# In ems of the text font.
_DIGIT, _LETTER, _CAPITAL, _PADDING = 0.5, 0.47, 0.72, 1.0
_LONGEST_WORD = 14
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
            body = _longest_word(texts)
        ems += max(body, _longest_word([column.title, column.unit])) + _PADDING
    return _size(9.2, _PAGE / ems)


@register.filter
def budget_size(budget: Json) -> str:
    return _size(8, _PAGE / (_BUDGET_WITHOUT_FIGURES + _DIGIT * budget["longest"]))


@register.filter
def matrix_size(rows: list[list[str]]) -> str:
    return _size(8, _PAGE / sum(_DIGIT * max(map(len, column)) + _PADDING for column in zip(*rows, strict=True)))


@register.filter
def label_size(text: str) -> str:
    """What would need less than 5 points ends in an ellipsis."""
    ems = sum(_CAPITAL if character.isupper() else _DIGIT for character in text)
    return _size(7.5, max(_LABEL / (ems or 1), 5))


def _longest_word(texts: Sequence[str]) -> float:
    return _LETTER * min(max((len(part) for text in texts for part in text.split()), default=0), _LONGEST_WORD)


def _size(usual: float, fitting: float) -> str:
    return f"font-size: {min(usual, fitting):.2f}pt"

"""The values of a standard's certificate in its form: a table of inputs while they are few, and else one text."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.values import MAX_ROWS
from labsite.pages.forms import Form
from labsite.pages.rows import Rows
from labsite.pages.units import unit_input

FIGURE = forms.TextInput({"class": "numeric", "autocomplete": "off"})
# A row has nine inputs, so thousands of rows make a page of megabytes and a request with too many fields.
MOST_AS_INPUTS = 100


class ValueForm(Form):
    nominal = forms.CharField(label=_("Nominal value"), widget=FIGURE, required=False)
    value = forms.CharField(label=_("Figure"), widget=FIGURE, required=False)
    U = forms.CharField(label="U", widget=FIGURE, required=False)
    k = forms.CharField(label="k", widget=FIGURE, required=False)
    unit = forms.CharField(label=_("Unit"), widget=unit_input(), required=False)
    label = forms.CharField(label=_("Label"), required=False)
    range = forms.CharField(label=_("Range"), required=False)
    dof = forms.CharField(widget=FIGURE, required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["k"].label, self.fields["dof"].label = "k", "ν"


COLUMNS = tuple(ValueForm.base_fields)


class ValueRows(Rows):
    """The rows of the table, followed by the lines of the text. `instruments/_value_rows.html` shows both."""

    most_as_inputs = MOST_AS_INPUTS

    def __init__(
        self, data: QueryDict | None, name: str, stored: Sequence[dict[str, str]] = (), least: int = 1
    ) -> None:
        is_long = len(stored) > MOST_AS_INPUTS
        self.text = data.get(f"{name}_text", "") if data is not None else _as_text(stored) if is_long else ""
        super().__init__(ValueForm, data, name, stored=() if is_long else stored, least=0 if self.text else least)
        self.text_errors: list[str] = []
        self._lines = [(number, line) for number, line in enumerate(self.text.split("\n"), 1) if line.strip()]
        if len(self._lines) > MAX_ROWS:
            self.text_errors.append(_("A certificate can hold at most %d values.") % MAX_ROWS)
        elif number := next((number for number, line in self._lines if any(_cells(line)[len(COLUMNS) :])), None):
            message = _("Line %(number)d has more than the %(count)d columns of the table.")
            self.text_errors.append(message % {"number": number, "count": len(COLUMNS)})

    @property
    def cleaned_data(self) -> list[dict[str, Any]]:
        padding = [""] * len(COLUMNS)
        typed = [dict(zip(COLUMNS, _cells(line) + padding, strict=False)) for _number, line in self._lines]
        return [*super().cleaned_data, *typed]

    def is_valid(self) -> bool:
        return super().is_valid() and not self.text_errors

    def add_error(self, path: str, problems: list[str]) -> None:
        index, _dot, field = path.partition(".")
        if not (index.isdecimal() and 0 <= (at := int(index) - len(self.forms)) < len(self._lines)):
            return super().add_error(path, problems)
        number, line = self._lines[at]
        column = self.blank[field].label if field in COLUMNS else field
        where = gettext("Line %(number)d (%(line)s), %(column)s:")
        where %= {"number": number, "line": " ".join(line.split())[:80], "column": column}
        return self.text_errors.append(" ".join([where, *problems]))

    def non_field_errors(self) -> list[str]:
        return [*super().non_field_errors(), *self.text_errors]


def _as_text(rows: Sequence[dict[str, str]]) -> str:
    return "\n".join("\t".join(row.get(column, "") for column in COLUMNS).rstrip("\t") for row in rows)


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.split("\t" if "\t" in line else ";")]

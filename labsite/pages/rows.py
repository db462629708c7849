"""A list of like forms, such as a type's ranges. `parts/rows.html` shows it as a table that can grow.

Each row posts its key under the list's name, so rows can be added and removed in the browser without renumbering.
"""

from collections.abc import Iterable, Mapping
from itertools import count
from typing import Any

from django import forms
from django.forms.utils import ErrorDict
from django.http import QueryDict
from django.utils.translation import gettext as _

NEW_KEY = "__key__"
# How many rows beyond its limit a refused table still shows.
MOST_IN_EXCESS = 200


class Rows:
    def __init__(
        self,
        row_form: type[forms.Form],
        data: QueryDict | None,
        name: str,
        *,
        stored: Iterable[Mapping[str, Any]] = (),
        least: int = 1,
        most: int = 2000,
        **options: Any,
    ) -> None:
        self.name = name
        self.is_bound = data is not None
        self.errors: list[str] = []
        self.blank = row_form(None, prefix=f"{name}-{NEW_KEY}", **options)
        self.is_too_long = False
        if data is None:
            self.forms = [
                row_form(None, prefix=f"{name}-{key}", initial=dict(row), **options) for key, row in enumerate(stored)
            ]
        else:
            keys = [key for key in dict.fromkeys(data.getlist(name)) if key.isascii() and key.isalnum()]
            cells = [field.name for field in self.blank.visible_fields()]
            prefixes = [f"{name}-{key}" for key in keys]
            filled = [row for row in prefixes if any(str(data.get(f"{row}-{cell}", "")).strip() for cell in cells)]
            self.is_too_long = len(filled) > most
            self.forms = [row_form(data, prefix=prefix, **options) for prefix in filled[: most + MOST_IN_EXCESS]]
            if self.is_too_long:
                self._refuse_unread(len(filled), most)
        taken = {form.prefix for form in self.forms}
        free = (prefix for key in count() if (prefix := f"{name}-{key}") not in taken)
        self.spare = [row_form(None, prefix=next(free), **options) for _row in range(least - len(self.forms))]

    @property
    def shown(self) -> list[forms.Form]:
        return [*self.forms, *self.spare]

    @property
    def cleaned_data(self) -> list[dict[str, Any]]:
        return [form.cleaned_data for form in self.forms]

    def is_valid(self) -> bool:
        return self.is_bound and not self.is_too_long and not [form for form in self.forms if form.errors]

    def add_error(self, path: str, problems: list[str]) -> None:
        """`path` is "2.unit" for a field of the third row that has content, "2" for that row, "" for the list."""
        index, _dot, field = path.partition(".")
        if index.isdecimal() and int(index) < len(self.forms):
            form = self.forms[int(index)]
            visible = field in form.fields and not form[field].is_hidden
            form.add_error(field if visible else None, forms.ValidationError(problems))
        else:
            self.errors.extend(problems)

    def non_field_errors(self) -> list[str]:
        hidden = [field for form in self.forms for field in form.hidden_fields() if field.errors]
        return [*self.errors, *([_("This form is damaged. Reload the page.")] if hidden else [])]

    def _refuse_unread(self, sent: int, most: int) -> None:
        """The rows are shown again as they were typed, for some to be removed, but their contents are not checked."""
        message = _("This table can have at most %(most)d rows, and has %(sent)d. Nothing was saved.")
        self.errors.append(message % {"most": most, "sent": sent})
        if sent > len(self.forms):
            self.errors.append(_("Only the first %d are shown.") % len(self.forms))
        for form in self.forms:
            form._errors, form.cleaned_data = ErrorDict(), {}  # type: ignore[attr-defined]

"""The settings that override each guess about a readings file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace

from metrology.language import gettext as _
from sheets.mapping import parse_roles
from sheets.problems import Choice, Question
from sheets.readings.roles import role_labels

CHOICES = {
    "layout": ("down", "across"),
    "decimal": ("point", "comma"),
    "repeats": ("merge", "separate", "cycle"),
    "hidden": ("skip", "include"),
}
_SYNONYMS = {"wide": "down", "long": "down", ".": "point", ",": "comma"}


@dataclass(frozen=True)
class Options:
    """A column is given by its letter or its heading; where points run across, by its row's number or heading."""

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    layout: str | None = None
    decimal: str | None = None
    nominal_column: str | None = None
    nominal: str | None = None
    reading_columns: Sequence[str] = ()
    series: Mapping[str, Sequence[str]] = field(default_factory=dict)
    label_columns: Sequence[str] = ()
    unit: str | None = None
    repeats: str | None = None
    hidden: str | None = None
    skip_rows: Sequence[str] = ()
    roles: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, allowed in CHOICES.items():
            value = getattr(self, name)
            object.__setattr__(self, name, value := _SYNONYMS.get(value, value))
            if value is not None and value not in allowed:
                detail = _("“%(value)s” is not a choice for %(option)s.") % {"value": value, "option": name}
                raise Question(detail, None, name, (Choice(choice, choice) for choice in allowed))
        roles = {key: parse_roles(f"A={role}", role_labels())["A"] for key, role in self.roles.items()}
        object.__setattr__(self, "roles", roles)

    def answered(self, option: str, value: str) -> "Options":
        """These options with one more, given as text: a question's answer, a form's field or a flag.

        Lists have commas between their items, and a series is NAME=COLUMNS. Empty text changes nothing.
        """
        if option not in {each.name for each in fields(self)}:
            detail = _("There is no option “%(option)s”.") % {"option": option}
            raise Question(detail, None, "option", (Choice(each.name, each.name) for each in fields(self)))
        if not value:
            return self
        if option == "series":
            name, _equals, columns = value.partition("=")
            if not name.strip() or not _items(columns):
                raise Question(_("Give a series as its name and its columns, like reference=B,D."), None, option)
            return replace(self, series={**self.series, name.strip(): _items(columns)})
        if option == "roles":
            return replace(self, roles={**self.roles, **parse_roles(value, role_labels())})
        if option == "skip_rows":
            return replace(self, skip_rows=(*self.skip_rows, *_items(value)))
        return replace(self, **{option: _items(value) if option.endswith("_columns") else value})  # type: ignore[arg-type]


def _items(text: str) -> tuple[str, ...]:
    return tuple(item.strip() for item in text.split(",") if item.strip())

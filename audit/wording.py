"""An event's old and new values, in the words of the pages. REST gives them as they are stored."""

from collections.abc import Iterator, Mapping
from functools import cache

from django.apps import apps
from django.utils.translation import gettext as _

from audit.models import Event


def changes_in_words(event: Event) -> list[dict[str, str]]:
    """Each has a `name`, and its `old` and `new` value."""
    pairs = [
        (name, *(pair if isinstance(pair, list) and len(pair) == 2 else (None, pair)))
        for name, pair in event.changes.items()
    ]
    return [
        change
        for name, old, new in pairs
        for change in _differences(name.replace("_", " "), _label(name, old), _label(name, new))
    ]


def _label(name: str, value: object) -> object:
    return _labels().get((name, value), value) if isinstance(value, str) else value


@cache
def _labels() -> dict[tuple[str, str], object]:
    """By field and stored value, over all models, since a record's trail also has the changes of its parts."""
    found: dict[tuple[str, str], list[object]] = {}
    for field in (field for model in apps.get_models() for field in model._meta.fields):
        for value, label in field.flatchoices:
            found.setdefault((field.name, value), []).append(label)
    return {key: labels[0] for key, labels in found.items() if len(set(map(str, labels))) == 1}


def _differences(name: str, old: object, new: object) -> Iterator[dict[str, str]]:
    """Of a table or a definition, only the parts that changed."""
    if (
        isinstance(old, list)
        and isinstance(new, list)
        and len(old) == len(new)
        and any(isinstance(row, dict) for row in old)
    ):
        old, new = dict(enumerate(old, 1)), dict(enumerate(new, 1))
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            if old.get(key) != new.get(key):
                yield from _differences(f"{name} › {key}", old.get(key), new.get(key))
    else:
        yield {"name": name, "old": _plain(old), "new": _plain(new)}


def _plain(value: object) -> str:
    if isinstance(value, bool):
        return str(_("yes") if value else _("no"))
    if isinstance(value, Mapping):
        return "(" + ", ".join(f"{name}: {_plain(part)}" for name, part in value.items() if part != "") + ")"
    if isinstance(value, list):
        return ", ".join(_plain(part) for part in value)
    return "" if value is None else str(value)

"""Reading and writing a procedure file: YAML, of which JSON is a part. A faulty one is refused whole."""

import codecs
from importlib.resources import files
from typing import Any

import yaml
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from pydantic import ValidationError as SchemaError

from calibration.procedures.consistency import check
from calibration.procedures.definition import FORMAT, Definition
from metrology import Refusal
from metrology.kinds import refusal_from
from metrology.sentences import capitalised

MAX_BYTES = 200_000
_MAX_DEPTH = 10


def read_definition(data: object) -> Definition:
    """Raises Django's `ValidationError`, keyed by the path of the field, such as `inputs.2.unit`."""
    try:
        _check_format(data)
        try:
            definition = Definition.model_validate(data)
        except SchemaError as error:
            raise refusal_from(error) from None
        check(definition)
    except Refusal as refusal:
        field = "definition" if refusal.field == "request" else refusal.field
        raise ValidationError({field: capitalised(refusal.detail)}) from None
    return definition


def read_file(content: bytes) -> Definition:
    if len(content) > MAX_BYTES:
        raise ValidationError({"file": _("A procedure file can have at most %d kB.") % (MAX_BYTES // 1000)})
    try:
        data = _parse(_decode(content))
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = {"line": mark.line + 1 if mark else 1, "why": getattr(error, "problem", None) or _("it is not text")}
        raise ValidationError({"file": _("This is not a procedure file. Line %(line)d: %(why)s.") % where}) from None
    if isinstance(data, dict) and "format" not in data:
        message = _("A procedure file must say which format it is in. Add the line “format: %d”.")
        raise ValidationError({"format": message % FORMAT})
    return read_definition(data)


def write_file(definition: Definition) -> str:
    return yaml.safe_dump(definition.as_json(), allow_unicode=True, sort_keys=False, width=110)


def shipped() -> list[Definition]:
    folder = files("calibration.procedures") / "shipped"
    return [read_file(file.read_bytes()) for file in sorted(folder.iterdir(), key=lambda file: file.name)]


def _check_format(data: object) -> None:
    """Before any other field: a later format may have fields that this one would call misspelt."""
    stated = str(data.get("format", FORMAT)) if isinstance(data, dict) else str(FORMAT)
    if stated not in map(str, range(1, FORMAT + 1)):
        detail = _("this release reads procedures up to format %(known)d, not “%(stated)s”. Use a newer Etalon.")
        raise Refusal("format", detail % {"known": FORMAT, "stated": stated[:20]})


def _decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def _parse(text: str) -> Any:
    if text.lstrip().startswith("{"):
        text = text.replace("\t", " ")  # JSON may be indented with tabs, which YAML forbids
    depth = 0
    for event in yaml.parse(text, yaml.BaseLoader):
        mark: Any = event.start_mark
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if isinstance(event, yaml.AliasEvent) or depth > _MAX_DEPTH:
            raise yaml.MarkedYAMLError(problem=_("aliases and deep nesting are not used"), problem_mark=mark)
    return _plain(yaml.compose(text, yaml.BaseLoader))


def _plain(node: yaml.Node | None) -> Any:
    """Every scalar stays the text that was written, so 0.10 keeps its zero and "no" is not a truth value."""
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item) for item in node.value]
    if not isinstance(node, yaml.MappingNode):
        return node and node.value
    mapping: dict[str, Any] = {}
    for key, value in node.value:
        if not isinstance(key, yaml.ScalarNode) or key.value in mapping:
            raise yaml.MarkedYAMLError(problem=_("a field is given twice, or has no name"), problem_mark=key.start_mark)
        if not (isinstance(value, yaml.ScalarNode) and not value.style and value.value in ("", "~", "null")):
            mapping[key.value] = _plain(value)
    return mapping

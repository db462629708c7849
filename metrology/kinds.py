"""The one calculation format: plain JSON values in, plain JSON values out."""

from importlib import import_module
from types import ModuleType
from typing import Any

from pydantic import ValidationError

from metrology.language import gettext as _
from metrology.refusal import Refusal

# Each module has a pydantic `Request`, a TypedDict `Answer` and `calculate(request)`. They load on first use, so that
# rounding a number does not wait for scipy.
_MODULES = {
    "budget": "metrology.budget",
    "rounding": "metrology.rounding",
    "curve": "metrology.curve",
    "conformity": "metrology.conformity",
    "usage": "metrology.usage",
    "range": "metrology.whole_range",
    "force_machine": "metrology.force_machine",
}
KINDS = tuple(_MODULES)


def calculation(kind: str) -> ModuleType:
    if kind not in KINDS:
        raise Refusal("kind", _("%(kind)r is not one of %(kinds)s") % {"kind": kind, "kinds": ", ".join(KINDS)})
    return import_module(_MODULES[kind])


def compute(kind: str, request: object) -> dict[str, Any]:
    """Answer one request, or raise `Refusal` naming the field at fault."""
    module = calculation(kind)
    try:
        parsed = module.Request.model_validate(request)
    except ValidationError as error:
        raise refusal_from(error) from None
    answer: dict[str, Any] = module.calculate(parsed)
    return answer


def refusal_from(error: ValidationError) -> Refusal:
    """The first fault that pydantic found. A misspelt field comes first, since it explains a missing one."""
    fault = min(error.errors(include_url=False), key=lambda fault: fault["type"] != "extra_forbidden")
    path = [str(part) for part in fault["loc"]]
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, Refusal):
        return Refusal(".".join(filter(None, [*path, cause.field])) or "request", cause.detail)
    plain = {
        "extra_forbidden": _("there is no such field; check its spelling"),
        "missing": _("this field is needed"),
        "model_type": _("an object with named fields is needed here"),
        "list_type": _("a list is needed here"),
        "string_type": _("text is needed here"),
        "bool_type": _("true or false is needed here"),
        "literal_error": _("choose %(expected)s"),
        "too_short": _("this list needs %(min_length)s or more entries"),
        "too_long": _("this list may have at most %(max_length)s entries"),
        "greater_than_equal": _("this must be at least %(ge)s"),
        "less_than_equal": _("this may be at most %(le)s"),
    }
    detail = plain[fault["type"]] % fault.get("ctx", {}) if fault["type"] in plain else str(cause or fault["msg"])
    return Refusal(".".join(path) or "request", detail)

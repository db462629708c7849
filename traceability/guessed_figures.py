"""Where a certificate of release 0.1.0 may rest on a guess that Etalon does not make any more."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from calibration.evaluation.capability import capability
from calibration.evaluation.point import evaluate_point
from calibration.evaluation.setting import Json, Setting
from calibration.findings.figures import doubtful_limits, wrong_model
from calibration.questions import point_names, questions
from certificates.sections import titles
from instruments.bare_numbers import CODE as BARE_NUMBER

GUESSED_RANGE, WRONG_MODEL = "guessed_range", "wrong_model"
_PRINTED = ("reference", "value", "deviation", "U", "verdict", "in_scope")


def reasons_in(snapshot: Json) -> Iterator[tuple[str, str]]:
    """Each is a code and a sentence."""
    for title, section in zip(titles(snapshot["sections"]), snapshot["sections"], strict=True):
        basis = section["basis"]
        if not section["result"]["points"]:
            continue
        found = [(GUESSED_RANGE, each) for each in _guessed_ranges(basis, section["result"])]
        found += [(BARE_NUMBER, each) for each in doubtful_limits(basis)]
        found += [(WRONG_MODEL, fault)] if (fault := wrong_model(basis)) else []
        yield from ((code, f"{title}. {sentence}") for code, sentence in found)


def _guessed_ranges(basis: Json, issued: Json) -> Iterator[str]:
    """Evaluates the points as if they were entered today and nothing was picked."""
    if "choices" in basis:
        return
    then, today = Setting.of(basis), Setting.of(basis | {"choices": {}})
    has_ranges = any(map(_has_several_ranges, basis["standards"].values()))
    doubtful = [point for point in basis["points"] if has_ranges or _floor(then, point) != _floor(today, point)]
    results = [evaluate_point(today, point) for point in doubtful]
    for question in questions({"points": results}):
        if question.open_points:
            options = ", ".join(f"“{name}”" for _option, name in question.named_options)
            names = {"points": point_names(issued, question.open_points, briefly=True), "options": options}
            text = _("%(title)s: several fit at %(points)s, and one was taken without asking: %(options)s.")
            yield text % {"title": question.title, **names}
    moved = [
        result
        for point, result in zip(doubtful, results, strict=True)
        if not any(choice["how"] == "open" for choice in result.get("choices", []))
        and _printed(result) != _printed(evaluate_point(then, point))
    ]
    if moved:
        text = _("At %s, a range or scope line was taken by the words in its name, and another applies.")
        yield text % point_names(issued, moved, briefly=True)


def _has_several_ranges(facts: Json) -> bool:
    certified = {part.get("range", "") for part in [*facts["values"], *facts.get("curves", [])]}
    return len(facts["ranges"]) > 1 or len(certified) > 1


def _floor(setting: Setting, point: Json) -> Decimal | None:
    return capability(setting, Decimal(point["nominal"]), point["label"])


def _printed(result: Json) -> list[object]:
    return [result.get(name) for name in _PRINTED]

"""The choices at one point: which range of each standard, and which scope line. See `instruments.choosing`.

A basis has `choices` for the section and for each point: by a question's key, the name that was picked. One without
them is from release 0.1.0, which chose by the words that names share, and it is still evaluated that way.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TypedDict, get_args

from django.utils.translation import gettext as _

from calibration.evaluation.setting import Json, Setting, problem
from calibration.procedures.definition import NOMINAL, Definition, Input
from instruments.certified_ranges import MOST_NAMED
from instruments.choosing import UNNAMED, Choice, Chooser, How, Topic
from instruments.place import Place

SCOPE: Topic = "scope"
# The option of `SCOPE` for a point that no line covers.
OUTSIDE = "outside"
_WEIGHTIEST_FIRST: tuple[How, ...] = ("open", "picked", "evident", "alike")


class PointChoice(TypedDict):
    """As a point's result keeps it. `taken` has several names only where a stack's pieces lie in several ranges."""

    key: str
    title: str
    options: list[str]
    taken: list[str]
    how: How


def option_name(key: str, option: str) -> str:
    return _("Outside the scope") if (key, option) == (SCOPE, OUTSIDE) else option


def section_picks(basis: Json, label: str) -> dict[str, str]:
    """Those that hold for a point with this label: it has none, or one that the section had when they were made."""
    made_for = basis.get("chosen_for", {})
    return {key: name for key, name in basis["choices"].items() if not label or label in made_for.get(key, [label])}


def choice_keys(definition: Definition) -> dict[str, str]:
    """The key of each question that a procedure can raise, with the standard's role if it is about one."""
    patterns = {_pattern(definition, input): input.role for input in definition.inputs if input.role}
    topics = [topic for topic in get_args(Topic) if topic != SCOPE]
    return {pattern % topic: role for pattern, role in patterns.items() for topic in topics} | {SCOPE: ""}


def _pattern(definition: Definition, input: Input) -> str:
    """Keys are like `calibrator.specification`. A role that is looked up at several inputs adds the input's name."""
    places = {each.at or NOMINAL for each in definition.inputs if each.role == input.role}
    return input.role.replace("%", "%%") + ".%s" + (f".{input.at or NOMINAL}" if len(places) > 1 else "")


@dataclass
class PointChoices:
    setting: Setting
    point: Json
    # By the pattern of its keys, each chooser with the name of its standard.
    _choosers: dict[str, tuple[Chooser, str]] = field(default_factory=dict)

    def of_input(self, input: Input) -> Chooser | None:
        at, pattern = input.at or NOMINAL, _pattern(self.setting.definition, input)
        name = self.setting.basis["standards"][input.role]["name"]
        return self._chooser(
            pattern, self.setting.equations.units[at], name if pattern.endswith("%s") else f"{name} ({at})"
        )

    def of_scope(self) -> Chooser | None:
        return self._chooser("%s", self.setting.unit, "")

    def as_json(self) -> list[PointChoice]:
        """Those where there was something to choose."""
        found = []
        for key, topic, standard, made in self._made():
            options = list(dict.fromkeys(option for choice in made for option in choice.options))
            taken = list(dict.fromkeys(choice.taken for choice in made if choice.taken))
            how = next(each for each in _WEIGHTIEST_FIRST if any(c.how == each for c in made))
            if how in ("open", "picked") or set(options) - {*taken, OUTSIDE}:
                title = _title(topic, standard)
                found.append(PointChoice(key=key, title=title, options=options, taken=taken, how=how))
        return found

    def problems(self) -> list[Json]:
        return [
            problem(f"choices.{choice['key']}", _question(choice))
            for choice in self.as_json()
            if choice["how"] == "open"
        ]

    def _chooser(self, pattern: str, unit: str, standard: str) -> Chooser | None:
        basis = self.setting.basis
        if "choices" not in basis:
            return None
        if pattern not in self._choosers:
            own, shared = (
                {topic: picks[pattern % topic] for topic in get_args(Topic) if pattern % topic in picks}
                for picks in (self.point.get("choices", {}), section_picks(basis, self.point["label"]))
            )
            self._choosers[pattern] = Chooser(unit, basis["range"]["name"], self.point["label"], own, shared), standard
        return self._choosers[pattern][0]

    def _made(self) -> Iterator[tuple[str, Topic, str, list[Choice]]]:
        for pattern, (chooser, standard) in self._choosers.items():
            for topic in dict.fromkeys(choice.topic for choice in chooser.made):
                yield pattern % topic, topic, standard, [choice for choice in chooser.made if choice.topic == topic]


def certified_place(basis: Json, result: Json, certificate: int) -> Place:
    """A point's place in a standard's certificate, with the label and the range that its `result` took there."""
    roles = [role for role, facts in basis["standards"].items() if facts.get("id") == certificate]
    taken = {each["key"]: name for each in result.get("choices", []) for name in each["taken"] if name != UNNAMED}
    label, name = (
        next((taken[key] for role in roles if (key := f"{role}.{topic}") in taken), "") for topic in ("label", "values")
    )
    own = basis["range"]
    return Place(Decimal(result["nominal"]), own["unit"], label or result["label"], own["name"], range=name)


def names_taken(made: Sequence[Choice]) -> list[str]:
    """For a line of the budget: the ranges that gave its figure, where the standard has several or one was picked."""
    chosen = [choice for choice in made if choice.taken and (choice.has_others or choice.how == "picked")]
    return list(dict.fromkeys(choice.taken for choice in chosen))


def _title(topic: Topic, standard: str) -> str:
    return {
        "label": _("Label of the certified values of %(name)s"),
        "values": _("Certified range of %(name)s"),
        "specification": _("Specification of %(name)s"),
        "resolution": _("Range for the resolution of %(name)s"),
        "scope": _("Scope line"),
    }[topic] % {"name": standard}


def _question(choice: PointChoice) -> str:
    names = [f"“{option_name(choice['key'], option)}”" for option in choice["options"]]
    listed = ", ".join(names[:MOST_NAMED]) + (", …" if len(names) > MOST_NAMED else "")
    if len(names) == 1:
        question = _(
            "%(title)s: only %(options)s spans the point. Choose it if it applies. If it does not, the point has no"
            " result until you use another standard or skip the point."
        )
        return question % {**choice, "options": listed}
    return _("%(title)s: choose the one that applies, from %(options)s.") % {**choice, "options": listed}

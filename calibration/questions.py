"""A section's choices, gathered from the results of its points: what is still to be asked, and what was used."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from calibration.evaluation.choices import OUTSIDE, SCOPE, PointChoice, option_name
from calibration.evaluation.setting import Json
from calibration.wording import figure
from metrology.units import unit

_MOST_NAMED = 12


@dataclass
class Question:
    """`points` pairs the result of each point that it concerns with the choice there."""

    key: str
    title: str
    points: list[tuple[Json, PointChoice]] = field(default_factory=list)

    @property
    def options(self) -> list[str]:
        return list(dict.fromkeys(option for _point, choice in self.points for option in choice["options"]))

    @property
    def named_options(self) -> list[tuple[str, str]]:
        return [(option, option_name(self.key, option)) for option in self.options]

    @property
    def open_points(self) -> list[Json]:
        return [point for point, choice in self.points if choice["how"] == "open"]

    @property
    def is_picked(self) -> bool:
        return any(choice["how"] == "picked" for _point, choice in self.points)

    def used(self, result: Json, mark: str = ".") -> str:
        """Each name that served, with its points unless it served them all. Empty where none did."""
        by_name: dict[str, list[Json]] = {}
        for point, choice in self.points:
            for name in choice["taken"]:
                by_name.setdefault(name, []).append(point)
        parts = []
        for name, points in by_name.items():
            names = {"name": option_name(self.key, name), "points": point_names(result, points, mark)}
            parts.append(
                (_("“%(name)s”") if len(points) == len(result["points"]) else _("“%(name)s” at %(points)s")) % names
            )
        return "; ".join(parts)


def questions(result: Json) -> list[Question]:
    found: dict[str, Question] = {}
    for point in result["points"]:
        for choice in point.get("choices", []):
            found.setdefault(choice["key"], Question(choice["key"], choice["title"])).points.append((point, choice))
    return list(found.values())


def printed_choices(result: Json, mark: str = ".") -> Iterator[str]:
    """For the certificate, which marks points outside the scope in its own way."""
    for question in questions(result):
        inside = [
            (point, each) for point, each in question.points if (each["key"], each["taken"]) != (SCOPE, [OUTSIDE])
        ]
        if used := Question(question.key, question.title, inside).used(result, mark):
            yield f"{question.title}: {used}."


def point_names(result: Json, points: list[Json], mark: str = ".", *, briefly: bool = False) -> str:
    in_unit = unit(result["unit"]).printed
    names = [
        f"{figure(point['nominal'], mark)} {in_unit}" + (f" ({point['label']})" if point["label"] else "")
        for point in points
    ]
    names = list(dict.fromkeys(names))
    return ", ".join(names[:_MOST_NAMED]) + ", …" if briefly and len(names) > _MOST_NAMED else ", ".join(names)

"""What follows from a snapshot's sections, for every document and for the calculator alike."""

from calibration.evaluation.setting import Json
from calibration.models import Section
from calibration.procedures.definition import Definition
from metrology.conformity import worst

_LONGEST_RANGE_NAME = 100


def titles(sections: list[Json]) -> list[str]:
    """No two are the same."""
    names = [section["basis"]["range"]["name"] for section in sections]
    if any(section["phase"] == Section.Phase.AS_LEFT for section in sections):
        phases = (Section.Phase(section["phase"]).label.lower() for section in sections)
        names = [f"{name}, {phase}" for name, phase in zip(names, phases, strict=True)]
    return [
        f"{name} ({names[: index + 1].count(name)})" if names.count(name) > 1 else name
        for index, name in enumerate(names)
    ]


def was_adjusted(sections: list[Json], section: Json) -> bool:
    """Whether its deviations are no longer the instrument's. It may still count for the verdict: see `is_final`."""
    as_left = [each for each in sections if each["phase"] == Section.Phase.AS_LEFT and each["result"]["points"]]
    adjusted = {_range_of(each) for each in as_left}
    return bool(section["phase"] == Section.Phase.AS_FOUND and _range_of(section) in adjusted)


def with_distinct_range_names(sections: list[Json]) -> list[Json]:
    """A meter's ranges may share a name, such as "DC voltage". Those get their span, so none passes for another."""
    names = [name for name, *_span in set(map(_range_of, sections))]

    def renamed(section: Json) -> Json:
        own = section["basis"]["range"]
        span = f", {own['low']} … {own['high']} {own['unit']}"
        name = own["name"][: _LONGEST_RANGE_NAME - len(span)] + span
        return section | {"basis": section["basis"] | {"range": own | {"name": name}}}

    return [renamed(each) if names.count(each["basis"]["range"]["name"]) > 1 else each for each in sections]


def _range_of(section: Json) -> tuple[str, ...]:
    return tuple(section["basis"]["range"][name] for name in ("name", "unit", "low", "high"))


def verdict_as_found(sections: list[Json]) -> str:
    """Empty unless there are results as left, which the certificate's own verdict is then about."""
    found = [section for section in sections if section["phase"] == Section.Phase.AS_FOUND]
    verdicts = [section["result"]["verdict"] for section in found if section["result"]["rule"]]
    return worst(verdicts) if verdicts and len(found) < len(sections) else ""


def conditions(basis: Json, entered: Json | None = None) -> list[Json]:
    """The values that were entered for the section, or for the point `entered`.

    Those that are the size of an uncertainty belong to the budget.
    """
    definition = Definition.model_validate(basis["procedure"]["definition"])
    return [
        {
            "title": input.label,
            "value": (entered or basis)["conditions"].get(input.name) or input.default,
            "unit": definition.unit_of(input, basis["range"]["unit"]),
        }
        for input in definition.conditions("point" if entered else "session")
        if input.entered_as == "value"
    ]


def point_conditions(basis: Json) -> list[Json]:
    """Each has a `title`, a `unit` and, for all points, `values`."""
    if not any(each.get("per") == "point" for each in basis["procedure"]["definition"]["inputs"]):
        return []
    return [
        {"title": same[0]["title"], "unit": same[0]["unit"], "values": [each["value"] for each in same]}
        for same in zip(*(conditions(basis, point) for point in basis["points"]), strict=True)
    ]

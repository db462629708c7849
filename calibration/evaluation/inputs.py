"""The budget request of one point: each input of the procedure, filled from its source."""

from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal, localcontext
from functools import partial
from itertools import combinations

from django.utils.translation import gettext as _

from calibration.evaluation.choices import PointChoices, names_taken
from calibration.evaluation.setting import Json, Setting
from calibration.procedures.definition import AMBIENT_UNITS, NOMINAL, Definition, Input
from instruments.place import Place
from instruments.specification import resolution, specified_limit
from instruments.stacks import piece_meant, pieces_at, stack_text, stacked
from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.expression import evaluate, names, parse
from metrology.units import convert, convertible
from metrology.units.angles import is_cut, restored

_DIGITS = 40


@dataclass
class PointBudget:
    """`sources` gives, for each input whose error other points can share, its weight on each cause of that error.

    `ranges` names, by input, the standard's ranges that gave its figure where there was a choice.
    """

    request: Json
    estimates: dict[str, Decimal]
    sources: dict[str, dict[str, float]]
    stacks: dict[str, str]
    ranges: dict[str, list[str]]


def point_budget(setting: Setting, point: Json, choices: PointChoices) -> PointBudget:
    """Raises a `Refusal` at the field that the user must mend."""
    definition = setting.definition
    filler = _Filler(setting, point, choices)
    # Standards come last, since they are looked up at the estimates of other inputs.
    filled = {input.name: filler.fill(input) for input in sorted(definition.inputs, key=lambda input: bool(input.role))}
    used = names(parse(definition.model))
    inputs = [{"name": input.name, **filled[input.name]} for input in definition.inputs if input.name in used]
    if NOMINAL in used:
        inputs.append({"name": NOMINAL, "value": point["nominal"], "u": "0"})

    stated = [pair.model_dump() for pair in definition.correlations if {pair.a, pair.b} <= used]
    groups = [[name for name in group if name in used] for group in definition.pairings]
    optional = {
        "correlations": stated + _common_errors(filler.sources, stated),
        "paired": [group for group in groups if len(group) > 1],
        "coverage": definition.coverage.model_dump(exclude_defaults=True),
        "second_order": definition.second_order,
    }
    request = {"model": setting.equations.model, "inputs": inputs, **{k: v for k, v in optional.items() if v}}
    sources = {name: causes for name, causes in filler.sources.items() if name in used}
    return PointBudget(request, filler.estimates, sources, filler.stacks, filler.ranges)


def look_up_standards(setting: Setting, point: Json, choices: PointChoices) -> None:
    """For a point that has no budget yet, so that `choices` has all its questions at once, before any reading.

    A reading that is still missing is expected at the nominal value.
    """
    filler, units = _Filler(setting, point, choices), setting.equations.units
    for input in sorted(setting.definition.inputs, key=lambda input: bool(input.role)):
        if input.source == "readings" and not input.is_difference and convertible(units[input.name], setting.unit):
            filler.estimates[input.name] = convert(filler.estimates[NOMINAL], setting.unit, units[input.name])
        if not input.role or (input.at or NOMINAL) in filler.estimates:
            with suppress(Refusal):
                filler.fill(input)


def no_resolution() -> Refusal:
    return Refusal("range", _("this procedure needs the range's resolution. Enter it on the instrument's type"))


def stacked_at(definition: Definition) -> str:
    """What a point's stack adds up to: its nominal value, unless every standard is looked up at another input."""
    places = [input.at or NOMINAL for input in definition.inputs if input.source == "standard"]
    return NOMINAL if NOMINAL in places or not places else places[0]


def counted_readings(setting: Setting, point: Json, column: str) -> list[str]:
    """A reading counts if it is there and not excluded, and the same holds for those taken together with it."""
    group = next((group for group in setting.definition.pairings if column in group), [column])
    return [
        cell["text"]
        for index, cell in enumerate(point["readings"][column])
        if all(
            point["readings"][name][index]["text"] and not point["readings"][name][index]["excluded"] for name in group
        )
    ]


def _common_errors(sources: dict[str, dict[str, float]], stated: list[Json]) -> list[Json]:
    """Two values from one certificate are as correlated within a point as they are between points."""
    taken = [{pair["a"], pair["b"]} for pair in stated]
    pairs = [
        {"a": a, "b": b, "r": round(sum(weight * sources[b].get(cause, 0) for cause, weight in sources[a].items()), 12)}
        for a, b in combinations(sources, 2)
        if {a, b} not in taken
    ]
    return [pair for pair in pairs if pair["r"]]


def _text(number: Decimal) -> str:
    """Short enough for a request, and far longer than any measurement."""
    if len(number.as_tuple().digits) <= _DIGITS and -_DIGITS < number.adjusted() < _DIGITS:
        return format(number, "f")
    return format(number, f".{_DIGITS}g")


@dataclass
class _Filler:
    setting: Setting
    point: Json
    choices: PointChoices
    estimates: dict[str, Decimal] = field(default_factory=dict)
    sources: dict[str, dict[str, float]] = field(default_factory=dict)
    stacks: dict[str, str] = field(default_factory=dict)
    ranges: dict[str, list[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.estimates[NOMINAL] = Decimal(self.point["nominal"])

    def fill(self, input: Input) -> Json:
        unit = self.setting.equations.units[input.name]
        chooser = self.choices.of_input(input) if input.role else None
        earlier = len(chooser.made) if chooser else 0
        with localcontext(DECIMAL_ARITHMETIC):
            if input.source == "readings":
                return self._readings(input, unit)
            if input.source == "resolution":
                fields = self._resolution(input, unit)
            elif input.source == "standard":
                fields = self._standard(input, unit)
            else:
                fields = self._stated(input, unit)
        self.estimates[input.name] = Decimal(fields["value"])
        if chooser and input.gives != "drift":
            own = [each for each in chooser.made[earlier:] if (each.topic == "specification") == (input.gives == "mpe")]
            self.ranges[input.name] = names_taken(own)
        return fields

    def _readings(self, input: Input, unit: str) -> Json:
        readings = counted_readings(self.setting, self.point, input.name)
        if not readings:
            raise Refusal(f"readings.{input.name}", _("enter at least one reading that counts, or skip the point"))
        self.estimates[input.name] = sum(map(Decimal, readings), Decimal(0)) / len(readings)
        pooled = self.setting.basis["pooled"].get(input.name)
        if not pooled and input.pooled_sd:
            written_in = input.unit or self.setting.definition.unit or unit
            sd = convert(Decimal(input.pooled_sd), written_in, unit, difference=True)
            pooled = {"sd": _text(sd), "dof": input.dof}
        if pooled:
            return {
                "readings": readings,
                "pooled_sd": pooled["sd"],
                **({"dof": pooled["dof"]} if pooled["dof"] else {}),
            }
        if input.type_a == "pooled":
            detail = _("this procedure needs a pooled standard deviation. Enter one, or compute it from earlier work")
            raise Refusal(f"pooled.{input.name}", detail)
        if len(readings) > 1:
            return {"readings": readings}
        if input.type_a == "if_repeated":
            return {"value": readings[0], "u": "0"}
        detail = _("one reading shows no scatter. Take a second, or give a pooled standard deviation")
        raise Refusal(f"readings.{input.name}", detail)

    def _resolution(self, input: Input, unit: str) -> Json:
        if input.role:
            step = resolution(self._facts(input), self._place(input), unit)
        elif own := self.setting.basis["range"]["resolution"]:
            step = convert(Decimal(own), self.setting.unit, unit, difference=True)
        else:
            raise no_resolution()
        if input.whole_interval:
            return {"value": "0", "half_width": _text(step), "distribution": "rectangular"}
        return {"value": "0", "resolution": _text(step)}

    def _standard(self, input: Input, unit: str) -> Json:
        facts, named, reader = self._facts(input), self._place(input), self.setting.readers[input.role]
        place = named if named.is_read else piece_meant(reader, named)
        stacks = (input.at or NOMINAL) == stacked_at(self.setting.definition)
        pieces = pieces_at(reader, place, self.point.get("stack", "")) if stacks else [place]
        if pieces != [place]:
            self.stacks[input.name] = stack_text(pieces)
        certified = stacked(reader, pieces, unit)
        if input.gives in ("drift", "mpe"):
            limit = reader.drift_limit if input.gives == "drift" else partial(specified_limit, facts)
            fields = {"value": "0", **_bounded(input, sum((limit(piece, unit) for piece in pieces), Decimal(0)))}
        else:
            is_correction = input.gives == "correction"
            at = (place.at - named.at).normalize() if is_correction else place.at
            start = convert(at, place.unit, unit, difference=is_correction)
            fields = {"value": _text(start + certified.correction), **certified.spread}
        cause = f"certificate {facts['id']} {'value' if input.gives == 'correction' else input.gives}"
        by_row = {f"{cause} {row}": weight for row, weight in certified.rows.items()}
        self.sources[input.name] = {cause: 1.0} if facts["correlated"] else by_row
        return fields

    def _stated(self, input: Input, unit: str) -> Json:
        """A constant, or a condition."""
        if input.shared or (input.source == "condition" and input.per == "session"):
            self.sources[input.name] = {f"input {input.name}": 1.0}
        figures = {name: self._formula(input, name) for name in ("value", "u", "U", "half_width")}
        if input.source == "condition":
            figures[input.entered_as] = self._entered(input, unit)
        fields: Json = {"value": _text(figures["value"] or Decimal(0))}
        if figures["half_width"] is not None:
            fields |= _bounded(input, figures["half_width"])
        elif figures["U"] is not None:
            fields |= {"U": _text(figures["U"]), "k": input.k}
        else:
            fields["u"] = _text(figures["u"] or Decimal(0))
        return fields | ({"dof": input.dof} if input.dof else {})

    def _formula(self, input: Input, name: str) -> Decimal | None:
        if not (text := getattr(input, name)):
            return None
        setting = self.setting
        nominal = convert(self.estimates[NOMINAL], setting.unit, setting.definition.unit or setting.unit)
        where = f"inputs.{setting.definition.inputs.index(input)}.{name}"
        figure = evaluate(text, {NOMINAL: nominal}, where)
        if figure < 0 and name != "value":
            detail = _("the %(field)s of %(name)s is negative here. In the procedure, write abs(nominal)")
            raise Refusal(where, detail % {"field": name, "name": input.name})
        return figure

    def _entered(self, input: Input, unit: str) -> Decimal:
        if input.ambient:
            if text := self.setting.basis["ambient"][input.ambient]:
                return convert(Decimal(text), AMBIENT_UNITS[input.ambient], unit)
            raise Refusal(input.ambient, _("this procedure computes with it, so enter it"))
        entered = self.point["conditions"] if input.per == "point" else self.setting.basis["conditions"]
        if text := entered.get(input.name) or input.default:
            return Decimal(text)
        where = "point_conditions" if input.per == "point" else "conditions"
        raise Refusal(f"{where}.{input.name}", _("enter “%(name)s” in %(unit)s") % {"name": input.label, "unit": unit})

    def _facts(self, input: Input) -> Json:
        facts: Json = self.setting.basis["standards"][input.role]
        return facts

    def _place(self, input: Input) -> Place:
        name = input.at or NOMINAL
        unit, function = self.setting.equations.units[name], self.setting.basis["range"]["name"]
        is_read = name in self.point["readings"]
        at = self.estimates[name]
        if name == NOMINAL and is_cut(self.point["nominal"], unit):
            at = restored(at, unit)
        return Place(at, unit, self.point["label"], function, is_read, chooser=self.choices.of_input(input))


def _bounded(input: Input, half_width: Decimal) -> Json:
    shape = {"distribution": input.distribution or "rectangular", **({"beta": input.beta} if input.beta else {})}
    return {"half_width": _text(half_width), **shape}

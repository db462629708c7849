"""Checks the dimensions of a model, and writes the conversions between its inputs' units into it."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from fractions import Fraction

from metrology.expression import Call, Name, Negation, Node, Number, Pi, Power, Product, Sum, names, parse, unparse
from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.units.measure import Dimension, Size, Unit
from metrology.units.quantities import DIMENSIONS, quantity_name
from metrology.units.spelling import unit
from metrology.units.terms import Measured

PLAIN, ANGLE, TEMPERATURE = DIMENSIONS["ratio"], DIMENSIONS["angle"], DIMENSIONS["temperature"]
# No real model comes near these; they keep the fractions small.
MAX_BITS = 1000
MAX_POWER = 100


class UnbalancedTemperatures(Refusal):
    """The temperatures that a model adds and subtracts do not make what its result must be."""


def in_units(
    model: str,
    units: Mapping[str, str],
    result: str,
    *,
    differences: Collection[str] = (),
    result_is_difference: bool = True,
    field: str = "model",
) -> str:
    """The model that takes each input's number in its own unit and gives the result's number in `result`.

    An input in a unit of temperature is a temperature unless `differences` names it.
    """
    tree = parse(model, field)
    if missing := sorted(names(tree) - set(units)):
        raise Refusal(field, _("%s is in the model but is not an input with a unit") % ", ".join(missing))
    inputs = {name: _unit_of(name, units[name], field) for name in sorted(names(tree))}
    check = _Check(model, inputs, differences, _unit_of(_("the result"), result, field), field)
    converted = check.whole(tree, is_difference=result_is_difference)
    if check.result.quantity == "pressure":
        values = [given for name, given in inputs.items() if name not in differences]
        _check_air_pressure(values if result_is_difference else [*values, check.result], field)
    if converted == tree:
        return model
    text = unparse(converted)
    parse(text, field)  # The factors may have made it too long.
    return text


def _check_air_pressure(values: list[Unit], field: str) -> None:
    """Gauge values and an absolute one go together only with a further absolute or unmarked one: that of the air."""
    marks = [given.mark for given in values if given.quantity == "pressure"]
    if "gauge" in marks and marks.count("absolute") == 1 and "" not in marks:
        raise Refusal(field, _("this mixes gauge and absolute pressure; add the pressure of the air as an input"))


def _unit_of(name: str, text: str, field: str) -> Unit:
    try:
        return unit(text)
    except Refusal as refusal:
        raise Refusal(field, _("the unit of %(name)s: %(fault)s") % {"name": name, "fault": refusal.detail}) from None


def _named(dimension: Dimension) -> str:
    if dimension == PLAIN:
        return _("a plain number")
    kinds = [quantity_name(kind).lower() for kind, listed in DIMENSIONS.items() if listed == dimension]
    return f"{_(' or ').join(kinds)} ({dimension})" if kinds else _("a quantity in %s") % dimension


def _bits(number: Fraction) -> int:
    return number.numerator.bit_length() + number.denominator.bit_length()


def _raised(size: Size, power: Fraction) -> Size | None:
    """The power of a unit's size, if that is a fraction of modest length."""
    if _bits(size.ratio) * abs(power.numerator) > MAX_BITS or (size.pi * power).denominator != 1:
        return None
    root = Fraction(*(round(whole ** (1 / power.denominator)) for whole in size.ratio.as_integer_ratio()))
    return Size(root**power.numerator, int(size.pi * power)) if root**power.denominator == size.ratio else None


class _Check:
    def __init__(
        self, model: str, inputs: dict[str, Unit], differences: Collection[str], result: Unit, field: str
    ) -> None:
        self.model = model
        self.inputs = inputs
        self.differences = differences
        self.result = result
        self.field = field

    def refusal(self, detail: str, node: Node, **others: str) -> Refusal:
        return Refusal(self.field, detail % {"term": self.typed(node), **others})

    def unbalanced(self, detail: str, node: Node) -> Refusal:
        """Says how each input was taken, since that is what the user cannot see."""
        own = [name for name, given in self.inputs.items() if given.dimension == TEMPERATURE]
        detail += _(
            ". Taken as temperatures: %(temperatures)s. Taken as differences: %(differences)s. To mend it, mark a"
            " correction or drift as a difference; where a signal gives one, add the temperature that it counts from"
        )
        temperatures = ", ".join(name for name in own if name not in self.differences) or _("none")
        differences = ", ".join(name for name in own if name in self.differences) or _("none")
        names = {"term": self.typed(node), "temperatures": temperatures, "differences": differences}
        return UnbalancedTemperatures(self.field, detail % names)

    def typed(self, node: Node) -> str:
        return self.model[slice(*node.span)]

    def whole(self, tree: Node, *, is_difference: bool) -> Node:
        term, result = self.measure(tree), self.result
        if term.constant == 0:
            return tree
        if not self.fits(tree, term, result.dimension):
            detail = _("“%(term)s” is %(found)s, but the result in %(unit)s is %(wanted)s")
            found, wanted = _named(term.dimension), _named(result.dimension)
            raise self.refusal(detail, tree, found=found, unit=result.symbol, wanted=wanted)
        if result.quantity == "ratio" and isinstance(tree, Product) and term.size == Size():
            self.refuse_own_factor(tree, "*", result)
        term = term.in_size(result.size)
        if term.scales == {result}:
            # On one scale throughout, it cannot matter which inputs are differences.
            return term.node
        zero = Fraction(0) if is_difference else result.offset * result.size.ratio
        if is_difference and term.from_ice_point and term.temperatures:
            detail = _(
                "“%(term)s” is not a difference of temperatures, as the result must be; subtract as many as you add"
            )
            raise self.unbalanced(detail, tree)
        if not is_difference and term.temperatures != 1 and (term.from_ice_point or (zero and not term.temperatures)):
            detail = _("“%(term)s” is not a temperature, as the result must be; add differences to one temperature")
            raise self.unbalanced(detail, tree)
        return term.counted_from(zero)

    def measure(self, node: Node) -> Measured:
        term = self.term(node)
        if term.constant is not None and _bits(term.constant) > MAX_BITS:
            term = replace(term, constant=None)
        powers = [max(abs(power), Fraction(power.denominator)) for power in term.dimension.powers]
        if max(map(_bits, (term.size.ratio, term.shift, term.temperatures))) > MAX_BITS or max(powers) > MAX_POWER:
            raise self.refusal(_("the units in “%(term)s” are raised to a power that is too large or too fine"), node)
        return term

    def term(self, node: Node) -> Measured:
        match node:
            case Number(text):
                return Measured(node, constant=Fraction(text))
            case Pi():
                return Measured(node)
            case Name(name):
                given = self.inputs[name]
                term = Measured(node, given.dimension, given.size, scales=frozenset({given}))
                if given.dimension != TEMPERATURE or name in self.differences:
                    return term
                shift = given.offset * given.size.ratio
                return replace(term, shift=shift, temperatures=Fraction(1), from_ice_point=bool(shift))
            case Negation(operand):
                term = self.measure(operand)
                return term.times(Fraction(-1), Negation(term.node))
            case Sum():
                return self.sum(node)
            case Product():
                return self.product(node)
            case Power(base, exponent):
                power = self.plain(exponent, node)
                term = self.power(base, power.constant, node)
                return replace(term, node=Power(term.node, power.node))
            case Call():
                return self.call(node)

    def fits(self, node: Node, term: Measured, wanted: Dimension) -> bool:
        """The radian is 1 in an arc r·θ and in θ²/2. It stays in a bare angle, and wherever turns are counted."""
        if term.dimension == wanted or term.constant == 0:
            return True
        given = [self.inputs[name] for name in names(node)]
        turning = any("rev" in each.symbol or (each.dimension["rad"] and each.dimension["s"]) for each in given)
        angles = term.dimension["rad"]
        bare = angles == 1 and wanted.without("s") == PLAIN
        return angles > 0 and term.dimension.without("rad") == wanted and not turning and not bare

    def alike(self, nodes: list[Node], terms: list[Measured]) -> list[Measured]:
        """Terms that are added or compared, in one unit."""
        pairs = [pair for pair in zip(nodes, terms, strict=True) if pair[1].constant != 0]
        if not pairs:
            return terms
        leader, first = min(pairs, key=lambda pair: abs(pair[1].dimension["rad"]))
        for node, term in pairs:
            if not self.fits(node, term, first.dimension):
                detail = _("“%(term)s” is %(found)s, but “%(other)s” beside it is %(wanted)s")
                if not names(node) or not names(leader):
                    detail += _("; make the number an input with a unit")
                found, wanted = _named(term.dimension), _named(first.dimension)
                raise self.refusal(detail, node, found=found, other=self.typed(leader), wanted=wanted)
        size = first.size
        if any(term.size != size for _node, term in pairs):
            size = {self.result.dimension: self.result.size, PLAIN: Size()}.get(first.dimension, size)
        terms = [replace(term, size=size, scales=frozenset()) if term.constant == 0 else term for term in terms]
        return [replace(term.in_size(size), dimension=first.dimension) for term in terms]

    def sum(self, node: Sum) -> Measured:
        nodes = [node.first, *(operand for _sign, operand in node.rest)]
        terms = self.alike(nodes, [self.measure(operand) for operand in nodes])
        signs = [1, *(1 if sign == "+" else -1 for sign, _operand in node.rest)]
        signed = [term.times(Fraction(sign), term.node) for sign, term in zip(signs, terms, strict=True)]
        constants = [term.constant for term in signed if term.constant is not None]
        rest = tuple((sign, term.node) for (sign, _operand), term in zip(node.rest, terms[1:], strict=True))
        return Measured(
            Sum(terms[0].node, rest),
            terms[0].dimension,
            terms[0].size,
            shift=sum((term.shift for term in signed), Fraction(0)),
            temperatures=sum((term.temperatures for term in signed), Fraction(0)),
            scales=frozenset[Unit | None]().union(*(term.scales for term in terms)),
            from_ice_point=any(term.from_ice_point for term in terms),
            constant=sum(constants, Fraction(0)) if len(constants) == len(terms) else None,
        )

    def product(self, node: Product) -> Measured:
        nodes = [node.first, *(operand for _sign, operand in node.rest)]
        powers = [1, *(1 if sign == "*" else -1 for sign, _operand in node.rest)]
        terms = [self.measure(operand) for operand in nodes]
        if any(term.constant == 0 and power < 0 for term, power in zip(terms, powers, strict=True)):
            raise self.refusal(_("“%(term)s” divides by zero"), node)
        self.refuse_own_conversions(node, nodes, terms)

        def joined(factors: list[Measured]) -> Product:
            signs = (sign for sign, _operand in node.rest)
            return Product(factors[0].node, tuple(zip(signs, (term.node for term in factors[1:]), strict=True)))

        variable = [place for place, term in enumerate(terms) if term.constant is None] or [0]
        if len(variable) == 1 and powers[variable[0]] == 1:
            # A multiple of one term, such as the mean (t1 + t2)/2, is still a temperature.
            number = Fraction(1)
            for place, term in enumerate(terms):
                if place != variable[0] and term.constant is not None and _bits(number) <= MAX_BITS:
                    number *= term.constant ** powers[place]
            if _bits(number) <= MAX_BITS:
                return terms[variable[0]].times(number, joined(terms))
        terms = [self.linear(operand, term) for operand, term in zip(nodes, terms, strict=True)]
        dimension, size = PLAIN, Size()
        for term, power in zip(terms, powers, strict=True):
            dimension, size = dimension * term.dimension**power, size * term.size**power
        absolute = sum(power for term, power in zip(terms, powers, strict=True) if term.temperatures)
        temperatures = Fraction(dimension == TEMPERATURE and absolute == 1)
        return Measured(joined(terms), dimension, size, temperatures=temperatures)

    def refuse_own_conversions(self, node: Product, nodes: list[Node], terms: list[Measured]) -> None:
        """θ·π/180 and p/100 would convert a second time."""
        if any(term.dimension["rad"] for term in terms) and any(map(_is_multiple_of_pi, nodes)):
            raise self.refusal(_("angles are converted for you; take pi and its factor out of “%(term)s”"), node)
        for operand in nodes:
            if isinstance(operand, Name) and self.inputs[operand.name].quantity == "ratio":
                self.refuse_own_factor(node, "/", self.inputs[operand.name])

    def refuse_own_factor(self, node: Product, sign: str, ratio: Unit) -> None:
        for found, operand in (("*", node.first), *node.rest):
            factor = Fraction(operand.text) if isinstance(operand, Number) else 1
            if found == sign and factor != 1 and factor * ratio.size.ratio == 1:
                detail = _("%(unit)s is converted for you; take the factor %(factor)s out of “%(term)s”")
                raise self.refusal(detail, node, unit=ratio.symbol, factor=self.typed(operand))

    def linear(self, node: Node, term: Measured) -> Measured:
        """The term without a shift, fit to be multiplied."""
        if term.from_ice_point and term.temperatures:
            detail = _(
                "“%(term)s” is a temperature in °C or °F, whose zero is arbitrary, so it can only be added or "
                "subtracted; subtract a reference temperature from it, mark it as a difference, or give it in K"
            )
            raise self.refusal(detail, node)
        return replace(term, node=term.counted_from(Fraction(0)), shift=Fraction(0), from_ice_point=False)

    def plain(self, node: Node, within: Node, *, or_angle: bool = False) -> Measured:
        term = self.measure(node)
        if not self.fits(node, term, PLAIN) and not (or_angle and term.dimension == ANGLE):
            detail = _("“%(term)s” is %(found)s, but “%(whole)s” needs %(wanted)s there")
            wanted = _named(ANGLE if or_angle else PLAIN)
            raise self.refusal(detail, node, found=_named(term.dimension), whole=self.typed(within), wanted=wanted)
        return term.in_size(Size())

    def power(self, base: Node, power: Fraction | None, within: Node) -> Measured:
        """The unit of the power, with the node of its base."""
        if power is None:
            return Measured(self.plain(base, within).node)
        term = self.linear(base, self.measure(base))
        size = _raised(term.size, power) if power.denominator <= MAX_POWER else None
        if size is None:
            term, size = term.in_size(Size()), Size()
        return Measured(term.node, term.dimension**power, size)

    def call(self, node: Call) -> Measured:
        function, argument = node.function, node.arguments[0]
        if function == "atan2":
            sides = [self.linear(side, self.measure(side)) for side in node.arguments]
            return Measured(Call(function, tuple(side.node for side in self.alike([*node.arguments], sides))), ANGLE)
        if function == "sqrt":
            term = self.power(argument, Fraction(1, 2), node)
        elif function == "abs":
            term = self.power(argument, Fraction(1), node)
        else:
            number = self.plain(argument, node, or_angle=function in ("sin", "cos", "tan"))
            term = Measured(number.node, ANGLE if function in ("asin", "acos", "atan") else PLAIN)
        return replace(term, node=Call(function, (term.node,)))


def _is_multiple_of_pi(node: Node) -> bool:
    if isinstance(node, Product) and not names(node):
        return any(map(_is_multiple_of_pi, (node.first, *(operand for _sign, operand in node.rest))))
    return isinstance(node, Pi)

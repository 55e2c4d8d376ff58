"""What an expansion depends on: the rule, its sizes, and which parameters are at an end of their range.

Every other parameter is replaced by a function of a fresh symbol t > 0 that takes each value inside the range. One
derivation then serves all those values, provided that no sign in it depends on the symbols. An angle is
always a fresh symbol: the kernel compares angles as polynomials, so what it accepts holds at every value.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from ..diagram.table import Calculus
from ..exact.angles import Angle, evaluate_angle
from ..exact.bases import INTEGER, POLYNOMIAL, Base
from ..exact.expr import var
from ..exact.field import Field
from ..exact.number import ONE, ZERO, Number
from ..exact.sorts import Value
from ..kernel.forms import ANGLE, BIT, PROBABILITY, UNCERTAIN, Parameter, Rule
from ..kernel.instance import Instance, instance
from ..kernel.plan import Argument, Values, as_list
from ..kernel.rewrite import Step
from ..kernel.untrusted import require
from .derivation import NEUTRAL

AT_ZERO, AT_ONE, INSIDE = "0", "1", "inside"


class Shape(NamedTuple):
    """`places` has, for each parameter of the rule, the place in its range of each of its members."""

    rule: Rule
    sizes: tuple[tuple[str, int], ...]
    rows: tuple[int, ...]
    places: tuple[tuple[str, ...], ...]

    @staticmethod
    def of(step: Step) -> Shape:
        places = tuple(
            tuple(_place(value, parameter) for value in as_list(step.parameters[parameter.name]))
            for parameter in step.rule.parameters
        )
        # Sorting the rows only renumbers LA's gadgets, whose weights are all inside their range.
        return Shape(step.rule, tuple(sorted(step.sizes.items())), tuple(sorted(step.match.rows)), places)

    def generic_parameters(self) -> Values:
        named = [
            (parameter, [(f"{parameter.name}_{k}", place) for k, place in enumerate(places)])
            for parameter, places in zip(self.rule.parameters, self.places, strict=True)
        ]
        point = {name: Fraction(1) for parameter, members in named if parameter.range != ANGLE for name, _ in members}
        symbols = Field.near(point).values
        values: dict[str, Argument] = {}
        for parameter, members in named:
            generic: list[Value] = [_generic(name, symbols, place, parameter) for name, place in members]
            values[parameter.name] = generic if parameter.over else generic[0]
        return values

    def instance(self, parameters: Values, calculus: Calculus = Calculus.DECOHERED) -> Instance:
        """An open spider gets one further leg. Fusion along it adds any other legs, and any parameter."""
        sizes = dict(self.sizes)
        opened = {node: sizes[node.over] if node.over else 1 for node in self.rule.left.nodes if node.open}
        legs = {node.name: [1] * count for node, count in opened.items()}
        neutral = {node.name: [NEUTRAL[node.colour]] * count for node, count in opened.items()}
        return instance(self.rule, sizes, parameters, legs, neutral, self.rows, calculus)


def _members(step: Step, parameter: Parameter) -> list[Number]:
    return [value for value in as_list(step.parameters[parameter.name]) if isinstance(value, Number)]


def _ends_at_one(parameter: Parameter) -> bool:
    return parameter.range in (PROBABILITY, UNCERTAIN, BIT)


def _place(value: Value, parameter: Parameter) -> str:
    if isinstance(value, Angle):
        return INSIDE
    return AT_ZERO if value.is_zero else AT_ONE if _ends_at_one(parameter) and value.is_one else INSIDE


def _generic(name: str, symbols: Mapping[str, Number], place: str, parameter: Parameter) -> Value:
    if parameter.range == ANGLE:
        return evaluate_angle(var(name), {}).reduced
    if place != INSIDE:
        return ZERO if place == AT_ZERO else ONE
    return symbols[name] / (ONE + symbols[name]) if _ends_at_one(parameter) else symbols[name]


def require_fixed_signs(steps: list[Step]) -> None:
    """The kernel takes signs at one point. They hold for all positive symbols if no base has a negative coefficient."""
    bases: set[Base] = set()
    for step in steps:
        for value in _signed_values(step):
            bases.update(value.powers)
    for base in bases:
        positive = base.kind == INTEGER or (base.kind == POLYNOMIAL and min(base.value.flint.coeffs()) > 0)
        require(positive, "a side condition holds for some values of the parameters only")


def _signed_values(step: Step) -> Iterator[Number]:
    yield step.scalar
    for parameter in step.rule.parameters:
        for value in _members(step, parameter):
            yield value
            if _ends_at_one(parameter):
                yield value.complement()

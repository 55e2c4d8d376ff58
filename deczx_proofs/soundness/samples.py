"""A rule at concrete sizes and parameters."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import cycle, product
from random import Random
from typing import Any

from ..diagram.graph import Graph
from ..diagram.table import GENERATORS, Calculus
from ..exact.angles import Angle, evaluate_angle
from ..exact.domain import Point
from ..exact.errors import SpecialPoint, Undefined
from ..exact.expr import var
from ..exact.field import Field, formula
from ..exact.number import rational
from ..exact.sorts import Value, as_held
from ..kernel import spectrum
from ..kernel.forms import ANGLE, BIT, PROBABILITY, UNCERTAIN, Parameter, Rule
from ..kernel.instance import Instance, instance
from ..kernel.plan import cosines
from .algebra import assignments
from .semantics import RANGES
from .shapes import calculus_of, cosine_taken, indices, open_nodes

_POINTS_TRIED = 20
_SIXTH_TURN = Angle.of(Fraction(1, 3))


@dataclass(eq=False)
class Sample:
    """`numbers` holds each parameter, and that of each spider that takes any, as `mu` or as `mu_1`, `mu_2`, ...

    The open spiders take their numbers of further legs from `legs`, in turn.
    """

    rule: Rule
    sizes: Mapping[str, int]
    numbers: Mapping[str, Any]
    rows: Sequence[int] = ()
    legs: Sequence[int] = (1,)
    further_legs: dict[str, list[int]] = field(init=False)

    def __post_init__(self) -> None:
        counts = cycle(self.legs)
        self.further_legs = {
            node.name: [next(counts) for _ in member_names(node.name, node.over, self.sizes)]
            for node in open_nodes(self.rule)
        }

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """As the kernel takes them."""
        listed = {
            p: [self.numbers[name] for name in member_names(p.name, p.over, self.sizes)] for p in self.rule.parameters
        }
        return {p.name: values if p.over else values[0] for p, values in listed.items()}

    @cached_property
    def kept(self) -> dict[str, list[Any]]:
        """The parameter that each open spider brings with it. It is neutral if the rule sets one."""
        return {
            node.name: [
                neutral(node.colour) if node.parameter else self.numbers[name]
                for name in member_names(node.name, node.over, self.sizes)
            ]
            for node in open_nodes(self.rule)
        }

    @cached_property
    def graphs(self) -> Instance:
        return instance(
            self.rule, self.sizes, self.parameters, self.further_legs, self.kept, self.rows, calculus_of(self.rule)
        )

    @cached_property
    def derived(self) -> tuple[dict[str, int], dict[str, Any], dict[str, Sequence[int]]]:
        """The sizes, the variables and the masks, each with what the kernel's spectrum adds to them."""
        sizes, values = dict(self.sizes), self.parameters | cosines(self.rule, self.parameters)
        masks: dict[str, Sequence[int]] = {}
        if form := self.rule.spectrum:
            more_sizes, more_values, masks = spectrum.evaluate(form, self.rows, sizes, self.parameters)
            sizes, values = sizes | more_sizes, values | more_values
        return sizes, {index: rational(size) for index, size in sizes.items()} | values, masks

    @cached_property
    def scaled_graphs(self) -> tuple[Graph, Graph]:
        """The two sides with their own scalars, even for a rule that is only used beside the scalar 0."""
        left, right = self.graphs.left.copy(), self.graphs.right.copy()
        left.scalar, right.scalar = (formula(s.scalar)(self.derived[1]) for s in (self.rule.left, self.rule.right))
        return left, right

    def without_context(self) -> Sample:
        """With one further leg on each open spider, and no parameter but the rule's own."""
        free = [node for node in open_nodes(self.rule) if node.parameter is None]
        plain = {name: neutral(node.colour) for node in free for name in member_names(node.name, node.over, self.sizes)}
        return Sample(self.rule, self.sizes, {**self.numbers, **plain}, self.rows)

    @property
    def meets_conditions(self) -> bool:
        try:
            return not self.rule.conditions or all(map(Field(self.derived[1]).holds, self.rule.conditions))
        except (Undefined, SpecialPoint):
            return False

    def __str__(self) -> str:
        sizes = [f"{index} = {size}" for index, size in self.sizes.items()]
        return ", ".join(sizes + [f"rows {list(self.rows)}"] * bool(self.rows)) or "its one size"


def neutral(colour: str) -> Value:
    """The parameter of a spider that fusion leaves no trace of."""
    generator = GENERATORS[colour]
    return as_held(generator.sort.evaluate(Field(), generator.default))


def member_names(name: str, over: str | None, sizes: Mapping[str, int]) -> list[str]:
    return [f"{name}_{k + 1}" for k in range(sizes[over])] if over else [name]


def unknowns(rule: Rule, sizes: Mapping[str, int]) -> dict[str, str]:
    """The range of each number that a sample needs."""
    free = [node for node in open_nodes(rule) if node.parameter is None]
    kept = [Parameter(node.name, RANGES[node.colour], node.over) for node in free]
    return {name: p.range for p in (*rule.parameters, *kept) for name in member_names(p.name, p.over, sizes)}


def all_sizes(rule: Rule, arity: int) -> list[dict[str, int]]:
    """Every choice of sizes up to `arity`, small ones first. A CP map has twice the bits of a matrix, so in discard ZX
    it is the sum of the sizes that goes up to `arity`."""
    names = indices(rule)
    most = arity if calculus_of(rule) is Calculus.DISCARD else arity * len(names)
    choices = sorted(product(range(arity + 1), repeat=len(names)), key=sum)
    return [dict(zip(names, sizes, strict=True)) for sizes in choices if sum(sizes) <= most]


def matrices(rule: Rule, sizes: Mapping[str, int]) -> list[Sequence[int]]:
    """For a rule that takes a matrix: all of up to 2 by 2, and else one of full rank and one seeded."""
    form = rule.spectrum
    if form is None or form.gadgets == form.wires:
        return [()]
    height, width = sizes[form.gadgets], sizes[form.wires] + (sizes[form.hidden] if form.hidden else 0)
    if max(height, width) <= 2:
        return list(product(range(1 << width), repeat=height))
    random = Random(f"{height} by {width}")
    if form.hidden:
        return [tuple(random.randrange(1 << width) for _ in range(height))]
    triangular = [
        (1 << k | random.randrange(1 << k)) if k < width else random.randrange(1 << width) for k in range(height)
    ]
    return list(
        dict.fromkeys([tuple(reversed(triangular)), tuple(random.randrange(1 << width) for _ in range(height))])
    )


def inner_value(bounds: str, random: Random) -> Fraction:
    if bounds == BIT:
        return Fraction(random.randrange(2))
    return Fraction(random.randrange(1, 97), 97 if bounds in (PROBABILITY, UNCERTAIN) else 11)


def symbolic_samples(
    rule: Rule, sizes: Mapping[str, int], rows: Sequence[int], legs: Sequence[int]
) -> Iterator[Sample]:
    """One for each value of the parameters that are bits, if it can meet the conditions. The others stay symbols;
    but in discard ZX only the angles do, and of those only the ones whose cosine the kernel need not know."""
    needed = unknowns(rule, sizes)
    ranges = {name: bounds for name, bounds in needed.items() if bounds != ANGLE}
    angles = {
        name: (_SIXTH_TURN if cosine_taken(rule, name) else evaluate_angle(var(name), {})).reduced
        for name, bounds in needed.items()
        if bounds == ANGLE
    }
    field_at: Callable[[Point], Field] = Field.near if calculus_of(rule) is Calculus.DECOHERED else Field.at
    random = Random(0)
    for bits in assignments([name for name, bounds in ranges.items() if bounds == BIT]):
        for _ in range(_POINTS_TRIED):
            point = {name: inner_value(bounds, random) for name, bounds in ranges.items() if name not in bits}
            numbers = field_at(point).values | {name: rational(bit) for name, bit in bits.items()} | angles
            if (sample := Sample(rule, sizes, numbers, rows, legs)).meets_conditions:
                yield sample
                break

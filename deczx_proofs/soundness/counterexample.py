"""Looks for an instance at which a rule is wrong. Only such an instance refutes a rule: a failed proof does not."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice, product
from math import ceil
from random import Random
from typing import Any

from ..diagram.diagram import RED
from ..diagram.graph import Graph
from ..diagram.matrix import entry
from ..exact.errors import Undecided, Undefined
from ..exact.field import Field
from ..exact.number import ZERO, Number
from ..exact.spelling import spell
from ..kernel.forms import BIT, POSITIVE, PROBABILITY, WEIGHT, Rule
from .crosscheck import ARITY, vector
from .exponents import WIRES
from .samples import Sample, all_sizes, matrices, member_names, unknowns
from .shapes import indices, mentioned_sizes

_VALUES = {
    WEIGHT: (Fraction(3), Fraction(0), Fraction(1), Fraction(1, 2)),
    POSITIVE: (Fraction(3), Fraction(1), Fraction(1, 2)),
    PROBABILITY: (Fraction(1, 3), Fraction(0), Fraction(1), Fraction(4, 5)),
    BIT: (Fraction(0), Fraction(1)),
}
_CORNERS, _SWEEP, _LARGEST, _WHOLE_MATRIX_WIRES = 64, 64, 2_000, 8

# What building the graphs of an ill-formed rule may raise.
MALFORMED = (ValueError, LookupError, TypeError, AttributeError)


@dataclass(frozen=True)
class Counterexample:
    """The rule at these sizes and parameters, with its free legs as outputs. `fault` says what is wrong there."""

    sizes: Mapping[str, int]
    at: Mapping[str, Number]
    fault: str
    rows: Sequence[int] = ()
    outputs: str | None = None
    left: Number | None = None
    right: Number | None = None

    def to_json(self) -> dict[str, Any]:
        at = {name: spell(value) for name, value in self.at.items()}
        record: dict[str, Any] = {"fault": self.fault, "sizes": dict(self.sizes), "at": at}
        if self.rows:
            record["rows"] = list(self.rows)
        if self.left is not None and self.right is not None:
            record |= {"inputs": "", "outputs": self.outputs, "left": spell(self.left), "right": spell(self.right)}
        return record

    def __str__(self) -> str:
        place = [f"{name} = {value}" for name, value in (*self.sizes.items(), *self.at.items())]
        place += [f"rows {list(self.rows)}"] if self.rows else []
        return f"{self.fault} at {', '.join(place)}" if place else self.fault


def find_counterexample(rule: Rule, hint: Mapping[str, Fraction]) -> Counterexample | None:
    """`hint` holds the values at which z3 found an obligation false."""
    for sizes in _sizes(rule, hint):
        for rows, point in product(matrices(rule, sizes), _points(rule, sizes, hint)):
            try:
                if found := fault_at(Sample(rule, sizes, Field.at(point).values, rows)):
                    return found
            except (Undecided, *MALFORMED):
                continue
    return None


def _sizes(rule: Rule, hint: Mapping[str, Fraction]) -> Iterator[dict[str, int]]:
    names = indices(rule)
    yield from all_sizes(rule, ARITY)
    if rule.spectrum:
        yield from (dict.fromkeys(names, size) for size in range(ARITY + 1, WIRES + 1))
    elif mentioned := mentioned_sizes(rule):
        for size in range(ARITY + 1, _SWEEP + 1):
            growing = [[index] for index in mentioned] + [mentioned] * (len(mentioned) > 1)
            yield from (dict.fromkeys(names, 1) | dict.fromkeys(group, size) for group in growing)
        yield {index: min(ceil(hint.get(index, 1)), _LARGEST) for index in names}


def _points(rule: Rule, sizes: Mapping[str, int], hint: Mapping[str, Fraction]) -> list[dict[str, Fraction]]:
    """Plain values first, then z3's, and at small sizes the ends of the ranges."""
    ranges = unknowns(rule, sizes)
    plain = {name: _VALUES[bounds][0] for name, bounds in ranges.items()}
    hinted = {
        name: hint[p.name] for p in rule.parameters if p.name in hint for name in member_names(p.name, p.over, sizes)
    }
    points = [plain, plain | {name: Fraction(1) for name in ranges if ranges[name] == BIT}]
    if max(sizes.values(), default=0) <= 2:
        corners = product(*(_VALUES[bounds] for bounds in reversed(ranges.values())))
        points += [dict(zip(reversed(ranges), corner, strict=True)) for corner in islice(corners, _CORNERS)]
    return points + [plain | hinted] * all(_allows(ranges[name], value) for name, value in hinted.items())


def _allows(bounds: str, value: Fraction) -> bool:
    return {WEIGHT: value >= 0, POSITIVE: value > 0, PROBABILITY: 0 <= value <= 1, BIT: value in (0, 1)}[bounds]


def fault_at(sample: Sample) -> Counterexample | None:
    """What is wrong with the rule at this sample, if it meets the conditions."""
    if not sample.meets_conditions:
        return None
    found = Counterexample(sample.sizes, dict(sorted(sample.numbers.items())), "", sample.rows)
    try:
        left, right, *_ = sample.graphs
    except Undefined as error:
        return replace(found, fault=f"a parameter is undefined ({error})")
    for side, graph in (("left", left), ("right", right)):
        if fault := next(_out_of_range(graph), None):
            return replace(found, fault=f"the {side} side has {fault}")
    return differing_entry(found, left, right)


def _out_of_range(graph: Graph) -> Iterator[str]:
    if graph.scalar.sign < 0:
        yield f"the scalar {graph.scalar}"
    for vertex, value in graph.value.items():
        if value.sign < 0 or (graph.colour[vertex] == RED and value.complement().sign < 0):
            yield f"a {graph.colour[vertex]} spider of parameter {value}"


def differing_entry(place: Counterexample, left: Graph, right: Graph) -> Counterexample | None:
    """Compares all entries of small states, and a few of large ones."""
    wires = len(left.outputs)
    if wires <= _WHOLE_MATRIX_WIRES:
        a, b = vector(left), vector(right)
        entries = [(bits, a.get(bits, ZERO), b.get(bits, ZERO)) for bits in sorted(a | b)]
    else:
        random = Random(wires)
        words = [(0,) * wires, (1,) * wires, tuple(random.choices((0, 1), k=wires))]
        entries = [(bits, entry(left, bits), entry(right, bits)) for bits in words]
    for bits, x, y in entries:
        if x != y:
            outputs = "".join(map(str, bits))
            fault = f"{f'entry {outputs}' if bits else 'the value'} is {x} on the left and {y} on the right"
            return replace(place, fault=fault, outputs=outputs, left=x, right=y)
    return None

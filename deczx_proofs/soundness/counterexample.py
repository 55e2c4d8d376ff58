"""Looks for an instance at which a rule is wrong. Only such an instance refutes a rule: a failed proof does not."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice, product
from math import ceil
from random import Random
from typing import Any

from ..diagram.graph import Graph
from ..diagram.matrix import entry
from ..diagram.table import GENERATORS, GREEN, RED, Calculus
from ..evaluation import spelling, tensor
from ..evaluation.network import STATES, probe_vectors
from ..evaluation.number import Complex
from ..evaluation.values import Values
from ..exact.angles import Angle
from ..exact.budget import Budget
from ..exact.domain import Point
from ..exact.errors import Undecided, Undefined
from ..exact.expr import brief
from ..exact.number import ZERO, Number, rational
from ..exact.sorts import Value, spelled
from ..exact.spelling import spell
from ..kernel.forms import ANGLE, BIT, POSITIVE, PROBABILITY, UNCERTAIN, WEIGHT, Parameter, Rule
from .crosscheck import ARITY
from .exponents import WIRES
from .samples import Sample, all_sizes, matrices, member_names, unknowns
from .shapes import indices, mentioned_sizes
from .states import tensors, vector

_VALUES = {
    WEIGHT: (Fraction(3), Fraction(0), Fraction(1), Fraction(1, 2)),
    POSITIVE: (Fraction(3), Fraction(1), Fraction(1, 2)),
    UNCERTAIN: (Fraction(1, 3), Fraction(4, 5)),
    PROBABILITY: (Fraction(1, 3), Fraction(0), Fraction(1), Fraction(4, 5)),
    BIT: (Fraction(0), Fraction(1)),
    ANGLE: (Fraction(1, 3), Fraction(0), Fraction(1), Fraction(1, 2)),  # in half turns
}
_CORNERS, _SWEEP, _LARGEST, _WHOLE_MATRIX_WIRES, _WHOLE_MAP_WIRES = 64, 64, 2_000, 8, 5

# What building the graphs of an ill-formed rule may raise.
MALFORMED = (ValueError, LookupError, TypeError, AttributeError)


@dataclass(frozen=True)
class Counterexample:
    """The rule at these sizes and parameters, with its free legs as outputs. `fault` says what is wrong there."""

    sizes: Mapping[str, int]
    at: Mapping[str, Value]
    fault: str
    rows: Sequence[int] = ()
    outputs: str | None = None
    left: Number | Complex | None = None
    right: Number | Complex | None = None

    def to_json(self) -> dict[str, Any]:
        at = {name: spelled(value) for name, value in self.at.items()}
        record: dict[str, Any] = {"fault": self.fault, "sizes": dict(self.sizes), "at": at}
        if self.rows:
            record["rows"] = list(self.rows)
        if self.left is not None and self.right is not None:
            record |= {"inputs": "", "outputs": self.outputs, "left": _text(self.left), "right": _text(self.right)}
        return record

    def __str__(self) -> str:
        place = [f"{name} = {size}" for name, size in self.sizes.items()]
        place += [f"{name} = {spelled(value)}" for name, value in self.at.items()]
        place += [f"rows {list(self.rows)}"] if self.rows else []
        return f"{self.fault} at {brief(', '.join(place), 200)}" if place else self.fault


def _text(value: Number | Complex) -> str:
    return spell(value) if isinstance(value, Number) else spelling.spell(value)


def find_counterexample(rule: Rule, hint: Point) -> Counterexample | None:
    """`hint` holds the values at which z3 found an obligation false."""
    if not all(parameter.range in _VALUES for parameter in rule.parameters):
        return None
    for sizes, points in _trials(rule, hint):
        for rows, point in product(matrices(rule, sizes), points):
            with suppress(Undecided, *MALFORMED):
                if found := _fault_at(Sample(rule, sizes, _values(unknowns(rule, sizes), point), rows)):
                    return found
    return None


def _values(ranges: Mapping[str, str], point: Point) -> dict[str, Value]:
    return {name: Angle.of(x).reduced if ranges[name] == ANGLE else rational(x) for name, x in point.items()}


def _trials(rule: Rule, hint: Point) -> Iterator[tuple[dict[str, int], list[Point]]]:
    """Cheap and readable instances first."""
    for sizes in all_sizes(rule, ARITY):
        yield sizes, _plain_points(rule, sizes)
    for sizes in all_sizes(rule, 1 if rule.spectrum else 2):
        yield sizes, _corners(rule, sizes) + _hinted_points(rule, sizes, hint)
    for sizes in _large_sizes(rule):
        yield sizes, _plain_points(rule, sizes)
    sizes = {index: min(ceil(hint.get(index, 2)), WIRES if rule.spectrum else _LARGEST) for index in indices(rule)}
    yield sizes, _plain_points(rule, sizes) + _hinted_points(rule, sizes, hint)


def _large_sizes(rule: Rule) -> Iterator[dict[str, int]]:
    """Each size that an expression mentions grows in turn, and so do all together, unless a rank would grow too."""
    names = indices(rule)
    mentioned = [index for index in mentioned_sizes(rule) if index in names]
    groups = [[index] for index in mentioned] + [mentioned] * (len(mentioned) > 1)
    if form := rule.spectrum:
        yield from (dict.fromkeys(names, size) for size in range(ARITY + 1, WIRES + 1))
        groups = [group for group in groups if not {form.gadgets, form.wires} <= set(group)]
    for size, group in product(range(ARITY + 1, _SWEEP + 1), groups):
        yield dict.fromkeys(names, 1) | dict.fromkeys(group, size)


def _plain_points(rule: Rule, sizes: Mapping[str, int]) -> list[Point]:
    ranges = unknowns(rule, sizes)
    plain = {name: _VALUES[bounds][0] for name, bounds in ranges.items()}
    ones = {name: Fraction(1) for name, bounds in ranges.items() if bounds == BIT}
    return [plain, plain | ones] if ones else [plain]


def _corners(rule: Rule, sizes: Mapping[str, int]) -> list[Point]:
    """Points with the ends of the ranges among their values. The rule's own parameters vary fastest."""
    ranges = dict(reversed(unknowns(rule, sizes).items()))
    corners = product(*(_VALUES[bounds] for bounds in ranges.values()))
    return [dict(zip(ranges, corner, strict=True)) for corner in islice(corners, _CORNERS)]


def _hinted_points(rule: Rule, sizes: Mapping[str, int], hint: Point) -> list[Point]:
    usable = [p for p in rule.parameters if p.name in hint and p.range != ANGLE and _allows(p.range, hint[p.name])]
    hinted = {name: hint[p.name] for p in usable for name in member_names(p.name, p.over, sizes)}
    return [{**_plain_points(rule, sizes)[0], **hinted}] if hinted else []


def _allows(bounds: str, value: Fraction) -> bool:
    return Parameter("", bounds).admits(rational(value))


def _fault_at(sample: Sample) -> Counterexample | None:
    """What is wrong with the rule at this sample, if it meets the conditions."""
    if not sample.meets_conditions:
        return None
    found = Counterexample(sample.sizes, dict(sorted(sample.numbers.items())), "", sample.rows)
    try:
        sides = sample.scaled_graphs
    except Undefined as error:
        return replace(found, fault=f"a parameter is undefined ({error})")
    for side, graph in zip(("left", "right"), sides, strict=True):
        if fault := next(_out_of_range(graph), None):
            return replace(found, fault=f"the {side} side has {fault}")
    return differing_entry(found, sample.graphs.left, sample.graphs.right)


def _out_of_range(graph: Graph) -> Iterator[str]:
    if graph.scalar.sign < 0:
        yield f"the scalar {spell(graph.scalar)}"
    for vertex, value in graph.value.items():
        colour = graph.colour[vertex]
        if colour in (GREEN, RED) and (value.sign < 0 or (colour == RED and value.complement().sign < 0)):
            yield f"a {colour} spider of parameter {spell(value)}"
        if GENERATORS[colour].legs not in (None, graph.degree(vertex)):
            yield f"a {colour} of degree {graph.degree(vertex)}"


def differing_entry(place: Counterexample, left: Graph, right: Graph) -> Counterexample | None:
    """Compares all entries of small states, and a few of large ones."""
    for outputs, x, y in (_entries if left.calculus is Calculus.DECOHERED else _doubled_entries)(left, right):
        if x != y:
            subject = f"entry {brief(outputs)}" if outputs else "the value"
            fault = f"{subject} is {brief(_text(x))} on the left and {brief(_text(y))} on the right"
            return replace(place, fault=fault, outputs=outputs, left=x, right=y)
    return None


def _some_words(letters: str, wires: int) -> list[str]:
    return [*(letter * wires for letter in letters), "".join(Random(wires).choices(letters, k=wires))]


def _entries(left: Graph, right: Graph) -> Iterator[tuple[str, Number | Complex, Number | Complex]]:
    if len(left.outputs) <= _WHOLE_MATRIX_WIRES:
        a, b = vector(left), vector(right)
        yield from (("".join(map(str, bits)), a.get(bits, ZERO), b.get(bits, ZERO)) for bits in sorted(a | b))
    else:
        for word in _some_words("01", len(left.outputs)):
            yield word, entry(left, list(map(int, word))), entry(right, list(map(int, word)))


def _doubled_entries(left: Graph, right: Graph) -> Iterator[tuple[str, Number | Complex, Number | Complex]]:
    """Each output is tested for a state, as in the counterexample of a claim."""
    wires, diagrams = len(left.outputs), (left.to_diagram(), right.to_diagram())
    for word in _telling_words(left, right) if wires <= _WHOLE_MAP_WIRES else _some_words("".join(STATES), wires):
        x, y = (tensor.entry(diagram, Values(), word, Budget()) for diagram in diagrams)
        yield word, x, y


def _telling_words(left: Graph, right: Graph) -> list[str]:
    """The states span all matrices, so on each wire in turn one of them keeps two different maps apart."""
    sides, word = tensors((left, right)), ""
    if tensor.are_equal(*sides):
        return []
    for wire in range(len(left.outputs)):
        for state in STATES:
            row, column, _ = probe_vectors(state, is_input=False)
            closed = [side.closed(2 * wire, row).closed(2 * wire + 1, column) for side in sides]
            if not tensor.are_equal(*closed):
                break
        sides, word = closed, word + state
    return [word]

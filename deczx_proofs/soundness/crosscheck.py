"""Ties the summaries to the concrete graphs, at small sizes.

The very expressions that z3 was given are run on each assignment of bits, and must give the matrix of the graph that
`kernel.instance` builds. `rewrites` then ties those graphs to what the kernel does.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, product
from math import prod
from random import Random
from typing import Any

from ..diagram.table import GREEN, Calculus
from ..exact.errors import Undecided
from ..exact.field import formula
from ..exact.number import ONE, TWO, ZERO, Number, rational
from ..kernel.forms import ANGLE, HIDDEN_ROWS, Rule
from .algebra import Weight, parity
from .circle import CirclePoint, Pair
from .network import given_bits, hidden_bits, leg_bit, mask_bits, open_bit
from .rewrites import compare_rewrites, compare_with_joined_legs
from .samples import Sample, all_sizes, matrices, member_names, symbolic_samples
from .semantics import COLUMN, PER_LEG, PER_SPIDER, ROW, on_circle
from .shapes import calculus_of, indices, open_nodes, read_family
from .states import Entries, Mismatch, Vector, Word, mean_the_same, tensors, vector
from .summary import Summarised

ARITY = 4
_FURTHER_LEGS = (1, 0, 1, 2)
_WITH_THREE_INDICES = ([2, 2, 2], [1, 1, ARITY])  # beside the sizes that add up to at most ARITY
_ENTRIES = 3  # of each CP map
_SIDES = ("left", "right")


def cross_check(rule: Rule, summarised: Summarised) -> int:
    """Returns the number of instances compared. Raises Mismatch."""
    is_doubled = calculus_of(rule) is Calculus.DISCARD
    samples = list(_doubled_samples(rule) if is_doubled else _samples(rule))
    if not samples or any(all(sample.sizes[index] != ARITY for sample in samples) for index in indices(rule)):
        raise Undecided(f"no instance of arity {ARITY} was found to meet the rule's conditions")
    for sample in samples:
        if not is_doubled:
            _compare_matrices(sample, summarised)
        elif sum(sample.sizes.values()) <= ARITY:
            _compare_maps(sample, summarised)
        compare_rewrites(sample)
    return len(samples) + compare_with_joined_legs(rule)


def _samples(rule: Rule) -> Iterator[Sample]:
    for turn, sizes in enumerate(all_sizes(rule, ARITY)):
        if len(sizes) > 2 and sum(sizes.values()) > ARITY and sorted(sizes.values()) not in _WITH_THREE_INDICES:
            continue
        shifted = [_FURTHER_LEGS[(turn + k) % len(_FURTHER_LEGS)] for k in range(len(_FURTHER_LEGS))]
        # With no index to vary, the arity is that of the open spiders.
        patterns = [shifted] if indices(rule) or not open_nodes(rule) else [[k] for k in range(ARITY + 1)]
        for rows, legs in product(matrices(rule, sizes), patterns):
            yield from symbolic_samples(rule, sizes, rows, legs)


def _doubled_samples(rule: Rule) -> Iterator[Sample]:
    """The values of the bits take turns. With all sizes at `ARITY` at once, the graphs are too large to evaluate."""
    chosen = all_sizes(rule, ARITY) + ([dict.fromkeys(indices(rule), ARITY)] if len(indices(rule)) > 1 else [])
    for turn, sizes in enumerate(chosen):
        cases = list(symbolic_samples(rule, sizes, (), legs=(1,)))
        yield from [cases[turn % len(cases)]] if sizes and cases else cases
    if open_nodes(rule):
        for legs in (0, ARITY):
            yield from list(symbolic_samples(rule, dict.fromkeys(indices(rule), 1), (), legs=(legs, 1, 1, 1)))[-1:]


def _compare_maps(sample: Sample, summarised: Summarised) -> None:
    """The sides are compared with their angles as symbols. The summaries are compared at a point, at seeded entries."""
    if not mean_the_same(sample.graphs.left, sample.graphs.right):
        raise Mismatch(f"the two graphs have different maps at {sample}")
    bare, point, random = sample.without_context(), CirclePoint(), Random(0)
    run = _Run(bare, summarised, _cosines_and_sines(bare, point))
    for side, entries in enumerate(map(Entries, tensors(bare.scaled_graphs))):
        for word in {entries.draw(random, non_zero=k > 0) for k in range(_ENTRIES)}:
            if point.value(entries[word]) != run.doubled_entry(side, word):
                raise Mismatch(f"the summary of the {_SIDES[side]} side is not the map of its graph at {sample}")


def _cosines_and_sines(sample: Sample, point: CirclePoint) -> dict[str, Any]:
    found = {}
    for parameter in (p for p in sample.rule.parameters if p.range == ANGLE):
        pairs = [point.phase(sample.numbers[n]) for n in member_names(parameter.name, parameter.over, sample.sizes)]
        for k, variable in enumerate(on_circle(parameter.name)):
            found[variable.name] = [pair[k] for pair in pairs] if parameter.over else pairs[0][k]
    return found


def _compare_matrices(sample: Sample, summarised: Summarised) -> None:
    left, right = vector(sample.graphs.left), vector(sample.graphs.right)
    if left != right:
        raise Mismatch(f"the two graphs have different matrices at {sample}")
    # Beside the scalar 0 every entry is 0, which would show nothing about the summaries.
    concrete = map(vector, sample.scaled_graphs) if sample.rule.needs_zero_scalar else (left, right)
    for side, found, predicted in zip(_SIDES, concrete, _Run(sample, summarised, {}).vectors(), strict=True):
        if found != predicted:
            raise Mismatch(f"the summary of the {side} side is not the matrix of its graph at {sample}")


class _Run:
    """Evaluates the summaries on one sample."""

    def __init__(self, sample: Sample, summarised: Summarised, circle: Mapping[str, Any]) -> None:
        self._sample, self._rule, self._summarised = sample, sample.rule, summarised
        self._sizes, variables, self._masks = sample.derived
        self._variables = {**variables, **circle}
        self._steps = {
            index: [{name: formula(expr) for name, expr in step.items()} for step in summary.steps]
            for index, summary in summarised.summaries.items()
        }
        self._numbers: dict[tuple[str, Word], dict[str, Number]] = {}

    def vectors(self) -> list[Vector]:
        found: list[Vector] = [defaultdict(lambda: ZERO) for _ in _SIDES]
        for bits in self._assignments():
            variables, values = self._at(bits)
            # Only the left side is a sum over the hidden bits.
            sides = 1 if any(any(bits[z.name]) for z in hidden_bits(self._rule)) else 2
            for entries, value in zip(found[:sides], values, strict=False):
                if not (number := formula(value.real)(variables)).is_zero:
                    for outputs, weight in self._contexts(bits):
                        entries[outputs] += number * weight
        return [{outputs: value for outputs, value in entries.items() if not value.is_zero} for entries in found]

    def doubled_entry(self, side: int, word: Word) -> Pair:
        """The other half of each open spider must be a wire, so that the given bits are those of the outputs."""
        opened, bits, first = open_nodes(self._rule), {}, 0
        for bit in (*map(leg_bit, self._rule.bundles), *map(open_bit, opened)):
            last = first + 2 * (self._sizes[bit.over] if bit.over else 1)
            bits[bit.in_layer(ROW).name], bits[bit.in_layer(COLUMN).name] = (
                word[first:last:2],
                word[first + 1 : last : 2],
            )
            first = last
        doublings = sum((PER_SPIDER[n.colour] + PER_LEG[n.colour]) * len(self._sample.kept[n.name]) for n in opened)
        variables, values = self._at(bits)
        real, imag = (formula(part)(variables) * TWO**doublings for part in values[side])
        return real, imag

    def _at(self, bits: Mapping[str, Word]) -> tuple[dict[str, Any], list[Weight]]:
        """The value of each side at these given bits, and those of the variables in it."""
        variables = dict(self._variables)
        for index, summary in self._summarised.summaries.items():
            members = range(self._sizes[index])
            variables |= self._after(index, tuple(_position(bits, summary.given, k) for k in members))
        case = _position(bits, self._summarised.given, 0)
        return variables, [self._summarised.values[side][case] for side in _SIDES]

    def _assignments(self) -> Iterator[dict[str, Word]]:
        """Every value of the given bits, with those that are read through masks worked out."""
        masked = mask_bits(self._rule)
        free = [bit for bit in given_bits(self._rule) if bit not in masked.values()]
        for words in product(*(product((0, 1), repeat=self._sizes[bit.over] if bit.over else 1) for bit in free)):
            bits = {bit.name: word for bit, word in zip(free, words, strict=True)}
            for kind, bit in masked.items():
                read = next(node for node in open_nodes(self._rule) if node.name == read_family(self._rule))
                source = hidden_bits(self._rule)[0] if kind == HIDDEN_ROWS else open_bit(read)
                y = sum(entry << k for k, entry in enumerate(bits[source.name]))
                bits[bit.name] = tuple(parity(mask & y) for mask in self._masks[kind])
            yield bits

    def _after(self, index: str, steps: Word) -> dict[str, Number]:
        """The numbers of an index once these members are added."""
        numbers = {name: rational(value) for name, value in self._summarised.summaries[index].start.items()}
        for k, step in enumerate(steps):
            if (key := (index, steps[: k + 1])) not in self._numbers:
                own = {name: x[k] for name, x in self._variables.items() if isinstance(x, list) and k < len(x)}
                variables = self._variables | own | numbers
                self._numbers[key] = {name: compute(variables) for name, compute in self._steps[index][step].items()}
            numbers = self._numbers[key]
        return numbers

    def _contexts(self, bits: Mapping[str, Word]) -> Iterator[tuple[Word, Number]]:
        """The outputs that these given bits lead to, with the weight that the open spiders' other halves add."""
        bundled = tuple(chain.from_iterable(bits[leg_bit(bundle).name] for bundle in self._rule.bundles))
        halves = [
            _other_half(node.colour, *member)
            for node in open_nodes(self._rule)
            for member in zip(
                bits[open_bit(node).name],
                self._sample.kept[node.name],
                self._sample.further_legs[node.name],
                strict=True,
            )
        ]
        for choice in product(*halves):
            yield sum((legs for legs, _ in choice), bundled), prod((weight for _, weight in choice), start=ONE)


def _position(bits: Mapping[str, Word], names: Sequence[str], member: int) -> int:
    """Where one member's bits come in `assignments(names)`."""
    return sum(bits[name][member] << k for k, name in enumerate(reversed(names)))


def _other_half(colour: str, bit: int, parameter: Number, legs: int) -> list[tuple[Word, Number]]:
    constant = TWO ** (PER_SPIDER[colour] + legs * PER_LEG[colour])
    if colour == GREEN:
        return [((bit,) * legs, constant * parameter if bit else constant)]
    weights = constant * parameter.complement(), constant * parameter
    return [(word, weights[(sum(word) + bit) % 2]) for word in product((0, 1), repeat=legs)]

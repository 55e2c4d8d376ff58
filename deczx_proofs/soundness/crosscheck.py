"""Ties the summaries to the concrete graphs, at small sizes, with symbolic parameters.

The very expressions that z3 was given are run on each assignment of bits, and must give the matrix of the graph that
`kernel.instance` builds. `rewrites` then ties those graphs to what the kernel does.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, product
from math import prod

from ..diagram.table import GREEN
from ..exact.errors import Undecided
from ..exact.field import formula
from ..exact.number import ONE, TWO, ZERO, Number, rational
from ..kernel.forms import Rule
from .algebra import parity
from .network import given_bits, leg_bit, mask_bits, open_bit
from .rewrites import compare_rewrites, compare_with_joined_legs
from .samples import Sample, all_sizes, matrices, symbolic_samples
from .semantics import PER_LEG, PER_SPIDER
from .shapes import indices, open_nodes, read_family
from .states import Mismatch, Vector, Word, vector
from .summary import Summarised

ARITY = 4
_FURTHER_LEGS = (1, 0, 1, 2)


def cross_check(rule: Rule, summarised: Summarised) -> int:
    """Returns the number of instances compared. Raises Mismatch."""
    samples = list(_samples(rule))
    if not any(set(sample.sizes.values()) <= {ARITY} for sample in samples):
        raise Undecided(f"no instance of arity {ARITY} was found to meet the rule's conditions")
    for sample in samples:
        _compare_matrices(sample, summarised)
        compare_rewrites(sample)
    return len(samples) + compare_with_joined_legs(rule)


def _samples(rule: Rule) -> Iterator[Sample]:
    for turn, sizes in enumerate(all_sizes(rule, ARITY)):
        shifted = [_FURTHER_LEGS[(turn + k) % len(_FURTHER_LEGS)] for k in range(len(_FURTHER_LEGS))]
        # With no index to vary, the arity is that of the open spiders.
        patterns = [shifted] if indices(rule) or not open_nodes(rule) else [[k] for k in range(ARITY + 1)]
        for rows, legs in product(matrices(rule, sizes), patterns):
            yield from symbolic_samples(rule, sizes, rows, legs)


def _compare_matrices(sample: Sample, summarised: Summarised) -> None:
    left, right = vector(sample.graphs.left), vector(sample.graphs.right)
    if left != right:
        raise Mismatch(f"the two graphs have different matrices at {sample}")
    # Beside the scalar 0 every entry is 0, which would show nothing about the summaries.
    concrete = map(vector, sample.scaled_graphs) if sample.rule.needs_zero_scalar else (left, right)
    for side, found, predicted in zip(("left", "right"), concrete, _Run(sample, summarised).vectors(), strict=True):
        if found != predicted:
            raise Mismatch(f"the summary of the {side} side is not the matrix of its graph at {sample}")


class _Run:
    """Evaluates the summaries on one sample."""

    def __init__(self, sample: Sample, summarised: Summarised) -> None:
        self._sample, self._rule, self._summarised = sample, sample.rule, summarised
        self._sizes, self._variables, self._masks = sample.derived
        self._steps = {
            index: [{name: formula(expr) for name, expr in step.items()} for step in summary.steps]
            for index, summary in summarised.summaries.items()
        }
        self._values = [list(map(formula, summarised.values[side])) for side in ("left", "right")]
        self._numbers: dict[tuple[str, Word], dict[str, Number]] = {}

    def vectors(self) -> list[Vector]:
        found: list[Vector] = [defaultdict(lambda: ZERO) for _ in self._values]
        for bits in self._assignments():
            variables = dict(self._variables)
            for index, summary in self._summarised.summaries.items():
                members = range(self._sizes[index])
                variables |= self._after(index, tuple(_position(bits, summary.given, k) for k in members))
            case = _position(bits, self._summarised.given, 0)
            for entries, values in zip(found, self._values, strict=True):
                if not (value := values[case](variables)).is_zero:
                    for outputs, weight in self._contexts(bits):
                        entries[outputs] += value * weight
        return [{outputs: value for outputs, value in entries.items() if not value.is_zero} for entries in found]

    def _assignments(self) -> Iterator[dict[str, Word]]:
        """Every value of the given bits, with those that are read through masks worked out."""
        masked = mask_bits(self._rule)
        free = [bit for bit in given_bits(self._rule) if bit not in masked.values()]
        for words in product(*(product((0, 1), repeat=self._sizes[bit.over] if bit.over else 1) for bit in free)):
            bits = {bit.name: word for bit, word in zip(free, words, strict=True)}
            for kind, bit in masked.items():
                read = next(node for node in open_nodes(self._rule) if node.name == read_family(self._rule))
                y = sum(entry << k for k, entry in enumerate(bits[open_bit(read).name]))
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

"""Rules L and LA at each small number of wires, with f and the exponents as the kernel's own code computes them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count, islice
from math import prod
from random import Random
from typing import Any

from flint import fmpz

from ..exact.expr import Expr, var
from ..exact.field import Field
from ..exact.number import ONE, rational
from ..kernel import spectrum
from ..kernel.forms import ROWS, Rule, Spectrum
from .algebra import equal, parity, times, total
from .obligation import Obligation
from .polynomials import RationalFunctions
from .samples import Sample, inner_value, matrices, member_names, symbolic_samples, unknowns
from .shapes import indices, need, open_nodes
from .states import Mismatch, vector

WIRES = 6


def check_small_spectra(rule: Rule, form: Spectrum) -> list[Obligation]:
    """Proves by sympy that the left side sums to f, or raises Mismatch. Returns what z3 must prove of the exponents."""
    if form.hidden:
        return [_exponent_obligation(sample, form) for sample in _compared_tables(rule, form)]
    samples = list(_spectrum_samples(rule, form))
    need({sample.sizes[form.wires] for sample in samples} == set(range(WIRES + 1)), "conditions exclude a small size")
    for sample in samples:
        _require_sum_is_f(sample, form)
    return [_exponent_obligation(sample, form) for sample in samples]


def _compared_tables(rule: Rule, form: Spectrum) -> Iterator[Sample]:
    """The kernel sums rational numbers in its own way, so at each rank the two graphs are compared at such a point."""
    for wires in range(WIRES + 1):
        random, sizes = Random(wires), dict.fromkeys(indices(rule), WIRES - wires // 2) | {form.wires: wires}
        sizes[form.gadgets] = WIRES
        hidden = [random.randrange(1 << sizes[form.hidden or ""]) << wires for _ in range(WIRES)]
        rows = [(1 << k | random.randrange(1 << k)) % (1 << wires) | high for k, high in enumerate(hidden)]
        point = {name: inner_value(bounds, random) for name, bounds in unknowns(rule, sizes).items()}
        sample = Sample(rule, sizes, Field.at(point).values, rows)
        if vector(sample.graphs.left) != vector(sample.graphs.right):
            raise Mismatch(f"the kernel's table is not f at {sample}")
        yield sample


def _spectrum_samples(rule: Rule, form: Spectrum) -> Iterator[Sample]:
    """Each number of wires. Where the rule takes a matrix, it has a row to spare, and every rank occurs."""
    need(not rule.bundles and len(open_nodes(rule)) == 1, "the wires of the spectrum are not the only free legs")
    for wires in range(WIRES + 1):
        sizes = dict.fromkeys(indices(rule), wires + 1) | {form.wires: wires}
        choices = matrices(rule, sizes)
        for rows in dict.fromkeys([max(choices, key=lambda rows: len(spectrum.row_space(rows)[0])), choices[-1]]):
            yield from symbolic_samples(rule, sizes, rows, legs=(1,))


def _classes(space: Sequence[int], wires: int) -> list[int]:
    """Where each y is in the kernel's table of f: its products with the basis of the row space."""
    basis = [space[1 << k] for k in range(len(space).bit_length() - 1)]
    return [sum(parity(x & y) << k for k, x in enumerate(basis)) for y in range(1 << wires)]


def _require_sum_is_f(sample: Sample, form: Spectrum) -> None:
    """By sympy: the left graph's entries are one multiple of f, and the kernel's table is f. Raises Mismatch."""
    rows, wires = sample.derived[2][ROWS], sample.sizes[form.wires]
    functions = RationalFunctions(sample.numbers)
    space, coordinates = spectrum.row_space(rows)
    table = spectrum.table(form, coordinates, len(space), sample.parameters)
    (weights,) = sample.kept.values()
    entries = vector(sample.graphs.left)
    terms = _Terms(sample, form, functions)
    for y, position in enumerate(_classes(space, wires)):
        f = terms.sum([parity(row & y) for row in rows])
        if functions.of_number(table[position]) != f:
            raise Mismatch(f"the kernel's table is not f at {sample}")
        bits = tuple(y >> k & 1 for k in range(wires))
        # The right side's entry is its scalar, times these, times the gadgets' weights; and f is s times those weights.
        context = prod((weight for weight, bit in zip(weights, bits, strict=True) if bit), start=ONE)
        factor = context * sample.graphs.right.scalar / table[0] / rational(1 << wires)
        if bits not in entries or functions.of_number(entries[bits] / factor) != f:
            raise Mismatch(f"the left side does not sum to f at {sample}")


class _Terms:
    """f, straight from its definition."""

    def __init__(self, sample: Sample, form: Spectrum, functions: RationalFunctions) -> None:
        numbers = {name: functions.of_number(value) for name, value in sample.numbers.items()}
        families = [p.name for p in sample.rule.parameters if p.over == form.gadgets]
        names = {name: member_names(name, form.gadgets, sample.sizes) for name in families}
        gadgets = [numbers | {n: numbers[names[n][k]] for n in families} for k in range(sample.sizes[form.gadgets])]
        self._coefficients = [functions.of(term.coefficient, numbers) for term in form.terms]
        self._factors = [
            [(functions.of(term.even, own), functions.of(term.odd, own)) for own in gadgets] for term in form.terms
        ]

    def sum(self, parities: Sequence[int]) -> Any:
        return sum(
            prod((pair[bit] for pair, bit in zip(factors, parities, strict=True)), start=coefficient)
            for coefficient, factors in zip(self._coefficients, self._factors, strict=True)
        )


def _exponent_obligation(sample: Sample, form: Spectrum) -> Obligation:
    """Linear arithmetic: whatever f is, log s and the log nu_x of the gadgets that y sets off add up to log f(y)."""
    space, _ = spectrum.row_space(sample.derived[2][ROWS])
    logs = [var(f"log f({k})") for k in range(len(space))]
    names = [var(f"log nu({x})") for x in space]
    definitions = [equal(*pair) for pair in zip(names, _weight_logs(form, logs), strict=True)][1:]
    goals = [
        equal(total([logs[0], *(name for x, name in zip(space, names, strict=True) if parity(x & y))]), logs[position])
        for y, position in enumerate(_classes(space, sample.sizes[form.wires]))
    ]
    return Obligation(f"the kernel's exponents reproduce f at {sample}", definitions, goals)


def _weight_logs(form: Spectrum, logs: Sequence[Expr]) -> list[Expr]:
    """Runs the kernel on a table of distinct primes, whose exponents in the result can then be read off."""
    primes = list(islice((k for k in count(2) if fmpz(k).is_prime()), len(logs)))
    log_of = dict(zip(primes, logs, strict=True))
    return [
        total(times([Fraction(e, weight.denominator), log_of[int(base.value)]]) for base, e in weight.powers.items())
        for weight in spectrum.weights(form, list(map(rational, primes)))
    ]

"""Sums a network exactly.

A tensor is one polynomial with a variable for each of its bits: the entry at 101 is the coefficient of x0 x2. An outer
product is then a product of polynomials, and all the work on entries is flint's.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..exact.budget import Budget
from ..exact.errors import TooLarge
from .limits import MAX_OPEN_BITS
from .network import Factor
from .number import Complex, as_complex
from .planning import Merge, Plan, plans
from .ring import Polynomial, Ring, index_base, joined, require_room, ring_of


def contract(factors: Sequence[Factor], legs: Sequence[int], sides: Mapping[int, int], budget: Budget) -> Complex:
    """The product of the factors, summed over all bits but the legs. Index k of the result is `legs[k]`."""
    failure = TooLarge(f"a tensor would have more than {MAX_OPEN_BITS} indices")
    for plan in plans([frozenset(factor.bits) for factor in factors], legs, sides, budget):
        try:
            return _carry_out(plan, factors, legs, budget)
        except TooLarge as error:
            # Plans are costed as if every tensor were dense, so a dearer one may still fit.
            failure = error
    raise failure


def _carry_out(plan: Plan, factors: Sequence[Factor], legs: Sequence[int], budget: Budget) -> Complex:
    position = plan.positions(legs)
    indices = ring_of((index_base(k), 1) for k in set(position.values()))
    ring = joined(indices, *dict.fromkeys(factor.table.ring for factor in factors))
    tensors: dict[int, Polynomial] = {}
    known: dict[Factor, Polynomial] = {}

    def take(number: int | None) -> Polynomial:
        if number is None or number >= len(factors):
            return ring.one if number is None else tensors.pop(number)
        placed = Factor(factors[number].table, tuple(position[bit] for bit in factors[number].bits))
        if placed not in known:
            known[placed] = _as_polynomial(placed, ring)
        return known[placed]

    content = 1
    for number, merge in enumerate(plan.merges, len(factors)):
        common, tensor = _merged(take(merge.first), take(merge.second), merge, position, ring, budget).primitive()
        if tensor.is_zero():
            return as_complex(0)
        content *= common
        budget.spend(content.bit_length() // 64)
        tensors[number] = tensor
    (result,) = tensors.values()
    return Complex(ring, ring.times(result, ring.one * content))


def _as_polynomial(factor: Factor, ring: Ring) -> Polynomial:
    total = ring.context.constant(0)
    for values, numerator in factor.table.numerators.items():
        assigned = set(zip(factor.bits, values, strict=True))
        if len(assigned) == len(set(factor.bits)):
            term = ring.lift(numerator, factor.table.ring)
            for index, value in assigned:
                term = term * ring.context.gen(index) if value else term
            total += term
    return total


def halves(tensor: Polynomial, index: int) -> tuple[Polynomial, Polynomial]:
    """The entries with 0 at this index, and those with 1."""
    return tensor.subs({index: 0}), tensor.derivative(index)


def _merged(
    first: Polynomial, second: Polynomial, merge: Merge, position: Mapping[int, int], ring: Ring, budget: Budget
) -> Polynomial:
    shared = sorted((bit not in merge.summed, position[bit]) for bit in merge.shared)
    words = max(ring.words(first), ring.words(second))
    for bit in merge.summed - merge.shared:
        budget.spend((len(first) + len(second)) * words)
        first, second = first.subs({position[bit]: 1}), second.subs({position[bit]: 1})

    def product(a: Polynomial, b: Polynomial, depth: int) -> Polynomial:
        """Recurses once for each shared bit, so at most MAX_OPEN_BITS deep."""
        if a.is_zero() or b.is_zero():
            return a if a.is_zero() else b
        if depth == len(shared):
            budget.spend(len(a) * len(b) * words)
            return ring.reduced(ring.times(a, b))
        is_kept, index = shared[depth]
        (a0, a1), (b0, b1) = halves(a, index), halves(b, index)
        zero, one = product(a0, b0, depth + 1), product(a1, b1, depth + 1)
        require_room(len(zero) + len(one), words)
        budget.spend((len(a) + len(b) + len(zero) + len(one)) * words)
        return zero + (one * ring.context.gen(index) if is_kept else one)

    return product(first, second, 0)

"""What evaluation shows about the two sides of a claim. The decision and the checker both rest on this."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ..exact.budget import Budget
from ..exact.domain import Point
from ..exact.expr import Expr
from ..kernel.claim import Claim
from .number import ONE, Complex
from .ring import Kind
from .solving import possible
from .tensor import Block, are_equal, entry, evaluate, ratio, total_weight
from .values import Values

AnglePoint = Mapping[str, Expr]  # a value for each parameter and each angle


class Entry(NamedTuple):
    states: str  # one for each input, then one for each output
    left: Complex
    right: Complex


def entry_at(claim: Claim, point: AnglePoint, states: str, budget: Budget) -> Entry:
    values = Values.at(point)
    return Entry(states, entry(claim.lhs, values, states, budget), entry(claim.rhs, values, states, budget))


def show_a_difference(entries: Sequence[Entry], relation: str) -> bool:
    """Whether these entries, at one point, rule out equality; or, for `~`, any positive factor."""
    (_, a, b), (_, c, d) = entries[0], entries[-1]
    if relation == "~":
        return a.sign() != b.sign() or (a * d - b * c).sign() != 0
    return (a - b).sign() != 0


class Sides:
    """Both sides as functions of the parameters and angles. A yes is a proof; a no may only be the lack of one."""

    def __init__(self, claim: Claim, budget: Budget) -> None:
        self.claim, self.budget = claim, budget
        self.values = Values.symbolic([*claim.domain.kinds, *claim.angles])
        self.suspects: list[Point] = []  # values of the parameters at which the solver saw something go wrong
        magnitudes = map(self.values.evaluate, claim.lhs.magnitudes() + claim.rhs.magnitudes())
        # With sqrt(p^2) a product can be zero though no factor is, so nothing may be compared block by block.
        self._has_roots = any(base.kind == Kind.SYMBOLIC_ROOT for value in magnitudes for base in value.bases())
        self._left, self._right = evaluate((claim.lhs, claim.rhs), self.values, budget, whole=self._has_roots)

    @cached_property
    def weights(self) -> tuple[Complex, Complex]:
        left, right = (total_weight(side, self.values, self.budget) for side in (self.claim.lhs, self.claim.rhs))
        return left, right

    @cached_property
    def are_equal(self) -> bool:
        return self._agree_when_scaled(ONE, ONE) if self._has_roots else are_equal(self._left, self._right)

    @cached_property
    def factor(self) -> Complex | None:
        """An f with left = f * right wherever f is defined."""
        if self.are_equal:
            return ONE
        if not self._has_roots:
            return ratio(self._left, self._right)
        left, right = self.weights
        return None if right.is_zero() or not self._agree_when_scaled(right, left) else (left / right).simplified()

    def are_positive_multiples(self) -> bool:
        """Completely positive maps that are in proportion, and not zero, are so by a positive factor."""
        if self.factor is None:
            return False
        if all(map(self._is_never_zero, self.factor.fraction())):
            return True
        left, right = self.weights
        return self._never((left, "="), (right, "!=")) and self._never((right, "="), (left, "!="))

    def _is_never_zero(self, value: Complex) -> bool:
        return self._never((value, "=")) if value.symbols() else value.sign() != 0

    def _never(self, *conditions: tuple[Complex, str]) -> bool:
        self.budget.spend()
        found = possible(conditions, self.claim.domain)
        self.suspects += [] if found is None else [found]
        return found is None

    def _agree_when_scaled(self, left_factor: Complex, right_factor: Complex) -> bool:
        left, right = (tensor.blocks[0] if tensor.blocks else Block((), ONE) for tensor in (self._left, self._right))
        a, b = self._left.scale * left_factor, self._right.scale * right_factor
        (a_top, a_bottom), (b_top, b_bottom) = ((Complex(x.ring, x.top), Complex(x.ring, x.bottom)) for x in (a, b))
        difference = Block(left.legs, left.value * (a_top * b_bottom) - right.value * (b_top * a_bottom))
        return all(
            part.is_zero() or self._never((part, "!="))
            for _, value in difference.entries()
            for part in (value.real, value.imag)
        )

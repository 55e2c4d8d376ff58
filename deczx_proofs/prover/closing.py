"""Proposes the values at which roots of parameters are taken as parameters of their own."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ..exact.domain import Point
from ..exact.field import Field
from ..exact.number import Number, rational
from ..exact.roots import symbolic_roots
from ..kernel.claim import Claim

_BINARY_PLACES = 24


def with_free_roots(claim: Claim, point: Point) -> Iterator[Point]:
    """The point with a coordinate for each root, if there are any. Near the true value, spiders stay in range."""
    if roots := symbolic_roots(claim.magnitudes()):
        numbers = Field.at(point)
        # Slightly and unevenly off, so that no relation between the roots holds by accident.
        offsets = (Fraction(1, k * k + 7 << _BINARY_PLACES) for k in range(len(roots)))
        yield {**point, **{str(root): _below(numbers.evaluate(root)) + next(offsets) for root in roots}}


def _below(value: Number) -> Fraction:
    low, step = Fraction(0), Fraction(1)
    while (value - rational(step)).sign > 0:
        step *= 2
    while step > Fraction(1, 1 << _BINARY_PLACES):
        step /= 2
        low += step * ((value - rational(low + step)).sign > 0)
    return low

"""The graph formula, as the proofs read it.

Put a bit on each edge. An entry of the matrix is the sum, over the bits that agree with the boundary, of the scalar,
times a weight for each spider, times 2 to the sum of the exponents below. `foundations` proves that this is what
composing the generators' matrices gives.
"""

from __future__ import annotations

from fractions import Fraction

from ..diagram.table import GREEN, RED
from ..exact.expr import Expr, num

PER_INPUT = 1
PER_SPIDER = {GREEN: -1, RED: 1}
PER_LEG = {GREEN: 0, RED: -1}
PER_EDGE = {0: -1, 1: 0, 2: 1}  # by the number of its ends that are on spiders


def two_to(exponent: int) -> Fraction:
    return Fraction(2) ** exponent


def weights(colour: str, parameter: Expr) -> tuple[Expr, Expr]:
    """A green's weights when its legs are all 0 and all 1; a red's when their parity is even and odd."""
    if colour == GREEN:
        return num(1), parameter
    is_literal = parameter.op == "num"
    return num(1 - parameter.value) if is_literal else 1 - parameter, parameter

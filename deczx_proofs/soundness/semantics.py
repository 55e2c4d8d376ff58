"""The graph formula, as the proofs read it.

Put a bit on each edge. An entry of the matrix is the sum, over the bits that agree with the boundary, of the scalar,
times a weight for each node, times 2 to the sum of the exponents below. `foundations` proves that this is what
composing the generators' matrices gives.

In discard ZX the formula is doubled. An edge has a bit in each of two *layers*, the row and the column of a density
matrix. A pure node has its weight in the first and the conjugate in the second. Any other makes the layers agree on
each of its legs, and has its weight once.
"""

from __future__ import annotations

from fractions import Fraction

from ..diagram.table import DECOHERENCE, GREEN, GROUND, HADAMARD_BOX, RED, X_SPIDER, Z_SPIDER, Calculus
from ..exact.angles import evaluate_angle
from ..exact.expr import Expr, Operand, num, var
from ..exact.names import PI
from ..kernel.forms import ANGLE, PROBABILITY, WEIGHT
from .algebra import Weight, as_weight, times, total, weight_product, weight_sum

ROW, COLUMN = "", "'"  # what a layer adds to the name of a bit
LAYERS = {Calculus.DECOHERED: (ROW,), Calculus.DISCARD: (ROW, COLUMN)}

COPIES = (GREEN, Z_SPIDER, GROUND, DECOHERENCE)  # all their legs carry one bit
PARITIES = (RED, X_SPIDER)  # they weigh the parity of their legs
PURE = (Z_SPIDER, X_SPIDER, HADAMARD_BOX)
RANGES = {GREEN: WEIGHT, RED: PROBABILITY, Z_SPIDER: ANGLE, X_SPIDER: ANGLE}  # of the spiders, which fuse

PER_INPUT = 1
PER_SPIDER = dict.fromkeys(COPIES, -1) | dict.fromkeys(PARITIES, 1) | {HADAMARD_BOX: -2}
PER_LEG = dict.fromkeys(COPIES, 0) | dict.fromkeys(PARITIES, -1) | {HADAMARD_BOX: 0}
PER_EDGE = {0: -1, 1: 0, 2: 1}  # by the number of its ends that are on spiders

_POWERS_OF_I = [Weight(num(real), num(imag)) for real, imag in ((1, 0), (0, 1), (-1, 0), (0, -1))]


def two_to(exponent: int) -> Fraction:
    return Fraction(2) ** exponent


def weights(colour: str, parameter: Expr) -> tuple[Weight, Weight]:
    """When the legs are all 0 and all 1; when their parity is even and odd; or, for a Hadamard gate, when their product
    is 0 and 1."""
    if colour == X_SPIDER:
        turn = phase(parameter)
        even, odd = (weight_product([two_to(-1), weight_sum([1, weight_product([sign, turn])])]) for sign in (1, -1))
        return even, odd
    if colour == RED:
        return Weight(total([1, times([-1, parameter])])), Weight(parameter)
    if colour == Z_SPIDER:
        return as_weight(1), phase(parameter)
    return as_weight(1), as_weight(parameter if colour == GREEN else -1 if colour == HADAMARD_BOX else 1)


def on_circle(angle: str) -> Weight:
    """e^(i angle), for an angle that is a parameter."""
    return Weight(var(f"cos({angle})"), var(f"sin({angle})"))


def phase(angle: Expr) -> Weight:
    """e^(i angle). `shapes` sees to it that each term is a whole multiple of an angle, or of pi/2, or of a bit times
    pi/2."""
    factors: list[Weight | Operand] = []
    for monomial, coefficient in evaluate_angle(angle, {}).terms.items():
        if PI not in monomial:
            turn = on_circle(*monomial)
            factors += [turn if coefficient > 0 else turn.conjugate()] * abs(int(coefficient))
            continue
        turn = _POWERS_OF_I[int(2 * coefficient) % 4]
        for bit in (var(name) for name in monomial if name != PI):
            turn = weight_sum([1, weight_product([bit, weight_sum([-1, turn])])])
        factors.append(turn)
    return weight_product(factors)

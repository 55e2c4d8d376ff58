"""The laws of scalable notation. Each function returns the two sides of one instance, for `prove(*law)`.

The paper gives these in figures. They are inferred from its text and from the semantics, with exact scalars.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import mul
from typing import NamedTuple

from ..diagram.diagram import Diagram
from ..diagram.generators import identity, scalar
from ..exact.errors import InputError
from ..exact.expr import Expr, as_expr, num, xor
from .binary import bit_matrix, image, multiply, rank, subset_matrix, transpose
from .registers import Rows, Vector, arrow, greens, reds, register_swap


class Equation(NamedTuple):
    lhs: Diagram
    rhs: Diagram


def product_of(factors: Sequence[Expr]) -> Expr:
    return reduce(mul, factors) if factors else num(1)


def require_length(vector: Sequence[object], length: int, what: str) -> None:
    if len(vector) != length:
        raise InputError(f"{what} must have length {length}, and has length {len(vector)}.")


def _pairs(first: Vector, second: Vector) -> list[tuple[Expr, Expr]]:
    require_length(second, len(first), "the second vector")
    return list(zip(map(as_expr, first), map(as_expr, second), strict=True))


def sF1(mu: Vector, nu: Vector, inputs: int = 1, outputs: int = 1) -> Equation:
    """Green registers fuse, and their weights multiply wire by wire."""
    fused = greens(inputs, outputs, [a * b for a, b in _pairs(mu, nu)])
    return Equation(greens(inputs, 1, mu) >> greens(1, outputs, nu), fused)


def sF2(p: Vector, q: Vector, inputs: int = 1, outputs: int = 1) -> Equation:
    """Red registers fuse, and their flips combine as XOR wire by wire."""
    fused = reds(inputs, outputs, [xor(a, b) for a, b in _pairs(p, q)])
    return Equation(reds(inputs, 1, p) >> reds(1, outputs, q), fused)


def sM(mu: Vector) -> Equation:
    """Rule M on each wire."""
    weights = list(map(as_expr, mu))
    coins = reds(0, 1, [weight / (1 + weight) for weight in weights])
    return Equation(greens(0, 1, weights), scalar(product_of([(1 + weight) / 2 for weight in weights])) @ coins)


def arrow_of_rows(upper: Rows, lower: Rows) -> Equation:
    """The inductive definition: for one matrix above another, copy the input to both."""
    a, b = arrow(upper), arrow(lower)
    require_length(range(b.inputs), a.inputs, "a row of the second matrix")
    return Equation(arrow([*upper, *lower]), greens(1, 2, a.inputs) >> a @ b)


def arrow_of_columns(left: Rows, right: Rows) -> Equation:
    """The inductive definition: for one matrix beside another, add their outputs."""
    a, b = arrow(left), arrow(right)
    require_length(right, len(left), "a column of the second matrix")
    return Equation(arrow([[*x, *y] for x, y in zip(left, right, strict=True)]), a @ b >> reds(2, 1, a.outputs))


def arrow_copy(matrix: Rows) -> Equation:
    a = arrow(matrix)
    return Equation(a >> greens(1, 2, a.outputs), greens(1, 2, a.inputs) >> a @ a)


def arrow_discard(matrix: Rows) -> Equation:
    a = arrow(matrix)
    return Equation(a >> greens(1, 0, a.outputs), greens(1, 0, a.inputs))


def arrow_xor(matrix: Rows) -> Equation:
    a = arrow(matrix)
    return Equation(reds(2, 1, a.inputs) >> a, a @ a >> reds(2, 1, a.outputs))


def arrow_word(matrix: Rows, word: Sequence[int]) -> Equation:
    """An arrow takes the word x to Ax, and so the zero word to the zero word."""
    a, (x,) = arrow(matrix), bit_matrix([word])
    require_length(x, a.inputs, "the word")
    return Equation(reds(0, 1, x) >> a, reds(0, 1, image(bit_matrix(matrix), x)))


def arrow_product(first: Rows, second: Rows) -> Equation:
    """A then B is BA."""
    a, b = arrow(first), arrow(second)
    require_length(range(b.inputs), a.outputs, "a row of the second matrix")
    both = a >> b
    return Equation(both, arrow(multiply(bit_matrix(second), bit_matrix(first)), both.inputs))


def arrow_sum(first: Rows, second: Rows) -> Equation:
    a, b = arrow(first), arrow(second)
    if (a.inputs, a.outputs) != (b.inputs, b.outputs):
        raise InputError("only matrices of one shape can be added.")
    total = [[x ^ y for x, y in zip(*rows, strict=True)] for rows in zip(first, second, strict=True)]
    return Equation(greens(1, 2, a.inputs) >> a @ b >> reds(2, 1, a.outputs), arrow(total))


def arrow_injective(matrix: Rows) -> Equation:
    """An injective arrow is undone by its mirror image, up to a power of two."""
    a = arrow(matrix)
    if rank(bit_matrix(matrix)) != a.inputs:
        raise InputError("this matrix is not injective over F2.")
    return Equation(a >> arrow(matrix, mirrored=True), scalar(2 ** (a.outputs - a.inputs)) @ identity(a.inputs))


def arrow_surjective(matrix: Rows) -> Equation:
    """A surjective arrow undoes its mirror image."""
    a = arrow(matrix)
    if rank(bit_matrix(matrix)) != a.outputs:
        raise InputError("this matrix is not surjective over F2.")
    return Equation(arrow(matrix, mirrored=True) >> a, identity(a.outputs))


def parities(wires: int) -> Diagram:
    """The arrow of the transposed subset matrix: the parity of each non-empty set of wires."""
    return arrow(transpose(subset_matrix(wires)), wires, rf"\mathfrak{{s}}_{{{wires}}}^{{\top}}")


def subset_induction(wires: int) -> Equation:
    """The subset matrix of one more wire: the old subsets, the new wire alone, and the old subsets with it."""
    count = parities(wires).outputs
    new, old = identity(1), identity(count)
    copies = greens(1, 2, 1) @ (parities(wires) >> greens(1, 2, count)) >> new @ register_swap(1, count) @ old
    spread = register_swap(1, count) @ arrow([[1]] * count, 1, r"\mathbf{1}") @ old
    return Equation(parities(wires + 1), copies >> spread >> old @ new @ reds(2, 1, count))

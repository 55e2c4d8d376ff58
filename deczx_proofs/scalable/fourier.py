"""Diagrams in Fourier normal form, and the reductions that keep them there.

`weights` is the paper's vector lambda: 2^n - 1 positive numbers, one for each non-empty set of wires, in the order of
the subset matrix's columns. The paper draws the reductions in figures; their statements are inferred from its proofs.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ..diagram.diagram import Diagram
from ..diagram.generators import identity, scalar
from ..exact.errors import InputError
from ..exact.expr import Expr, Operand, as_expr, num
from .binary import bit_matrix, bits, image, number_of, require_invertible, subset_permutation, transpose
from .laws import Equation, parities, product_of, require_length
from .registers import Rows, Vector, arrow, greens, reds


def is_odd(subset: int, word: int) -> bool:
    """The scalar product of two vectors over F2."""
    return (subset & word).bit_count() % 2 == 1


def _indexed(weights: Vector) -> tuple[int, list[Expr]]:
    """The number of wires, and the weights by subset, with 1 for the empty one."""
    if (len(weights) + 1).bit_count() != 1:
        raise InputError(f"a Fourier form on n wires has 2^n - 1 weights, and this has {len(weights)}.")
    return len(weights).bit_length(), [num(1), *map(as_expr, weights)]


def _with_first_wire(weights: Vector) -> tuple[list[Expr], list[Expr]]:
    """The weights of the sets without the first wire, and of the same sets with it."""
    wires, by_subset = _indexed(weights)
    if wires == 0:
        raise InputError("this Fourier form has no wire. Give it at least one weight.")
    return by_subset[: 1 << (wires - 1)], by_subset[1 << (wires - 1) :]


def fourier_state(weights: Vector, entry: Operand = 1, name: str = r"\lambda") -> Diagram:
    """The state whose entry at x is `entry` times the weights of the sets on which x has odd parity."""
    wires, _ = _indexed(weights)
    gadgets = parities(wires) >> greens(1, 0, weights, name)
    return scalar(_times(2**wires, as_expr(entry))) @ (greens(0, 2, wires) >> gadgets @ identity(wires))


def _times(count: int, value: Expr) -> Expr:
    """The product, with one number in front and not two."""
    if value.op == "*" and value.args[0].op == "num":
        return num(count * value.args[0].value) * value.args[1]
    return num(count * value.value) if value.op == "num" else count * value


def fourier_weights(entries: Vector) -> list[Expr]:
    """The formula of the paper for the weights of a vector of 2^n positive entries, as it is written."""
    values = list(map(as_expr, entries))
    size = len(values)
    if size.bit_count() != 1:
        raise InputError(f"a state on n wires has 2^n entries, and this has {size}.")
    if size == 2:
        return [values[1] / values[0]]
    ratios = list(enumerate((value / values[0] for value in values[1:]), 1))
    return [product_of([r ** Fraction(2 if is_odd(y, x) else -2, size) for x, r in ratios]) for y in range(1, size)]


def _reduces(lhs: Diagram, weights: Vector, entry: Operand) -> Equation:
    return Equation(lhs, fourier_state(weights, entry, r"\lambda'"))


def L(hidden: Operand, mu: Vector) -> Equation:
    """Rule L with the paper's s and nu: a hidden bit of weight `hidden`, added to each wire under the weight mu_i."""
    weights, wires = list(map(as_expr, mu)), len(mu)
    subsets = parities(wires)
    inside = [[w for w, bit in zip(weights, bits(y, wires), strict=True) if bit] for y in range(2**wires)]
    f = [product_of(inside[y]) + product_of([as_expr(hidden), *inside[~y]]) for y in range(2**wires)]
    spread = greens(0, 1, [hidden]) >> arrow([[1]] * wires, 1, r"\mathbf{1}")
    lhs = spread @ identity(wires) >> reds(2, 1, wires) >> greens(1, 0, weights)
    return Equation(lhs, scalar(f[0] / 2) @ (subsets >> greens(1, 0, fourier_weights(f), r"\nu")))


def fourier_of_bits(weights: Vector, flips: Vector) -> Equation:
    """The first reduction: independent bits, each with a weight and then flipped with some probability."""
    require_length(flips, len(weights), "the vector of flips")
    pairs = list(zip(map(as_expr, weights), map(as_expr, flips), strict=True))
    zeros, ones = [1 - p + w * p for w, p in pairs], [p + w * (1 - p) for w, p in pairs]
    lhs = greens(0, 1, weights) >> reds(1, 1, flips)
    singletons = [num(1)] * parities(len(pairs)).outputs
    for place, (zero, one) in enumerate(zip(reversed(zeros), reversed(ones), strict=True)):
        singletons[(1 << place) - 1] = one / zero
    return _reduces(lhs, singletons, product_of([zero / 2 for zero in zeros]))


def fourier_translated(weights: Vector, word: Sequence[int]) -> Equation:
    """The second: adding a word inverts the weight of each set on which it is odd."""
    (wires, by_subset), (shift,) = _indexed(weights), bit_matrix([word])
    require_length(shift, wires, "the word")
    odd = {y for y in range(len(by_subset)) if is_odd(y, number_of(shift))}
    moved = [1 / weight if y in odd else weight for y, weight in enumerate(by_subset)]
    lhs = fourier_state(weights) >> reds(1, 1, shift)
    return _reduces(lhs, moved[1:], product_of([by_subset[y] for y in sorted(odd)]))


def fourier_conditioned(weights: Vector, bit: int) -> Equation:
    """The third: the first wire is tested to be `bit`, so each set merges with the one that also holds that wire."""
    without, within = _with_first_wire(weights)
    if bit not in (0, 1):
        raise InputError(f"a wire is tested to be 0 or 1, not {bit}.")
    merged = [a / b if bit else a * b for a, b in zip(without, within, strict=True)]
    lhs = fourier_state(weights) >> reds(1, 0, [bit]) @ identity(len(without).bit_length() - 1)
    return _reduces(lhs, merged[1:], 2 * product_of(within) if bit else 2)


def fourier_marginal(weights: Vector) -> Equation:
    """The fourth: the first wire is discarded. This is rule L, on the parities that the gadgets read."""
    without, within = _with_first_wire(weights)
    sums = [
        product_of([w for y, w in enumerate(within) if is_odd(y, x)])
        + product_of([w for y, w in enumerate(within) if not is_odd(y, x)])
        for x in range(len(within))
    ]
    merged = [old * new for old, new in zip(without[1:], fourier_weights(sums), strict=True)]
    lhs = fourier_state(weights) >> greens(1, 0, 1) @ identity(len(without).bit_length() - 1)
    return _reduces(lhs, merged, sums[0])


def fourier_permuted(weights: Vector, matrix: Rows) -> Equation:
    """An invertible arrow A only permutes the weights: the new one at y is the old one at A^T y."""
    (wires, by_subset), change = _indexed(weights), bit_matrix(matrix)
    require_invertible(change)
    require_length(change, wires, "a column of the matrix")
    moved = [by_subset[number_of(image(transpose(change), bits(y, wires)))] for y in range(1, len(by_subset))]
    return _reduces(fourier_state(weights) >> arrow(change), moved, 1)


def subsets_permuted(matrix: Rows) -> Equation:
    """The same for the arrows alone: the parities of Ax are a permutation of the parities of x."""
    change = bit_matrix(matrix)
    sigma = transpose(subset_permutation(transpose(change)))
    name = r"\sigma_{A^{\top}}^{\top}"
    return Equation(arrow(change) >> parities(len(change)), parities(len(change)) >> arrow(sigma, name=name))

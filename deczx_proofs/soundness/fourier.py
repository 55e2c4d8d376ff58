"""Proves, for every rank, that the weights of a `Spectrum` reproduce f:  s * prod_x nu_x^(x.z) = f(z).

Write g = log(f/s), e for the exponent and C(w) = sum_x (-1)^(x.w). Since log nu_x = e * sum_y (-1)^(x.y) g(y),

    sum_x (x.z) log nu_x  =  sum_y g(y) * e * sum_x (x.z) (-1)^(x.y)  =  sum_y g(y) * e * (C(y) - C(y + z)) / 2.

g(0) is 0, so this is g(z) if every other g(y) has the coefficient [y = z]. Vectors are taken by their coordinates in a
basis of the row space of A, which the linearity of x.y allows.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..exact.domain import Comparison
from ..exact.expr import Expr, Operand, num, var, xor
from ..kernel.forms import BIT, POSITIVE, WEIGHT, Rule, Spectrum
from .algebra import compare, defined, equal, in_range, total
from .induction import parameter_ranges
from .obligation import Obligation
from .shapes import N

_SIZE = var(N)


def fourier_obligations(rule: Rule, form: Spectrum) -> Iterator[Obligation]:
    yield _positivity(rule, form)
    yield from _linearity()
    yield from character_sum_obligations()
    yield from _inversion(form.exponent)


def _bits(*values: Expr) -> list[Comparison]:
    return [bound for value in values for bound in in_range(value, BIT)]


def _sign(bit: Operand) -> Operand:
    return 1 - 2 * bit


def _positivity(rule: Rule, form: Spectrum) -> Obligation:
    """f has logarithms, so s and every nu_x are defined and positive."""
    coefficients = [term.coefficient for term in form.terms]
    least = num(1) if form.hidden else total(coefficients)  # no coefficient counts at z = 0
    positive = [least, *(factor for term in form.terms for factor in (term.even, term.odd))]
    goals = [bound for value in positive for bound in defined(value) + in_range(value, POSITIVE)]
    goals += [bound for value in coefficients for bound in in_range(value, WEIGHT)]
    return Obligation("f is a sum of products of positive numbers", parameter_ranges(rule), goals)


def _linearity() -> Iterator[Obligation]:
    """x.(y + z) = x.y + x.z over F2, by induction on the length."""
    dots = [var("x.y"), var("x.z"), var("x.(y + z)")]
    x, y, z = var("x[k]"), var("y[k]"), var("z[k]")

    def linear(with_y: Expr, with_z: Expr, with_sum: Expr) -> list[Comparison]:
        return [*_bits(with_y, with_z), equal(with_sum, xor(with_y, with_z))]

    longer = [xor(dot, x * entry) for dot, entry in zip(dots, (y, z, xor(y, z)), strict=True)]
    yield Obligation("x.y is linear: base", [equal(dot, 0) for dot in dots], linear(*dots))
    yield Obligation("x.y is linear: step", linear(*dots) + _bits(x, y, z), linear(*longer))


def character_sum_obligations() -> Iterator[Obligation]:
    """C(w) = N * [w = 0], by induction on the length. The x of even and of odd x.w are counted apart."""
    even, odd, is_zero, entry = var("x with x.w = 0"), var("x with x.w = 1"), var("[w = 0]"), var("w[k]")

    def identity(even: Expr, odd: Expr, size: Expr, is_zero: Expr) -> list[Comparison]:
        return [*_bits(is_zero), equal(even + odd, size), equal(even - odd, size * is_zero)]

    before = identity(even, odd, _SIZE, is_zero)
    empty = [equal(even, 1), equal(odd, 0), equal(_SIZE, 1), equal(is_zero, 1)]
    yield Obligation("the character sum: base", empty, before)
    # Each x is extended by 0, which keeps x.w, and by 1, which adds the new entry of w to it.
    longer = even + (1 - entry) * even + entry * odd, odd + (1 - entry) * odd + entry * even
    after = identity(*longer, 2 * _SIZE, is_zero * (1 - entry))
    yield Obligation("the character sum: step", before + _bits(entry), after)


def _inversion(exponent: Expr) -> Iterator[Obligation]:
    with_y, with_z = var("x.y"), var("x.z")
    halved = equal(2 * with_z * _sign(with_y), _sign(with_y) - _sign(xor(with_y, with_z)))
    yield Obligation("a gadget's term is half the difference of two characters", _bits(with_y, with_z), [halved])
    usable = [*defined(exponent), compare(exponent, "!=", 0)]
    yield Obligation("the exponent is defined and is not 0", [compare(_SIZE, ">=", 1)], usable)
    at_y, at_sum, same = var("C(y)"), var("C(y + z)"), var("[y = z]")
    sums = [compare(_SIZE, ">=", 2), *_bits(same), equal(at_y, 0), equal(at_sum, _SIZE * same)]
    yield Obligation("the exponent inverts the transform", sums, [equal(exponent * (at_y - at_sum) / 2, same)])

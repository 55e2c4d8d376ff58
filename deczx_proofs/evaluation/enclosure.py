"""Proves that a sum is not zero, or that an algebraic one is, from enclosures that are guaranteed to hold it.

The enclosures are Arb's balls. One that does not settle the question is never taken for an answer.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import lcm, prod

from flint import acb, arb, ctx, fmpq

from ..exact.errors import TooLarge
from .limits import MAX_PRECISION, MODEST_PRECISION
from .ring import Base, Kind, Term

PI_SYMBOL = "<pi>"  # no parameter can have this name


def enclosures(
    terms: Sequence[Term], point: Mapping[str, Fraction] | None = None, most: int = MAX_PRECISION
) -> Iterator[acb]:
    """Ever tighter balls around the sum, with the symbols at `point`, up to `most` bits."""
    precision = 64
    while precision <= min(most, MAX_PRECISION):
        with ctx.workprec(precision):
            ball = _enclose(terms, point or {}, {})
        yield ball
        precision *= 4


def _rational(value: Fraction) -> arb:
    return arb(fmpq(value.numerator, value.denominator))


def _symbol(name: str, point: Mapping[str, Fraction]) -> arb:
    return arb.pi() if name == PI_SYMBOL else _rational(point[name])


def _enclose(terms: Sequence[Term], point: Mapping[str, Fraction], radicands: dict[Base, arb]) -> acb:
    total = acb(0)
    for coefficient, powers in terms:
        size, angle = arb(coefficient), arb(0)
        for base, exponent in powers.items():
            if base.kind == Kind.UNITY:
                angle += arb.pi() * _rational(2 * exponent)
            elif base.kind == Kind.PHASE:
                angle += prod((_symbol(name, point) for name in base.name), start=_rational(exponent))
            elif base.kind == Kind.SYMBOL:
                size *= _symbol(base.name, point) ** exponent.numerator
            else:
                if base not in radicands:
                    radicands[base] = _enclose(base.radicand, point, radicands).real
                size *= radicands[base] ** _rational(exponent)
        total += size * acb(0, angle).exp()
    return total


def algebraic_sum_is_zero(terms: Sequence[Term]) -> bool:
    """Decides a sum of integers times roots of unity and constant roots.

    It is an algebraic integer, so unless it is 0 the product of its conjugates is at least 1 in size. With at most d of
    them, each below 2^b, it is then larger than 2^(-b(d - 1)).
    """
    orders: dict[Base, int] = {}
    bits = _conjugate_bits(terms, orders, {})
    degree = prod(order - order // base.name if base.kind == Kind.UNITY else order for base, order in orders.items())
    gap = bits * (degree - 1)
    for ball in enclosures(terms, most=MAX_PRECISION if gap <= MAX_PRECISION else MODEST_PRECISION + 16 * bits):
        if not ball.contains(0) and ball.is_finite():
            return False
        if gap <= MAX_PRECISION and ball.abs_upper() < arb(2) ** -gap:
            return True
    raise TooLarge("a sum of roots is too close to zero, or of too high a degree, to tell whether it is zero")


def _conjugate_bits(terms: Sequence[Term], orders: dict[Base, int], radicands: dict[Base, int]) -> int:
    """A b such that every conjugate is below 2^b. Fills `orders`, whose product bounds the degree."""
    total = 0
    for coefficient, powers in terms:
        bits = 0
        for base, exponent in powers.items():
            orders[base] = lcm(orders.get(base, 1), exponent.denominator)
            if base.radicand:
                if base not in radicands:
                    radicands[base] = _conjugate_bits(base.radicand, orders, radicands)
                bits += int(radicands[base] * exponent) + 1
        total += abs(coefficient) << bits
    return total.bit_length()

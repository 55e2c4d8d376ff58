"""Exact real numbers, and functions of the parameters near one recorded point.

A number is a sign times a product of rational powers of positive bases. Multiplying adds exponents; adding takes out
the common factor and makes a new base of what is left. Equality and signs are decided, never estimated, and equal
means equal throughout a neighbourhood of the point.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm
from weakref import WeakValueDictionary

from flint import fmpq, fmpz

from . import radicals
from .bases import INTEGER, MODULUS, SUM, Base, Frame, Powers, accumulate, integer_powers, made_coprime
from .errors import TooLarge, Undefined
from .limits import MAX_BITS, MAX_ROOT_NESTING
from .polynomials import Polynomial


class Number:
    """sign * prod base^(powers[base] / denominator). Immutable: build one with `number`, `rational` or arithmetic."""

    __slots__ = ("sign", "powers", "denominator", "text", "_is_one", "_complement")

    def __init__(self, sign: int, powers: Powers, denominator: int) -> None:
        self.sign, self.powers, self.denominator = sign, powers, denominator
        self.text: str | None = None  # kept here by `spelling`
        self._is_one: bool | None = None
        self._complement: Number | None = None

    @property
    def is_zero(self) -> bool:
        return self.sign == 0

    @property
    def is_one(self) -> bool:
        if self._is_one is None:
            self._is_one = self.sign == 1 and _is_trivial(self.powers)
        return self._is_one

    @property
    def is_constant(self) -> bool:
        """Whether no parameter is written in it."""
        return all(base.frame is None for base in self.powers)

    @property
    def bits(self) -> int:
        """A rough size, were it multiplied out."""
        return sum((base.bits - 1) * abs(exponent) for base, exponent in self.powers.items()) // self.denominator

    def complement(self) -> Number:
        """1 - self."""
        if self._complement is None:
            self._complement = ONE - self
        return self._complement

    def xor(self, other: Number) -> Number:
        if not self.sign or not other.sign:
            return self if self.sign else other
        return self * other.complement() + other * self.complement()

    def as_fraction(self) -> Fraction | None:
        """The value, if this is a rational number written with no sum of roots."""
        plain = _tidied(self)
        if plain.denominator != 1 or any(base.kind != INTEGER for base in plain.powers):
            return None
        top, bottom = (radicals.expand(part, 1)[()] for part in split(plain.powers))
        value = fmpq(top, bottom)
        return Fraction(self.sign * int(value.p), int(value.q))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Number):
            return NotImplemented
        if self is other or self.sign != other.sign:
            return self is other
        if other is ONE:
            return self.is_one
        return (self.denominator == other.denominator and self.powers == other.powers) or (self / other).is_one

    def __neg__(self) -> Number:
        return number(-self.sign, self.powers, self.denominator)

    def __mul__(self, other: Number) -> Number:
        if self is ONE or other is ONE:
            return other if self is ONE else self
        return _combine(self, other, 1) if len(self.powers) >= len(other.powers) else _combine(other, self, 1)

    def __truediv__(self, other: Number) -> Number:
        if not other.sign:
            raise Undefined("division by zero")
        return self if other is ONE else _combine(self, other, -1)

    def __pow__(self, exponent: int | Fraction) -> Number:
        top, bottom = exponent.numerator, exponent.denominator
        if top == 0:
            return ONE
        if not self.sign and top < 0:
            raise Undefined("division by zero")
        if self.sign < 0 and bottom != 1:
            raise Undefined("a root of a negative number")
        powers = {base: power * top for base, power in self.powers.items()}
        return number(self.sign if top % 2 else abs(self.sign), powers, self.denominator * bottom)

    def __add__(self, other: Number) -> Number:
        if not self.sign or not other.sign:
            return self if self.sign else other
        ratio = _tidied(self / other)
        above, below = split(ratio.powers)
        # self + other = other * (above + below) / below
        total = radicals.expand(below, ratio.denominator)
        radicals.add_into(total, radicals.expand(above, ratio.denominator), ratio.sign)
        return _from_sum(total, _frame_of(ratio.powers)) * (other / number(1, below, ratio.denominator))

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __repr__(self) -> str:
        factors = (f"({base.value})^({exponent}/{self.denominator})" for base, exponent in self.powers.items())
        return f"Number({' * '.join([str(self.sign), *factors])})"


ZERO, ONE = Number(0, {}, 1), Number(1, {}, 1)


def number(sign: int, powers: Powers, denominator: int = 1) -> Number:
    """No exponent in `powers` may be 0, and the caller must not change it afterwards."""
    if sign == 0 or (sign == 1 and not powers):
        return ONE if sign else ZERO
    if denominator != 1 and (common := gcd(denominator, *powers.values())) != 1:
        powers = {base: exponent // common for base, exponent in powers.items()}
        denominator //= common
    return Number(sign, powers, denominator)


def rational(value: int | Fraction | fmpz | fmpq) -> Number:
    top, bottom = fmpz(value.numerator), fmpz(value.denominator)
    if top == 0:
        return ZERO
    powers = integer_powers(abs(top))
    if bottom != 1:
        accumulate(powers, integer_powers(bottom), -1)
    return number(1 if top > 0 else -1, powers)


TWO = rational(2)


def product(factors: Iterable[Number]) -> Number:
    numbers = list(factors)
    denominator = lcm(*(factor.denominator for factor in numbers))
    sign = 1
    powers: Powers = {}
    for factor in numbers:
        sign *= factor.sign
        accumulate(powers, factor.powers, denominator // factor.denominator)
    return number(sign, powers, denominator)


def from_polynomial(polynomial: fmpz | Polynomial, frame: Frame | None) -> Number:
    if not isinstance(polynomial, Polynomial):
        return rational(polynomial)
    if not polynomial:
        return ZERO
    assert frame is not None
    constant, powers = frame.factored(polynomial)
    return rational(constant) * number(1, powers)


def split(powers: Powers) -> tuple[Powers, Powers]:
    """The numerator and the denominator."""
    return {base: e for base, e in powers.items() if e > 0}, {base: -e for base, e in powers.items() if e < 0}


def _combine(a: Number, b: Number, times: int) -> Number:
    denominator = a.denominator if a.denominator % b.denominator == 0 else lcm(a.denominator, b.denominator)
    scale = denominator // a.denominator
    powers = a.powers.copy() if scale == 1 else {base: exponent * scale for base, exponent in a.powers.items()}
    accumulate(powers, b.powers, times * (denominator // b.denominator))
    return number(a.sign * b.sign, powers, denominator)


def _frame_of(powers: Powers) -> Frame | None:
    for base in powers:
        if base.frame:
            return base.frame
    return None


def _tidied(value: Number) -> Number:
    """The same number, without roots of large integers that only seem irrational."""
    if value.denominator == 1 or all(base.irreducible or base.kind != INTEGER for base in value.powers):
        return value
    return number(value.sign, made_coprime(value.powers, value.denominator), value.denominator)


def fingerprint(powers: Powers) -> tuple[int, int]:
    """Numerator and denominator at the point, modulo a prime. If either is 0, they say nothing."""
    top = bottom = 1
    for base, exponent in powers.items():
        if exponent > 0:
            top = top * (base.residue if exponent == 1 else pow(base.residue, exponent, MODULUS)) % MODULUS
        else:
            bottom = bottom * (base.residue if exponent == -1 else pow(base.residue, -exponent, MODULUS)) % MODULUS
    return top, bottom


def _is_trivial(powers: Powers) -> bool:
    """Whether this product is 1. A positive number is 1 just when its powers are, so the denominator plays no part."""
    if all(base.irreducible for base in powers):
        return not powers
    top, bottom = fingerprint(powers)
    if top and bottom and top != bottom:
        return False
    if sum(base.bits * abs(exponent) for base, exponent in powers.items()) > MAX_BITS:
        powers = made_coprime(powers, 1)
        if all(base.kind == INTEGER for base in powers):
            return not powers
    above, below = split(powers)
    difference = radicals.add_into(radicals.expand(above, 1), radicals.expand(below, 1), -1)
    return not difference or (len(difference) > 1 and radicals.sign(difference, _frame_of(powers)) == 0)


_sums: WeakValueDictionary[object, Base] = WeakValueDictionary()


def _from_sum(total: radicals.Sum, frame: Frame | None) -> Number:
    if len(total) == 1:
        ((roots, coefficient),) = total.items()
        value = from_polynomial(coefficient, frame)
        return product([value, *(number(1, {base: 1}) ** e for base, e in roots)]) if roots else value
    sign = radicals.sign(total, frame)
    if sign == 0:
        return ZERO
    content = gcd(*(int(c) if isinstance(c, fmpz) else 1 for c in total.values()))
    terms = {roots: c // (sign * content) if isinstance(c, fmpz) else c * sign for roots, c in total.items()}
    key = (
        frame,
        frozenset((roots, c.key() if isinstance(c, Polynomial) else ((), str(c))) for roots, c in terms.items()),
    )
    base = _sums.get(key)
    if base is None:
        inner = [root for roots in terms for root, _ in roots]
        bits = sum(3 * len(text) for _, (_, text) in key[1]) + sum(root.bits for root in inner)
        base = Base(SUM, terms, False, bits, frame=frame)
        base.depth = 1 + max(root.depth for root in inner)
        if base.depth > MAX_ROOT_NESTING:
            raise TooLarge(f"roots nest more than {MAX_ROOT_NESTING} deep")
        _sums[key] = base
    return rational(sign * content) * number(1, {base: 1})

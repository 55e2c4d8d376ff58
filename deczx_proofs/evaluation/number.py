"""Exact complex numbers, and functions of real parameters and angles."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import takewhile
from math import gcd, prod
from random import Random

from flint import fmpz

from ..exact.bases import exact_root, integer_powers
from ..exact.errors import InputError, TooLarge, Undecided, Undefined
from ..exact.limits import MAX_ROOT_NESTING
from .enclosure import PI_SYMBOL, algebraic_sum_is_zero, enclosures
from .limits import MAX_PRIME, MODEST_PRECISION, LargePrime
from .ring import (
    ALGEBRAIC,
    GAUSSIAN_INTEGERS,
    Base,
    Kind,
    Polynomial,
    Ring,
    Term,
    common_factor,
    joined,
    other_conjugates,
    ring_of,
)

_NORM_ORDER = 120  # past this, a rational denominator costs more than it saves
_SAMPLE_RANGES = (1, 1, 1, 1, 10, 10)


class Complex:
    """A quotient of two polynomials of a ring. The symbols in it are real."""

    __slots__ = ("ring", "top", "bottom")

    def __init__(self, ring: Ring, top: Polynomial, bottom: Polynomial | None = None) -> None:
        top, bottom = ring.reduced(top), ring.one if bottom is None else ring.reduced(bottom)
        if not bottom.is_one():
            common = common_factor(top, bottom)
            common = common if bottom.leading_coefficient() > 0 else -common
            top, bottom = top // common, bottom // common
        self.ring, self.top, self.bottom = ring, top, bottom

    def over(self, ring: Ring) -> tuple[Polynomial, Polynomial]:
        """Numerator and denominator in a finer ring."""
        return ring.lift(self.top, self.ring), ring.lift(self.bottom, self.ring)

    def _beside(self, other: Operand) -> tuple[Ring, Polynomial, Polynomial, Polynomial, Polynomial]:
        other = as_complex(other)
        ring = self.ring if self.ring is other.ring else joined(self.ring, other.ring)
        return ring, *self.over(ring), *other.over(ring)

    def __add__(self, other: Operand) -> Complex:
        ring, a, b, c, d = self._beside(other)
        if b == d:
            return Complex(ring, a + c, b)
        return Complex(ring, ring.times(a, d) + ring.times(c, b), ring.times(b, d))

    def __mul__(self, other: Operand) -> Complex:
        ring, a, b, c, d = self._beside(other)
        return Complex(ring, ring.times(a, c), ring.times(b, d))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Complex:
        return Complex(self.ring, -self.top, self.bottom)

    def __sub__(self, other: Operand) -> Complex:
        return self + -other

    def __rsub__(self, other: Operand) -> Complex:
        return -self + other

    def __truediv__(self, other: Operand) -> Complex:
        return self * as_complex(other).inverse()

    def __rtruediv__(self, other: Operand) -> Complex:
        return self.inverse() * other

    def __pow__(self, exponent: int | Fraction) -> Complex:
        """A fractional power is that of a number which is not negative."""
        square = self if exponent.denominator == 1 else _root(self, exponent.denominator)
        square = square if exponent >= 0 else square.inverse()
        result, rest = ONE, abs(exponent.numerator)
        while rest:
            result = result * square if rest & 1 else result
            rest >>= 1
            square = square * square if rest else square
        return result

    def inverse(self) -> Complex:
        if self.is_zero():
            raise Undefined("division by zero")
        ring, top, bottom = self.ring, self.bottom, self.top
        used = ring.used(bottom)
        if all(base.kind == Kind.UNITY for base in used) and prod(ring.orders[base] for base in used) <= _NORM_ORDER:
            for base in used:
                cofactor = other_conjugates(ring, bottom, base)
                top, bottom = ring.times(top, cofactor), ring.canonical(ring.reduced(ring.times(bottom, cofactor)))
        return Complex(ring, top, bottom)

    def conjugate(self) -> Complex:
        ring = self.ring
        highest = list(map(max, self.top.degrees(), self.bottom.degrees()))
        if not any(
            d > 0 and base.kind in (Kind.PHASE, Kind.UNITY) for base, d in zip(ring.orders, highest, strict=True)
        ):
            return self

        def mirrored(exponents: tuple[int, ...]) -> tuple[int, ...]:
            return tuple(
                -e % order if base.kind == Kind.UNITY else top - e if base.kind == Kind.PHASE else e
                for (base, order), top, e in zip(ring.orders.items(), highest, exponents, strict=True)
            )

        parts = ({mirrored(exponents): c for exponents, c in part.terms()} for part in (self.top, self.bottom))
        return Complex(ring, *map(ring.context.from_dict, parts))

    @property
    def real(self) -> Complex:
        return (self + self.conjugate()) * HALF

    @property
    def imag(self) -> Complex:
        return (self.conjugate() - self) * I * HALF

    def is_zero(self) -> bool:
        """True proves that it is 0 wherever it is defined.

        False means that it is not 0 when its symbols, phases and symbolic roots are taken as unrelated unknowns.
        """
        ring = self.ring
        top = ring.canonical(self.top)
        if top.is_zero() or not any(base.kind == Kind.CONSTANT_ROOT for base in ring.used(top)):
            return top.is_zero()
        zeros: set[str] = set()
        for _, constant in ring.groups(top, Kind.PHASE):
            if str(constant) not in zeros and not algebraic_sum_is_zero(list(ring.terms(constant))):
                return False
            zeros.add(str(constant))
        return True

    def __eq__(self, other: object) -> bool:
        """Whether they are the same function. Raises Undecided unless one answer is proved."""
        if not isinstance(other, Operand):
            return NotImplemented
        difference = self - other
        if difference.is_zero():
            return True
        if not difference._is_non_zero_somewhere():
            raise Undecided("two numbers agree wherever they were compared, but were not shown to be equal")
        return False

    def __bool__(self) -> bool:
        return self != 0

    def _is_non_zero_somewhere(self) -> bool:
        if all(base.kind in ALGEBRAIC for base in self.ring.used(self.top)):
            return True
        random, names = Random(0), sorted(self.symbols())
        points = ({name: Fraction(random.randrange(1, n * 10_007), 10_007) for name in names} for n in _SAMPLE_RANGES)
        return any(map(self.is_non_zero_at, points))

    def is_non_zero_at(self, point: Mapping[str, Fraction]) -> bool:
        """A yes proves it of the numerator; a no may only be the lack of a proof."""
        balls = enclosures(list(self.ring.terms(self.top)), point, MODEST_PRECISION)
        return any(not ball.contains(0) for ball in takewhile(lambda ball: ball.is_finite(), balls))

    def sign(self) -> int:
        """The sign of a real number with no symbol in it."""
        if self.symbols() or not self.imag.is_zero():
            raise InputError("this number has no sign: it is not a real constant.")
        if self.is_zero():
            return 0
        tops, bottoms = (enclosures(list(self.ring.terms(part))) for part in (self.top, self.bottom))
        for top, bottom in zip(tops, bottoms, strict=True):
            ball = (top / bottom).real
            if ball > 0 or ball < 0:
                return 1 if ball > 0 else -1
        raise TooLarge("a number is too close to zero to tell its sign")

    def bases(self) -> set[Base]:
        """All that it holds, under roots too."""
        found = {*self.ring.used(self.top), *self.ring.used(self.bottom)}
        for base in self.ring.orders:
            if base in found:
                found.update(inner for _, powers in base.radicand for inner in powers)
        return found

    def symbols(self) -> set[str]:
        plain = {base.name for base in self.bases() if base.kind == Kind.SYMBOL}
        return plain.union(*(base.name for base in self.bases() if base.kind == Kind.PHASE)) - {PI_SYMBOL}

    def as_fraction(self) -> Fraction | None:
        """The value, if it is plainly rational."""
        top, bottom = self.ring.canonical(self.top), self.ring.canonical(self.bottom)
        if not (top.is_constant() and bottom.is_constant()):
            return None
        return Fraction(int(top.leading_coefficient()), int(bottom.leading_coefficient()))

    def simplified(self) -> Complex:
        """An equal number. Where numerator and denominator differ only by a constant and a monomial, just those."""
        ring = self.ring
        top, bottom = ring.canonical(self.top), ring.canonical(self.bottom)
        if self.is_zero():
            return ZERO
        guess = _leading_part(ring, top) / _leading_part(ring, bottom)
        return guess if (guess - self).is_zero() else Complex(ring, top, bottom)

    def fraction(self) -> tuple[Complex, Complex]:
        """A numerator and a real denominator, both of which have `terms`."""
        ring, bottom = self.ring, self.bottom
        extremes = zip(ring.orders, bottom.term_content().degrees(), bottom.degrees(), strict=True)
        centre = ring.context.term(1, tuple((a + b) // 2 if base.kind == Kind.PHASE else 0 for base, a, b in extremes))
        above, below = Complex(ring, self.top, centre), Complex(ring, bottom, centre)
        if below.imag.is_zero():
            return above, below
        return above * below.conjugate(), below * below.conjugate()

    def terms(self) -> Iterator[tuple[Fraction, dict[Base, Fraction]]]:
        """Its terms, if the denominator has only one. An exponent can be negative."""
        ((divisor, below),) = self.ring.terms(self.bottom)
        for coefficient, above in self.ring.terms(self.ring.canonical(self.top)):
            powers = {base: above.get(base, Fraction(0)) - below.get(base, 0) for base in sorted(above | below)}
            yield Fraction(coefficient, divisor), {base: exponent for base, exponent in powers.items() if exponent}

    def __repr__(self) -> str:
        return f"Complex(({self.top})/({self.bottom}))"


Operand = Complex | int | Fraction


def as_complex(value: Operand) -> Complex:
    if isinstance(value, Complex):
        return value
    if not isinstance(value, int | Fraction):
        raise TypeError(f"{value!r} is not an exact number")
    constant = GAUSSIAN_INTEGERS.context.constant
    return Complex(GAUSSIAN_INTEGERS, constant(value.numerator), constant(value.denominator))


def _leading_part(ring: Ring, polynomial: Polynomial) -> Complex:
    """The first monomial whose algebraic coefficient is not zero, with that coefficient."""
    exponents, constant = next(
        group for group in ring.groups(polynomial, Kind.PHASE) if not Complex(ring, group[1]).is_zero()
    )
    return Complex(ring, constant * ring.context.term(1, exponents + (0,) * (len(ring.orders) - len(exponents))))


def power_of(base: Base, exponent: Fraction, within: Ring = GAUSSIAN_INTEGERS) -> Complex:
    """`within` must hold the radicand, if the base has one."""
    ring = ring_of([*within.orders.items(), (base, exponent.denominator)])
    monomial = ring.polynomial([(1, {base: abs(exponent)})])
    return Complex(ring, monomial) if exponent >= 0 else Complex(ring, ring.one, monomial)


def symbol(name: str) -> Complex:
    """A real unknown."""
    return power_of(Base(Kind.SYMBOL, 0, name), Fraction(1))


def turn(fraction: Fraction) -> Complex:
    """e^(2 pi i fraction), as a product of roots of unity of prime power order."""
    result, rest = ONE, fraction.denominator
    for prime in range(2, MAX_PRIME):
        if rest == 1:
            break
        if rest % prime == 0:
            order = gcd(rest, prime ** rest.bit_length())
            rest //= order
            exponent = fraction.numerator * pow(fraction.denominator // order, -1, order) % order
            result *= power_of(Base(Kind.UNITY, 0, prime), Fraction(exponent, order))
    if rest != 1:
        raise LargePrime(f"a multiple of pi has a prime above {MAX_PRIME:,} in its denominator")
    return result


def _root(value: Complex, index: int) -> Complex:
    if value.is_zero():
        return ZERO
    if any(base.kind == Kind.PHASE for base in value.bases()):
        raise Undecided("a root of a sine or a cosine is only taken at rational multiples of pi")
    if not value.symbols() and value.sign() < 0:
        raise Undefined("a root of a negative number")
    # Clear the denominator with a multiple of it that is surely positive.
    below = Complex(value.ring, value.bottom)
    cofactor = ONE if value.bottom.is_constant() else below.conjugate()
    radicand = Complex(value.ring, value.top) * below ** (index - 1) * cofactor**index
    ring = radicand.ring
    content, primitive = ring.canonical(radicand.top).primitive()
    result = ONE if primitive.is_one() else _radical(tuple(ring.terms(primitive)), Fraction(1, index), ring)
    for factor, times in integer_powers(content).items():
        integer, taken = exact_root(factor.value, index)
        whole, part = divmod(Fraction(times * taken, index), 1)
        result *= as_complex(int(integer)) ** whole * (_radical(((int(integer), {}),), part) if part else ONE)
    return result / (below * cofactor)


def _radical(radicand: tuple[Term, ...], exponent: Fraction, within: Ring = GAUSSIAN_INTEGERS) -> Complex:
    inner = [base for _, powers in radicand for base in powers]
    level = min((base.level for base in inner), default=0) - 1
    if -level > MAX_ROOT_NESTING:
        raise TooLarge(f"roots nest more than {MAX_ROOT_NESTING} deep")
    kind = Kind.CONSTANT_ROOT if all(base.kind in ALGEBRAIC for base in inner) else Kind.SYMBOLIC_ROOT
    name = hashlib.sha256(repr([(fmpz(c), powers) for c, powers in radicand]).encode()).hexdigest()
    return power_of(Base(kind, level, name, radicand), exponent, within)


ZERO, ONE, HALF = as_complex(0), as_complex(1), as_complex(Fraction(1, 2))
I = turn(Fraction(1, 4))  # noqa: E741

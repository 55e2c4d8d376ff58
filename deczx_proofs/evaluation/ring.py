"""Rings of integer polynomials whose variables stand for indices, parameters, phases and roots.

Each variable is some base to the power 1/order, so two rings have a common refinement. Only relations that are true of
those bases are ever applied: a polynomial that reduces to 0 is 0.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from fractions import Fraction
from functools import cached_property, lru_cache
from math import gcd, lcm
from typing import Any

from flint import fmpz_mpoly_ctx

from ..exact.errors import TooLarge
from ..exact.limits import MAX_BITS, TOO_MANY_DIGITS
from .limits import MAX_GENERATORS, MAX_WORDS

Polynomial = Any  # flint's fmpz_mpoly

_GCD_DEGREE, _GCD_TERMS = 200, 2_000


class Kind(IntEnum):
    """In the ring's lexicographic order, which puts a root before all that its radicand holds."""

    INDEX = 0  # a bit that indexes a tensor; the name is its position
    SYMBOLIC_ROOT = 1  # a radicand with a parameter in it
    SYMBOL = 2  # a real parameter
    PHASE = 3  # e^(ix), where x is the product of the symbols in the name
    CONSTANT_ROOT = 4  # a positive algebraic integer
    UNITY = 5  # e^(2 pi i), whose order is a power of the prime in the name


@dataclass(frozen=True, order=True)
class Base:
    kind: Kind
    level: int  # minus the depth to which roots nest in it
    name: Any
    radicand: tuple[Term, ...] = field(default=(), compare=False, repr=False)


# A coefficient, and the exponent of each base.
Term = tuple[int, dict[Base, Fraction]]

EVEN_UNITY = Base(Kind.UNITY, 0, 2)
ALGEBRAIC = (Kind.CONSTANT_ROOT, Kind.UNITY)


class Ring:
    """`orders` has the bases in order, each with the order of its variable. Every ring holds i."""

    def __init__(self, orders: tuple[tuple[Base, int], ...]) -> None:
        if len(orders) > MAX_GENERATORS:
            raise TooLarge(f"more than {MAX_GENERATORS} wires, parameters, angles and roots meet in one number")
        self.orders = dict(orders)
        self.position = {base: k for k, base in enumerate(self.orders)}
        self.context = fmpz_mpoly_ctx.get(("x", len(orders)), "lex")
        self.one = self.context.constant(1)

    def terms(self, polynomial: Polynomial) -> Iterator[Term]:
        for exponents, coefficient in polynomial.terms():
            powers = zip(self.orders.items(), exponents, strict=True)
            yield int(coefficient), {base: Fraction(int(e), order) for (base, order), e in powers if e}

    def polynomial(self, terms: Iterable[Term]) -> Polynomial:
        """The terms must be distinct, with exponents that are not negative and that this ring can express."""
        return self.context.from_dict(
            {tuple(int(powers.get(base, 0) * order) for base, order in self.orders.items()): c for c, powers in terms}
        )

    def used(self, polynomial: Polynomial) -> list[Base]:
        return [base for base, degree in zip(self.orders, polynomial.degrees(), strict=True) if degree > 0]

    def lift(self, polynomial: Polynomial, source: Ring) -> Polynomial:
        """A polynomial of a ring that this one refines."""
        if source is self:
            return polynomial
        scales, places = _refinement(source, self)
        return (polynomial.inflate(scales) if max(scales) > 1 else polynomial).project_to_context(self.context, places)

    def words(self, polynomial: Polynomial) -> int:
        """Roughly the memory that one term takes."""
        return 2 + len(self.orders) // 8 + _height(polynomial) // 64

    def times(self, a: Polynomial, b: Polynomial) -> Polynomial:
        """The product, not reduced, unless it might be too large."""
        bits = _height(a) + _height(b)
        if bits > 4 * MAX_BITS:
            raise TooLarge(TOO_MANY_DIGITS)
        require_room(len(a) * len(b), self.words(self.one) + bits // 64)
        return a * b

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        """With each root, of unity or not, below the power that cancels it. This is cheap but not canonical."""
        degrees = polynomial.degrees()
        for position, degree, relation in self._relations:
            if degrees[position] >= degree:
                require_room(len(polynomial) * (len(relation) - 1), self.words(polynomial))
                polynomial %= relation
                degrees = polynomial.degrees()
        return polynomial

    def canonical(self, polynomial: Polynomial) -> Polynomial:
        """A reduced polynomial, with its roots of unity in a basis of their field."""
        for base in self.used(polynomial):
            if base.kind == Kind.UNITY and base != EVEN_UNITY:
                prime, position = base.name, self.position[base]
                root = self.context.gen(position) ** (self.orders[base] // prime)
                if expanding := len(polynomial // root ** (prime - 1)):
                    require_room(expanding * prime, self.words(polynomial))
                    polynomial %= (root**prime - 1) // (root - 1)
        return polynomial

    def groups(self, polynomial: Polynomial, last: Kind) -> Iterator[tuple[tuple[int, ...], Polynomial]]:
        """The exponents of each monomial in the kinds up to `last`, with its coefficient, read lazily."""
        length = sum(base.kind <= last for base in self.orders)
        prefix: tuple[int, ...] = ()
        coefficient: dict[tuple[int, ...], Any] = {}
        for k in range(len(polynomial)):
            exponents = polynomial.monomial(k)
            if coefficient and exponents[:length] != prefix:
                yield prefix, self.context.from_dict(coefficient)
                coefficient = {}
            prefix = exponents[:length]
            coefficient[(0,) * length + exponents[length:]] = polynomial.coefficient(k)
        if coefficient:
            yield prefix, self.context.from_dict(coefficient)

    @cached_property
    def _relations(self) -> list[tuple[int, int, Polynomial]]:
        relations = []
        for position, (base, order) in enumerate(self.orders.items()):
            variable = self.context.gen(position)
            if base.radicand:
                relations.append((position, order, variable**order - self.polynomial(base.radicand)))
            elif base == EVEN_UNITY:
                relations.append((position, order // 2, variable ** (order // 2) + 1))
            elif base.kind == Kind.UNITY:
                relations.append((position, order, variable**order - 1))
        return relations


def _height(polynomial: Polynomial) -> int:
    """The bits in a large coefficient, from a sample: reading them all would cost as much as a product."""
    last = len(polynomial) - 1
    return max(polynomial.coefficient(k).bit_length() for k in {0, last // 2, last}) if last >= 0 else 0


def common_factor(top: Polynomial, bottom: Polynomial) -> Polynomial:
    """The greatest one, if that is cheap to find."""
    is_small = max(len(top), len(bottom)) <= _GCD_TERMS and max(*top.degrees(), *bottom.degrees()) <= _GCD_DEGREE
    return top.gcd(bottom) if is_small or top.is_zero() else top.term_content().gcd(bottom.term_content())


def other_conjugates(ring: Ring, polynomial: Polynomial, unity: Base) -> Polynomial:
    """What to multiply by so that this root of unity drops out."""
    product = ring.one
    for power in range(2, ring.orders[unity]):
        if gcd(power, unity.name) == 1:
            conjugate = polynomial.inflate([power if base == unity else 1 for base in ring.orders])
            product = ring.reduced(ring.times(product, ring.reduced(conjugate)))
    return product


def require_room(terms: int, words: int) -> None:
    if terms * words > MAX_WORDS:
        raise TooLarge(f"a tensor or polynomial would have more than {MAX_WORDS // words:,} terms")


_interned = lru_cache(maxsize=4096)(Ring)


def ring_of(orders: Iterable[tuple[Base, int]]) -> Ring:
    """The coarsest ring that has all of these. Whatever a radicand holds must be among them."""
    merged = {EVEN_UNITY: 4}
    for base, order in orders:
        merged[base] = lcm(order, merged.get(base, 1))
    return _interned(tuple(sorted(merged.items())))


@lru_cache(maxsize=4096)
def joined(*rings: Ring) -> Ring:
    return ring_of(pair for ring in rings for pair in ring.orders.items())


@lru_cache(maxsize=4096)
def _refinement(source: Ring, target: Ring) -> tuple[list[int], dict[int, int]]:
    scales = [target.orders[base] // order for base, order in source.orders.items()]
    return scales, {k: target.position[base] for base, k in source.position.items()}


def index_base(position: int) -> Base:
    return Base(Kind.INDEX, 0, position)


GAUSSIAN_INTEGERS = ring_of(())

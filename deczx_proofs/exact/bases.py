"""The interned, strictly positive quantities of which every number is a product of powers."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import count
from typing import Any
from weakref import WeakValueDictionary

from flint import fmpq, fmpz

from .errors import SpecialPoint, TooLarge
from .limits import MAX_BITS, TOO_MANY_DIGITS
from .polynomials import Polynomial

INTEGER, POLYNOMIAL, SUM = "integer", "polynomial", "sum"
MODULUS = (1 << 61) - 1

# Larger things are not worth factoring. They become bases as they are, and are not marked irreducible.
_FACTOR_BITS, _FACTOR_DEGREE, _FACTOR_TERMS = 32, 48, 5_000

_serials = count()


class Base:
    """An integer above 1, a polynomial, or a sum of roots (see `radicals`), positive at the frame's point.

    Products of distinct `irreducible` bases are equal only if their exponents are. `residue` is the value at the point
    modulo a prime, or 0 if unknown. `bits` is a rough size.
    """

    __slots__ = ("kind", "value", "irreducible", "bits", "residue", "frame", "serial", "bounds", "depth", "__weakref__")

    def __init__(
        self, kind: str, value: Any, irreducible: bool, bits: int, residue: int = 0, frame: Frame | None = None
    ) -> None:
        self.kind, self.value, self.irreducible = kind, value, irreducible
        self.bits, self.residue, self.frame = bits, residue, frame
        self.serial = next(_serials)
        self.bounds: tuple[int, fmpq, fmpq] | None = None
        self.depth = 0  # how deeply roots nest inside


Powers = dict[Base, int]

_integers: WeakValueDictionary[int, Base] = WeakValueDictionary()


def _integer_base(value: fmpz, irreducible: bool) -> Base:
    key = int(value)
    base = _integers.get(key)
    if base is None:
        base = _integers[key] = Base(INTEGER, value, irreducible, key.bit_length(), key % MODULUS)
    return base


@lru_cache(maxsize=1 << 14)
def _prime_powers(value: int) -> tuple[tuple[Base, int], ...]:
    return tuple((_integer_base(prime, True), int(power)) for prime, power in fmpz(value).factor())


def integer_powers(value: fmpz) -> Powers:
    """A positive integer as a product of bases."""
    if value.bit_length() <= _FACTOR_BITS:
        return dict(_prime_powers(int(value)))
    return {_integer_base(value, False): 1}


def accumulate(total: Powers, powers: Powers, times: int = 1) -> None:
    """Multiply `total`, in place, by `powers` to the non-zero power `times`."""
    for base, exponent in powers.items():
        if combined := total.get(base, 0) + exponent * times:
            total[base] = combined
        else:
            del total[base]


def made_coprime(powers: Powers, denominator: int) -> Powers:
    """The same product, with pairwise coprime integer bases, none of which has a root that `denominator` asks for."""
    result = {base: exponent for base, exponent in powers.items() if base.kind != INTEGER}
    pending = [(base.value, exponent) for base, exponent in powers.items() if base.kind == INTEGER]
    coprime: list[tuple[fmpz, int]] = []
    while pending:
        value, exponent = pending.pop()
        if value == 1 or exponent == 0:
            continue
        for position, (other, other_exponent) in enumerate(coprime):
            common = value.gcd(other)
            if common != 1:
                del coprime[position]
                (rest, times), (other_rest, other_times) = divide_out(value, common), divide_out(other, common)
                pending += [(rest, exponent), (other_rest, other_exponent)]
                pending.append((common, exponent * times + other_exponent * other_times))
                break
        else:
            coprime.append((value, exponent))
    for value, exponent in coprime:
        root, index = exact_root(value, Fraction(exponent, denominator).denominator)
        accumulate(result, integer_powers(root), exponent * index)
    return result


def divide_out(value: fmpz, factor: fmpz) -> tuple[fmpz, int]:
    """`value` without its factors `factor`, and their number."""
    if value % factor:
        return value, 0
    rest, pairs = divide_out(value // factor, factor * factor)
    return (rest, 2 * pairs + 1) if rest % factor else (rest // factor, 2 * pairs + 2)


def exact_root(value: fmpz, index: int) -> tuple[fmpz, int]:
    """The integer k-th root of `value` for the largest k that divides `index` and has one, and that k."""
    taken = 1
    for prime, power in fmpz(index).factor():
        for _ in range(power):
            root = value.root(int(prime))
            if root**prime != value:
                break
            value, taken = root, taken * int(prime)
    return value, taken


class Frame:
    """The point at which each polynomial base is signed to be positive."""

    def __init__(self, point: Mapping[str, Fraction]) -> None:
        self.point = {name: fmpq(value.numerator, value.denominator) for name, value in point.items()}
        self._coordinate_bits = max((x.height_bits() for x in self.point.values()), default=0)
        self._bases: dict[object, tuple[int, Base]] = {}
        self._factored: dict[object, tuple[fmpq, Powers]] = {}

    def at_point(self, polynomial: Polynomial) -> fmpq:
        if polynomial.flint.total_degree() * self._coordinate_bits > MAX_BITS:
            raise TooLarge(TOO_MANY_DIGITS)
        return polynomial.at(self.point)

    def factored(self, polynomial: Polynomial) -> tuple[fmpq, Powers]:
        """A non-zero polynomial as a signed constant and a product of bases."""
        whole = polynomial.flint
        if whole.is_constant():
            return whole.leading_coefficient(), {}
        key = polynomial.key()
        if key not in self._factored:
            irreducible = whole.total_degree() <= _FACTOR_DEGREE and len(whole) <= _FACTOR_TERMS
            constant, factors = whole.factor() if irreducible else whole.factor_squarefree()
            powers: Powers = {}
            for factor, exponent in factors:
                sign, base = self._signed_base(Polynomial(polynomial.names, factor).trimmed(), irreducible)
                constant *= sign ** int(exponent)
                accumulate(powers, {base: int(exponent)})
            self._factored[key] = constant, powers
        return self._factored[key]

    def _signed_base(self, polynomial: Polynomial, irreducible: bool) -> tuple[int, Base]:
        key = polynomial.key()
        if key not in self._bases:
            value = self.at_point(polynomial)
            if value == 0:
                raise SpecialPoint("a parameter vanishes at the recorded point, but not near it")
            sign = 1 if value > 0 else -1
            top, bottom = int(abs(value.p) % MODULUS), int(value.q % MODULUS)
            residue = top * pow(bottom, -1, MODULUS) % MODULUS if bottom else 0
            self._bases[key] = sign, Base(POLYNOMIAL, polynomial * sign, irreducible, 3 * len(key[1]), residue, self)
        return self._bases[key]

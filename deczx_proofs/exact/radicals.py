"""Products multiplied out into sums of roots, and the exact sign of such a sum near the recorded point."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from math import comb, lcm, prod
from typing import Any

from flint import fmpq, fmpz

from .bases import INTEGER, POLYNOMIAL, SUM, Base, Frame, Powers
from .errors import SpecialPoint, TooLarge
from .limits import MAX_ALGEBRAIC_DEGREE, MAX_BITS, MAX_DEGREE, MAX_SUM_DIGITS, MAX_TERMS, TOO_MANY_DIGITS
from .polynomials import Polynomial, polynomial_ring

# Bases with exponents strictly between 0 and 1, in order of creation.
Roots = tuple[tuple[Base, Fraction], ...]
# Each product of roots has a non-zero coefficient: an integer or a polynomial.
Sum = dict[Roots, Any]

_TOO_MANY_TERMS = f"a polynomial is past the limit of degree {MAX_DEGREE:,} or of {MAX_TERMS:,} terms"
_PRECISION_BEFORE_ALGEBRA = 1024
_FEW_TERMS = 64  # the limit on the digits of one number is enough for so few


def expand(powers: Powers, denominator: int) -> Sum:
    """Multiply out a product whose exponents are all positive."""
    coefficient: Any = fmpz(1)
    roots, sums, bits = [], [], 0
    for base, exponent in powers.items():
        whole, part = divmod(exponent, denominator)
        if part:
            roots.append((base, Fraction(part, denominator)))
        if not whole:
            continue
        bits += (base.bits - 1) * whole
        if bits > MAX_BITS:
            raise TooLarge(TOO_MANY_DIGITS)
        if base.kind == INTEGER:
            coefficient = coefficient * (base.value if whole == 1 else base.value**whole)
        elif base.kind == POLYNOMIAL:
            coefficient = _times(coefficient, _polynomial_power(base.value, whole))
        else:
            sums.append((base.value, whole))
    total: Sum = {tuple(sorted(roots, key=_by_age)): coefficient}
    products = 0
    for square, whole in sums:
        while whole:
            products += len(square) * (len(total) * (whole & 1) + len(square) * (whole > 1))
            if products > MAX_TERMS:
                raise TooLarge(_TOO_MANY_TERMS)
            total = multiply(total, square) if whole & 1 else total
            whole >>= 1
            square = multiply(square, square) if whole else square
    return total


def _by_age(root: tuple[Base, Fraction]) -> int:
    return root[0].serial


def _polynomial_power(polynomial: Polynomial, exponent: int) -> Polynomial:
    if exponent == 1:
        return polynomial
    if polynomial.flint.total_degree() * exponent > MAX_DEGREE:
        raise TooLarge(_TOO_MANY_TERMS)
    dense = prod(degree * exponent + 1 for degree in polynomial.degrees().values())
    terms = min(dense, comb(len(polynomial) + exponent - 1, exponent))
    if terms > MAX_TERMS:
        raise TooLarge(_TOO_MANY_TERMS)
    _require_room(terms, exponent * _height(polynomial))
    return polynomial**exponent


def _height(coefficient: Any) -> int:
    """Roughly, the bits by which it lengthens the coefficients of whatever it multiplies."""
    if not isinstance(coefficient, Polynomial):
        return int(coefficient.bit_length())
    return max(map(fmpq.height_bits, coefficient.flint.coeffs()), default=0) + len(coefficient).bit_length() - 1


def _require_room(terms: int, bits: int) -> None:
    """Asked before multiplying, because flint ends the process when it runs out of memory."""
    if terms * bits > MAX_SUM_DIGITS * 10 // 3:
        raise TooLarge(f"the terms of a sum are past the limit of {MAX_SUM_DIGITS:,} digits in all")


def _times(a: Any, b: Any) -> Any:
    if not (isinstance(a, Polynomial) and isinstance(b, Polynomial)):
        return a * b
    if len(a) * len(b) > 100 * MAX_TERMS or a.flint.total_degree() + b.flint.total_degree() > MAX_DEGREE:
        raise TooLarge(_TOO_MANY_TERMS)
    if len(a) * len(b) > _FEW_TERMS:
        dense = prod(degree + 1 for degree in (Counter(a.degrees()) + Counter(b.degrees())).values())
        _require_room(min(dense, len(a) * len(b)), _height(a) + _height(b))
    result = a * b
    if len(result) > MAX_TERMS:
        raise TooLarge(_TOO_MANY_TERMS)
    return result


def add_into(total: Sum, other: Sum, factor: Any) -> Sum:
    for roots, coefficient in other.items():
        combined = total.get(roots, 0) + _times(coefficient, factor)
        if combined:
            total[roots] = combined
        else:
            del total[roots]
    return total


def multiply(a: Sum, b: Sum) -> Sum:
    if len(a) * len(b) > MAX_TERMS:
        raise TooLarge(_TOO_MANY_TERMS)
    if len(a) * len(b) > _FEW_TERMS:
        _require_room(len(a) * len(b), max(map(_height, a.values())) + max(map(_height, b.values())))
    total: Sum = {}
    for roots, coefficient in a.items():
        for other_roots, other_coefficient in b.items():
            exponents = dict(roots)
            for base, exponent in other_roots:
                exponents[base] = exponents.get(base, 0) + exponent
            denominator = lcm(*(exponent.denominator for exponent in exponents.values()))
            powers = {base: int(exponent * denominator) for base, exponent in exponents.items()}
            add_into(total, expand(powers, denominator), _times(coefficient, other_coefficient))
    return total


def sign(total: Sum, frame: Frame | None) -> int:
    """The sign near the frame's point. It is 0 only for a sum that is identically zero there."""
    if not total:
        return 0
    # Distinct roots of primes are linearly independent, so such a sum is not zero and precision alone finds its sign.
    independent = frame is None and all(base.irreducible for roots in total for base, _ in roots)
    gap = None
    precision = 64
    while precision <= 2 * MAX_BITS:
        low, high = _enclose(total, frame, precision)
        if low > 0 or high < 0:
            return 1 if low > 0 else -1
        if gap is None and precision >= _PRECISION_BEFORE_ALGEBRA and not independent:
            gap = _gap_around_zero(total, frame)
        if gap is not None and -gap < low and high < gap:
            return 0
        precision *= 4
    raise TooLarge(TOO_MANY_DIGITS)


def _at_point(coefficient: Any, frame: Frame | None) -> fmpq:
    return frame.at_point(coefficient) if frame and isinstance(coefficient, Polynomial) else fmpq(coefficient)


def _enclose(total: Sum, frame: Frame | None, precision: int) -> tuple[fmpq, fmpq]:
    """Rational bounds on the value at the point."""
    low = high = fmpq(0)
    unit = fmpz(1) << precision
    for roots, coefficient in total.items():
        small = large = _at_point(coefficient, frame)
        for base, exponent in roots:
            top, index = exponent.numerator, exponent.denominator
            if index * (precision + base.bits) > 64 * MAX_BITS:
                raise TooLarge(TOO_MANY_DIGITS)
            below, above = _enclose_base(base, precision)
            small *= fmpq((below**top * unit**index).floor().root(index), unit)
            large *= fmpq((above**top * unit**index).ceil().root(index) + 1, unit)
        low, high = low + min(small, large), high + max(small, large)
    return low, high


def _enclose_base(base: Base, precision: int) -> tuple[fmpq, fmpq]:
    if base.bounds is None or base.bounds[0] != precision:
        low, high = _enclose(base.value if base.kind == SUM else {(): base.value}, base.frame, precision)
        base.bounds = precision, max(low, fmpq(0)), high
    return base.bounds[1:]


def _gap_around_zero(total: Sum, frame: Frame | None) -> fmpq:
    """A distance such that the sum, if it is closer than this to 0 at the point, is 0 throughout a neighbourhood.

    The sum is a root of t^k Q(t), where Q(0) is not 0 at the point. No root of Q lies within Cauchy's bound of 0 there,
    so by continuity Q(sum) stays non-zero nearby, and sum^k = 0.
    """
    by_power: dict[int, fmpq] = {}
    names, annihilator = _annihilator(total)
    coordinates = [frame.point[name] for name in names] if frame else []
    for exponents, coefficient in annihilator.terms():
        value = prod((x ** int(e) for x, e in zip(coordinates, exponents, strict=False)), start=coefficient)
        power = int(exponents[len(coordinates)])
        by_power[power] = by_power.get(power, 0) + value
    lowest = abs(by_power[min(by_power)])
    if lowest == 0:
        raise SpecialPoint("a sum of roots has no definite sign at the recorded point")
    return lowest / (lowest + max(map(abs, by_power.values())))


def _annihilator(total: Sum) -> tuple[tuple[str, ...], Any]:
    """The parameters in the sum, and a non-zero polynomial in them and one more variable t that is 0 at t = the sum."""
    indices: dict[Base, int] = {}
    pending = [total]
    while pending:
        for base, exponent in (root for roots in pending.pop() for root in roots):
            if base not in indices and base.kind == SUM:
                pending.append(base.value)
            indices[base] = lcm(indices.get(base, 1), exponent.denominator)
    if prod(indices.values()) > MAX_ALGEBRAIC_DEGREE:
        raise TooLarge(f"a sum of roots is past the limit of algebraic degree {MAX_ALGEBRAIC_DEGREE}")
    radicands: dict[Base, Sum] = {base: base.value if base.kind == SUM else {(): base.value} for base in indices}
    coefficients = [c for terms in (total, *radicands.values()) for c in terms.values() if isinstance(c, Polynomial)]
    names = tuple(sorted({name for coefficient in coefficients for name in coefficient.names}))
    parameters = len(names)
    outermost_first = sorted(indices, key=lambda base: -base.serial)
    ring = polynomial_ring(parameters + 1 + len(indices))
    position = {base: parameters + 1 + k for k, base in enumerate(outermost_first)}

    def polynomial(terms: Sum) -> Any:
        result = ring.constant(0)
        for roots, coefficient in terms.items():
            is_symbolic = isinstance(coefficient, Polynomial)
            lifted = coefficient.over(names).project_to_context(ring) if is_symbolic else coefficient
            result += prod((ring.gen(position[base]) ** int(e * indices[base]) for base, e in roots), start=lifted)
        return result

    result = ring.gen(parameters) - polynomial(total)
    for base in outermost_first:
        if result.degrees()[position[base]] > 0:
            radicand = polynomial(radicands[base])
            result = result.resultant(ring.gen(position[base]) ** indices[base] - radicand, position[base])
    return names, result

"""Writes numbers as expressions. Equal numbers get the same text, unless they hold sums of roots."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from math import gcd
from operator import mul
from typing import Any

from flint import fmpq, fmpz

from . import radicals
from .bases import INTEGER, SUM, Base, Powers, divide_out, exact_root
from .expr import Expr, num, var
from .limits import MAX_BITS, MAX_EXPONENT, MAX_ROOT_INDEX
from .number import Number, number, split
from .polynomials import Polynomial
from .reading import read_expr

_SMALL_PRIMES = [fmpz(k) for k in range(2, 100) if fmpz(k).is_prime()]
Factor = tuple[Expr, Fraction]


def spell(value: Number) -> str:
    if value.text is None:
        value.text = str(to_expr(value))
    return value.text


def to_expr(value: Number) -> Expr:
    if value.is_zero:
        return num(0)
    if (flat := _rationalised(value)) is not None:
        return flat
    integers = {base: e for base, e in value.powers.items() if base.kind == INTEGER}
    others = [(_base(base), Fraction(e, value.denominator)) for base, e in value.powers.items() if base not in integers]
    others.sort(key=lambda factor: (factor[0].size, str(factor[0])))
    body = _monomial(_integer_factors(number(1, integers, value.denominator)) + others)
    return body if value.sign > 0 else -body


def _integer_factors(value: Number) -> list[Factor]:
    """A rational times the smallest possible root of a rational."""
    if value.bits * value.denominator > MAX_BITS // 2:
        ordered = sorted(value.powers.items(), key=lambda power: power[0].value)
        return [(num(int(base.value)), Fraction(e, value.denominator)) for base, e in ordered]
    radicand = fmpq(*(radicals.expand(part, 1)[()] for part in split(value.powers)))
    taken = exact_root(radicand.q, exact_root(radicand.p, value.denominator)[1])[1]
    index = value.denominator // taken
    factors: list[Factor] = []
    for inside, sign in ((radicand.p.root(taken), 1), (radicand.q.root(taken), -1)):
        outside = fmpz(1)
        for prime in _SMALL_PRIMES if 1 < index < inside.bit_length() else ():
            inside, times = divide_out(inside, prime**index)
            outside *= prime**times
        factors += [(num(int(n)), e) for n, e in ((outside, Fraction(sign)), (inside, Fraction(sign, index))) if n != 1]
    return factors


def _monomial(factors: list[Factor]) -> Expr:
    """Whole powers as one quotient, then one root for each index."""
    by_index: dict[int, list[tuple[Expr, int]]] = {1: []}
    for base, exponent in factors:
        by_index.setdefault(exponent.denominator, []).append((base, exponent.numerator))
    whole = by_index.pop(1)
    for index, group in sorted(by_index.items()):
        side = 1 if any(e > 0 for _, e in group) else -1
        whole.append((_root(_quotient([(base, e * side) for base, e in group]), index), side))
    return _quotient(whole)


def _root(radicand: Expr, index: int) -> Expr:
    """A root of a root, where the index is more than may be written."""
    while index > MAX_ROOT_INDEX:
        part = next((k for k in range(MAX_ROOT_INDEX, 1, -1) if index % k == 0), index)
        radicand, index = radicand ** Fraction(1, part), index // part
    return radicand ** Fraction(1, index)


def _power(base: Expr, exponent: int) -> Expr:
    if exponent <= MAX_EXPONENT:
        return base if exponent == 1 else base**exponent
    high, low = divmod(exponent, MAX_EXPONENT)
    most = _power(base**MAX_EXPONENT, high)
    return most * _power(base, low) if low else most


def _quotient(factors: list[tuple[Expr, int]]) -> Expr:
    top, bottom = ([_power(base, abs(e)) for base, e in factors if e * s > 0] for s in (1, -1))
    numerator = reduce(mul, top) if top else num(1)
    return numerator / reduce(mul, bottom) if bottom else numerator


def _base(base: Base) -> Expr:
    if base.kind == INTEGER:
        return num(int(base.value))
    return _sum(base.value if base.kind == SUM else {(): base.value})


def _sum(total: radicals.Sum) -> Expr:
    terms: list[tuple[tuple[Any, ...], bool, Expr]] = []
    for roots, coefficient in total.items():
        root_factors = sorted(((_base(base), e) for base, e in roots), key=lambda factor: str(factor[0]))
        for names, constant in coefficient.terms() if isinstance(coefficient, Polynomial) else [([], coefficient)]:
            size = abs(fmpq(constant))
            factors = [(num(int(n)), Fraction(e)) for n, e in ((size.p, 1), (size.q, -1)) if n != 1]
            term = _monomial(factors + [(_parameter(name), Fraction(e)) for name, e in names] + root_factors)
            order = [(str(base), e) for base, e in root_factors], sum(e for _, e in names), [(n, -e) for n, e in names]
            terms.append((order, constant < 0, term))
    terms.sort(key=lambda term: term[0])
    # Lead with a positive term, as in 1 - p.
    _, negative, result = terms.pop(next((k for k, term in enumerate(terms) if not term[1]), 0))
    result = -result if negative else result
    for _, negative, term in terms:
        result = result - term if negative else result + term
    return result


def _parameter(name: str) -> Expr:
    """A root that is taken as a parameter goes by its own text."""
    return read_expr(name) if "(" in name else var(name)


def _rationalised(value: Number) -> Expr | None:
    """A quotient of sums of square roots of primes, as one such sum over an integer."""
    if value.denominator > 2 or not any(base.kind == SUM for base in value.powers):
        return None
    if value.bits > 4096 or not _only_square_roots(value.powers, value.denominator):
        return None
    top, bottom = (radicals.expand(part, value.denominator) for part in split(value.powers))
    while prime := next((base for roots in bottom for base, _ in roots), None):
        conjugate = {roots: -c if any(base is prime for base, _ in roots) else c for roots, c in bottom.items()}
        top, bottom = radicals.multiply(top, conjugate), radicals.multiply(bottom, conjugate)
    common = gcd(int(bottom[()]), *map(int, top.values())) * (1 if bottom[()] > 0 else -1)
    total = _sum({roots: c * value.sign // common for roots, c in top.items()})
    return total if bottom[()] == common else total / int(bottom[()] // common)


def _only_square_roots(powers: Powers, denominator: int) -> bool:
    roots: set[tuple[Base, Fraction]] = set()
    for base, exponent in powers.items():
        if exponent % denominator:
            roots.add((base, Fraction(1, 2)))
        if base.kind == SUM:
            roots.update(root for term in base.value for root in term)
    plain = all(base.kind == INTEGER and base.irreducible and e == Fraction(1, 2) for base, e in roots)
    return plain and len(roots) <= 5 and all(base.frame is None for base in powers)

"""Polynomials in whole numbers: the wires of a family, the length of a vector, an exponent."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from ..exact.errors import InputError
from ..exact.expr import rational_text

Monomial = tuple[Any, ...]  # sizes, bits and ranks in the order of their text, each as often as it is a factor

MAX_MONOMIALS, MAX_FACTORS = 1_000, 20


class Count:
    """Two that compare equal are equal at every size."""

    def __init__(self, terms: Iterable[tuple[Monomial, int | Fraction]] = ()) -> None:
        summed: dict[Monomial, Fraction] = {}
        for monomial, coefficient in terms:
            summed[monomial] = summed.get(monomial, Fraction(0)) + coefficient
        order = sorted(summed, key=lambda monomial: (-len(monomial), list(map(str, monomial))))
        self.terms = {monomial: summed[monomial] for monomial in order if summed[monomial]}
        if len(order) > MAX_MONOMIALS or any(len(monomial) > MAX_FACTORS for monomial in order):
            raise InputError(
                f"this polynomial in sizes is past the limit of {MAX_MONOMIALS:,} terms or degree {MAX_FACTORS}."
            )

    @staticmethod
    def of(value: int | Fraction) -> Count:
        return Count([((), value)])

    @property
    def constant(self) -> Fraction | None:
        return self.terms.get((), Fraction(0)) if self.terms.keys() <= {()} else None

    @property
    def is_whole(self) -> bool:
        return all(coefficient.denominator == 1 for coefficient in self.terms.values())

    @property
    def is_plainly_natural(self) -> bool:
        return self.is_whole and all(coefficient > 0 for coefficient in self.terms.values())

    def __add__(self, other: Count) -> Count:
        return Count([*self.terms.items(), *other.terms.items()])

    def __neg__(self) -> Count:
        return -1 * self

    def __sub__(self, other: Count) -> Count:
        return self + -other

    def __mul__(self, other: Count) -> Count:
        pairs = ((m + n, a * b) for m, a in self.terms.items() for n, b in other.terms.items())
        return Count((tuple(sorted(monomial, key=str)), coefficient) for monomial, coefficient in pairs)

    def __rmul__(self, times: int | Fraction) -> Count:
        return Count.of(times) * self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Count) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(tuple(self.terms.items()))

    def __str__(self) -> str:
        text = ""
        for monomial, coefficient in sorted(self.terms.items(), key=lambda term: term[1] < 0):
            factors = [rational_text(abs(coefficient))] if abs(coefficient) != 1 or not monomial else []
            text += (" - " if coefficient < 0 else " + ") + "*".join([*factors, *map(str, monomial)])
        return text.removeprefix(" + ").strip() or "0"


NONE, ONCE = Count(), Count.of(1)

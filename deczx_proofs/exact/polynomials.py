"""Polynomials with rational coefficients, each in a ring of just the names that it mentions.

flint stores and walks an exponent for every variable of a ring, so one ring for thousands of parameters is too slow.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import compress
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly_ctx, fmpz

Constant: TypeAlias = int | fmpz | fmpq


@cache
def polynomial_ring(variables: int) -> Any:
    return fmpq_mpoly_ctx.get(tuple(f"x{k}" for k in range(variables)), "lex")


class Polynomial:
    """`flint` has one variable for each of the `names`, which are sorted."""

    __slots__ = ("names", "flint")

    def __init__(self, names: tuple[str, ...], flint: Any) -> None:
        self.names, self.flint = names, flint

    @staticmethod
    def variable(name: str) -> Polynomial:
        return Polynomial((name,), polynomial_ring(1).gen(0))

    @staticmethod
    def constant(value: Constant) -> Polynomial:
        return Polynomial((), polynomial_ring(0).constant(value))

    def over(self, names: tuple[str, ...]) -> Any:
        """In flint's ring for these names, which must hold all that occur."""
        if names == self.names:
            return self.flint
        place = {name: k for k, name in enumerate(names)}
        image = {k: place[name] for k, name in enumerate(self.names) if name in place}
        return self.flint.project_to_context(polynomial_ring(len(names)), image)

    def trimmed(self) -> Polynomial:
        """Without the names that have cancelled."""
        names = tuple(compress(self.names, (degree > 0 for degree in self.flint.degrees())))
        return Polynomial(names, self.over(names))

    def degrees(self) -> dict[str, int]:
        return dict(zip(self.names, map(int, self.flint.degrees()), strict=True))

    def terms(self) -> Iterator[tuple[list[tuple[str, int]], fmpq]]:
        for exponents, coefficient in self.flint.terms():
            yield [(name, int(e)) for name, e in zip(self.names, exponents, strict=True) if e], coefficient

    def at(self, point: Mapping[str, fmpq]) -> fmpq:
        return self.flint(*[point[name] for name in self.names]) if self.names else self.flint.leading_coefficient()

    def _beside(self, other: Polynomial | Constant) -> tuple[tuple[str, ...], Any, Any]:
        if not isinstance(other, Polynomial):
            return self.names, self.flint, other
        names = self.names if self.names == other.names else tuple(sorted({*self.names, *other.names}))
        return names, self.over(names), other.over(names)

    def __add__(self, other: Polynomial | Constant) -> Polynomial:
        names, a, b = self._beside(other)
        return Polynomial(names, a + b)

    def __mul__(self, other: Polynomial | Constant) -> Polynomial:
        names, a, b = self._beside(other)
        return Polynomial(names, a * b)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Polynomial:
        return Polynomial(self.names, -self.flint)

    def __sub__(self, other: Polynomial) -> Polynomial:
        return self + -other

    def __pow__(self, exponent: int) -> Polynomial:
        return Polynomial(self.names, self.flint**exponent)

    def __len__(self) -> int:
        """The number of terms. So only the zero polynomial is false."""
        return len(self.flint)

    def key(self) -> tuple[tuple[str, ...], str]:
        """The same for two polynomials just when they are equal."""
        own = self.trimmed()
        return own.names, str(own.flint)

    def __repr__(self) -> str:
        return f"({self.flint} in {', '.join(self.names)})"

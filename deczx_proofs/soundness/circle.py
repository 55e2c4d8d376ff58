"""Gives each angle that is a symbol a rational cosine and sine, so that a complex entry is two real numbers."""

from __future__ import annotations

from fractions import Fraction

from ..evaluation.number import Complex
from ..evaluation.ring import Kind
from ..exact.angles import Angle, cosine
from ..exact.number import ZERO, Number, rational

Pair = tuple[Number, Number]  # the real part and the imaginary part


class CirclePoint:
    """Different names get different points."""

    def __init__(self) -> None:
        self._points: dict[tuple[str, ...], Pair] = {}

    def phase(self, angle: Angle) -> Pair:
        """Of an angle that is one name, or a multiple of pi."""
        return self._named(*angle.terms) if angle.half_turns is None else _turned(angle.half_turns / 2)

    def value(self, number: Complex) -> Pair:
        """Of a sum of rational multiples of products of phases."""
        real = imag = ZERO
        for coefficient, powers in number.terms():
            a, b = rational(coefficient), ZERO
            for base, exponent in powers.items():
                is_named = base.kind == Kind.PHASE
                cos, sin = self._named(base.name) if is_named else _turned(abs(exponent))
                for _ in range(abs(int(exponent)) if is_named else 1):
                    a, b = (
                        (a * cos - b * sin, a * sin + b * cos)
                        if exponent > 0
                        else (a * cos + b * sin, b * cos - a * sin)
                    )
            real, imag = real + a, imag + b
        return real, imag

    def _named(self, name: tuple[str, ...]) -> Pair:
        k = len(self._points) + 2
        point = rational(Fraction(k * k - 1, k * k + 1)), rational(Fraction(2 * k, k * k + 1))
        return self._points.setdefault(name, point)


def _turned(turns: Fraction) -> Pair:
    return cosine(turns), cosine(turns - Fraction(1, 4))

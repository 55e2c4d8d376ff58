"""Cheap bounds on an expression over the declared ranges. They settle most range checks without the solver."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from .domain import PROB
from .expr import Expr

_MAX_BITS = 2_000


class Interval(NamedTuple):
    """Closed at both ends. None is unbounded."""

    low: Fraction | None = None
    high: Fraction | None = None

    def within(self, low: int, high: int | None = None) -> bool:
        return (
            self.low is not None and self.low >= low and (high is None or self.high is not None and self.high <= high)
        )

    @property
    def is_positive(self) -> bool:
        return self.low is not None and self.low > 0


UNIT, NON_NEGATIVE = Interval(Fraction(0), Fraction(1)), Interval(Fraction(0))


def bound(node: Expr, operands: list[Interval], kinds: Mapping[str, str]) -> Interval:
    """Bounds on `node` wherever it is defined, from those on its operands."""
    result = _bound(node, operands, kinds)
    if any(end and end.numerator.bit_length() + end.denominator.bit_length() > _MAX_BITS for end in result):
        return _loosened(result)
    return result


def _loosened(interval: Interval) -> Interval:
    return UNIT if interval.within(0, 1) else NON_NEGATIVE if interval.within(0) else Interval()


def _bound(node: Expr, operands: list[Interval], kinds: Mapping[str, str]) -> Interval:
    if node.op == "num":
        return Interval(node.value, node.value)
    if node.op == "var":
        return UNIT if kinds[node.name] == PROB else NON_NEGATIVE
    a, b = operands[0], operands[-1]
    if node.op in ("neg", "-"):
        b = Interval(None if b.high is None else -b.high, None if b.low is None else -b.low)
    if node.op == "neg":
        return b
    if node.op in ("+", "-"):
        return Interval(*(None if x is None or y is None else x + y for x, y in zip(a, b, strict=True)))
    if node.op == "xor":
        return UNIT if a.within(0, 1) and b.within(0, 1) else Interval()
    if node.op == "^":
        if a.within(0):
            return _loosened(a) if node.value >= 0 else NON_NEGATIVE
        return NON_NEGATIVE if node.is_root or node.value.numerator % 2 == 0 else Interval()
    if not (a.within(0) and b.within(0)):
        return Interval()
    if node.op == "/":
        b = Interval(1 / b.high if b.high else Fraction(0), 1 / b.low if b.low else None)
    return Interval(*(None if x is None or y is None else x * y for x, y in zip(a, b, strict=True)))

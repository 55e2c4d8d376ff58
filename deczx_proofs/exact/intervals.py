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
        return UNIT if result.within(0, 1) else NON_NEGATIVE if result.within(0) else Interval()
    return result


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
        return _power(a, node.value)
    if node.op == "/":
        if not b.within(0):
            return Interval()
        b = Interval(1 / b.high if b.high else Fraction(0), 1 / b.low if b.low else None)
    products = [x * y for x in a for y in b if x is not None and y is not None]
    if len(products) == 4:
        return Interval(min(products), max(products))
    return Interval(min(products)) if a.within(0) and b.within(0) else Interval()


def _power(base: Interval, exponent: Fraction) -> Interval:
    never_negative = base.within(0) or exponent.denominator != 1 or exponent.numerator % 2 == 0
    if exponent >= 0 and base.within(-1, 1):
        return UNIT if never_negative else Interval(Fraction(-1), Fraction(1))
    return NON_NEGATIVE if never_negative else Interval()

"""Builds the expressions and the comparisons of which obligations are made."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import product
from math import prod
from operator import add, mul
from typing import NamedTuple

from ..exact.domain import Comparison
from ..exact.expr import Expr, Operand, as_expr, num
from ..kernel.forms import BIT, POSITIVE, PROBABILITY, UNCERTAIN, WEIGHT

Bits = dict[str, int]


def assignments(names: Sequence[str]) -> Iterator[Bits]:
    for bits in product((0, 1), repeat=len(names)):
        yield dict(zip(names, bits, strict=True))


def parity(mask: int) -> int:
    return mask.bit_count() % 2


def _literal(expr: Expr) -> Fraction | None:
    if expr.op == "neg" and expr.args[0].op == "num":
        return -expr.args[0].value
    return expr.value if expr.op == "num" else None


def _gathered(operands: Iterable[Operand]) -> tuple[list[Fraction], list[Expr]]:
    read = [(_literal(expr), expr) for expr in map(as_expr, operands)]
    return [value for value, _ in read if value is not None], [expr for value, expr in read if value is None]


def times(factors: Iterable[Operand]) -> Expr:
    """The product, with its literal numbers gathered."""
    literals, rest = _gathered(factors)
    literal = prod(literals)
    if not literal or not rest:
        return num(literal)
    return reduce(mul, rest if literal == 1 else [num(literal), *rest])


def total(terms: Iterable[Operand]) -> Expr:
    """The sum, with its literal numbers gathered."""
    literals, rest = _gathered(terms)
    literal = sum(literals)
    return reduce(add, [num(literal), *rest] if literal or not rest else rest)


class Weight(NamedTuple):
    """A complex number, as the two real ones that z3 is given."""

    real: Expr
    imag: Expr = num(0)

    @property
    def is_real(self) -> bool:
        return _literal(self.imag) == 0

    @property
    def is_zero(self) -> bool:
        return self.is_real and _literal(self.real) == 0

    def conjugate(self) -> Weight:
        return Weight(self.real, times([-1, self.imag]))


def as_weight(value: Weight | Operand) -> Weight:
    return value if isinstance(value, Weight) else Weight(as_expr(value))


def weight_product(factors: Iterable[Weight | Operand]) -> Weight:
    listed = list(map(as_weight, factors))
    real, imag = times(factor.real for factor in listed if factor.is_real), num(0)
    for a, b in (factor for factor in listed if not factor.is_real):
        real, imag = total([times([real, a]), times([-1, imag, b])]), total([times([real, b]), times([imag, a])])
    return Weight(real, imag)


def weight_sum(terms: Iterable[Weight | Operand]) -> Weight:
    listed = list(map(as_weight, terms))
    return Weight(total(term.real for term in listed), total(term.imag for term in listed))


def compare(left: Operand, op: str, right: Operand) -> Comparison:
    return Comparison(as_expr(left), op, as_expr(right))


def equal(left: Operand, right: Operand) -> Comparison:
    return compare(left, "=", right)


def in_range(value: Expr, bounds: str) -> list[Comparison]:
    return {
        WEIGHT: [compare(value, ">=", 0)],
        POSITIVE: [compare(value, ">", 0)],
        UNCERTAIN: [compare(value, ">", 0), compare(value, "<", 1)],
        PROBABILITY: [compare(value, ">=", 0), compare(value, "<=", 1)],
        BIT: [equal(value * (1 - value), 0)],
    }[bounds]


def defined(value: Expr) -> list[Comparison]:
    """No divisor is 0, and no root is of a negative number."""
    divisors = [node.args[-1] for node in value.nodes() if node.op == "/" or (node.op == "^" and node.value < 0)]
    radicands = [node.args[0] for node in value.nodes() if node.is_root]
    return [compare(divisor, "!=", 0) for divisor in divisors] + [compare(base, ">=", 0) for base in radicands]

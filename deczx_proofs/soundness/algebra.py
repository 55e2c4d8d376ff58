"""Builds the expressions and the comparisons of which obligations are made."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import product
from operator import add, mul

from ..exact.domain import Comparison
from ..exact.expr import Expr, Operand, as_expr, num
from ..kernel.forms import BIT, POSITIVE, PROBABILITY, WEIGHT

Bits = dict[str, int]


def assignments(names: Sequence[str]) -> Iterator[Bits]:
    for bits in product((0, 1), repeat=len(names)):
        yield dict(zip(names, bits, strict=True))


def parity(mask: int) -> int:
    return mask.bit_count() % 2


def times(factors: Iterable[Operand]) -> Expr:
    """The product, with its literal numbers gathered."""
    literal, rest = Fraction(1), []
    for factor in map(as_expr, factors):
        if factor.op == "num":
            literal *= factor.value
        else:
            rest.append(factor)
    if not literal or not rest:
        return num(literal)
    return reduce(mul, rest if literal == 1 else [num(literal), *rest])


def total(terms: Iterable[Expr]) -> Expr:
    kept = [term for term in terms if term.op != "num" or term.value]
    return reduce(add, kept) if kept else num(0)


def compare(left: Operand, op: str, right: Operand) -> Comparison:
    return Comparison(as_expr(left), op, as_expr(right))


def equal(left: Operand, right: Operand) -> Comparison:
    return compare(left, "=", right)


def in_range(value: Expr, bounds: str) -> list[Comparison]:
    return {
        WEIGHT: [compare(value, ">=", 0)],
        POSITIVE: [compare(value, ">", 0)],
        PROBABILITY: [compare(value, ">=", 0), compare(value, "<=", 1)],
        BIT: [equal(value * (1 - value), 0)],
    }[bounds]


def defined(value: Expr) -> list[Comparison]:
    """No divisor is 0, and no root is of a negative number."""
    divisors = [node.args[-1] for node in value.nodes() if node.op == "/" or (node.op == "^" and node.value < 0)]
    radicands = [node.args[0] for node in value.nodes() if node.is_root]
    return [compare(divisor, "!=", 0) for divisor in divisors] + [compare(base, ">=", 0) for base in radicands]

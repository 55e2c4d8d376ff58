"""Vectors and matrices over F2 whose dimensions are sizes, as Python users hold them."""

from __future__ import annotations

import builtins
import math
from collections.abc import Callable
from typing import Any

from ..families.build import Builder
from ..families.claim import Condition
from ..families.terms import Term
from .kinds import Kinds
from .numbers import Assumption, Holder, read_part


def _built(make: Callable[..., Any], *operands: Any) -> Any:
    """`make` gets a builder, and the operands as terms."""
    kinds: Kinds = {}
    parts = [read_part(operand, kinds) for operand in operands]
    builder = Builder(kinds)
    return make(builder, *map(builder.term, parts))


def arithmetic(op: str, *operands: Any) -> Quantity:
    if op == "@":
        return Quantity(_built(Builder.times, *operands))
    return Quantity(_built(lambda builder, *terms: builder.arithmetic(op, *terms), *operands))


def _operator(op: str, reflected: bool = False) -> Callable[[Quantity, Any], Quantity]:
    return lambda self, other: arithmetic(op, other, self) if reflected else arithmetic(op, self, other)


def _comparison(op: str) -> Callable[[Quantity, Any], Assumption]:
    return lambda self, other: Assumption(_built(lambda _, left, right: Condition(left, op, right), self, other))


class Quantity(Holder):
    """A vector, a matrix, or a number made from one. Arithmetic on vectors is entry by entry."""

    __array_ufunc__ = None  # so that numpy leaves the operation to this class
    __add__, __sub__, __mul__, __truediv__, __pow__ = map(_operator, "+-*/^")
    __radd__, __rsub__, __rmul__, __rtruediv__, __rpow__ = (_operator(op, reflected=True) for op in "+-*/^")
    __matmul__, __rmatmul__ = _operator("@"), _operator("@", reflected=True)
    __lt__, __le__, __gt__, __ge__ = map(_comparison, ("<", "<=", ">", ">="))

    def __neg__(self) -> Quantity:
        return arithmetic("neg", self)

    def __repr__(self) -> str:
        return str(self.term)


def _of(method: Callable[[Builder, str, Term], Term], op: str, operand: Any) -> Quantity:
    return Quantity(_built(lambda builder, term: method(builder, op, term), operand))


def fill(length: Any, value: Any) -> Quantity:
    """The vector that has this value in each entry."""
    return Quantity(_built(Builder.fill, length, value))


def prod(vector: Any, **options: Any) -> Any:
    """The product of a vector's entries. Of anything else it is Python's own."""
    return _of(Builder.of_vector, "prod", vector) if isinstance(vector, Quantity) else math.prod(vector, **options)


def sum(vector: Any, *more: Any, **options: Any) -> Any:
    """The sum of a vector's entries. Of anything else it is Python's own."""
    if isinstance(vector, Quantity) and not more and not options:
        return _of(Builder.of_vector, "sum", vector)
    return builtins.sum(vector, *more, **options)


def transpose(matrix: Any) -> Quantity:
    return _of(Builder.of_matrix, "transpose", matrix)


def rank(matrix: Any) -> Quantity:
    """Over F2."""
    return _of(Builder.of_matrix, "rank", matrix)

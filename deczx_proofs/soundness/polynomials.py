"""Turns expressions and exact numbers into sympy's rational functions, where equality is decided by normal forms."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ..exact.expr import ARITHMETIC, Expr
from ..exact.number import Number
from ..exact.spelling import to_expr
from .shapes import need


class RationalFunctions:
    def __init__(self, names: Iterable[str]) -> None:
        from sympy import QQ, Symbol

        listed = list(names)
        self.field = QQ.frac_field(*map(Symbol, listed))
        self.symbols = dict(zip(listed, self.field.gens, strict=True))

    def of(self, expr: Expr, values: Mapping[str, Any]) -> Any:
        def combine(node: Expr, operands: list[Any]) -> Any:
            if node.op == "num":
                return self.field(node.value.numerator) / node.value.denominator
            if node.op == "var":
                return values[node.name]
            need(not node.is_root, "f holds a root")
            return operands[0] ** int(node.value) if node.op == "^" else ARITHMETIC[node.op](*operands)

        return expr.fold(combine)

    def of_number(self, value: Number) -> Any:
        return self.of(to_expr(value), self.symbols)

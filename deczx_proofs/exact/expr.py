"""Numeric expressions as they were written: nothing is simplified, so `p/p` is still undefined at 0.

No function here recurses, so a sum of thousands of terms is ordinary.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, TypeVar

from flint import fmpz

from .errors import InputError, Location
from .limits import MAX_EXPONENT, MAX_EXPRESSION_NODES, MAX_ROOT_INDEX

T = TypeVar("T")

PRECEDENCE = {"xor": 1, "+": 2, "-": 2, "*": 3, "/": 3, "neg": 4, "^": 5}
ATOM = 6
# What the operators other than `^` mean, for any values that Python's arithmetic applies to.
ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "neg": operator.neg,
    "xor": lambda a, b: a + b - 2 * a * b,
}


class Expr:
    """A node: `num` (a non-negative `value`), `var` (a `name`), `^` (exponent in `value`), `neg`, or a binary one.

    Expressions are equal when their text is. `where` is for messages only.
    """

    __slots__ = ("op", "args", "value", "name", "where", "size", "is_constant", "_text")

    def __init__(
        self,
        op: str,
        args: tuple[Expr, ...] = (),
        value: Fraction = Fraction(0),
        name: str = "",
        where: Location | None = None,
    ) -> None:
        self.op, self.args, self.value, self.name, self.where = op, args, value, name, where
        self.size: int = 1 + sum(arg.size for arg in args)
        self.is_constant: bool = op != "var" and all(arg.is_constant for arg in args)
        self._text: str | None = None
        if self.size > MAX_EXPRESSION_NODES:
            raise InputError(f"this number has more than {MAX_EXPRESSION_NODES:,} terms and operators.", where)
        if op == "^" and (abs(value.numerator) > MAX_EXPONENT or value.denominator > MAX_ROOT_INDEX):
            raise InputError(
                f"this exponent is past the limit: at most {MAX_EXPONENT:,} over at most {MAX_ROOT_INDEX:,}.", where
            )

    def at(self, where: Location | None) -> Expr:
        return Expr(self.op, self.args, self.value, self.name, where)

    def nodes(self) -> Iterator[Expr]:
        """Each distinct node once, operands before their operator."""
        seen: set[int] = set()
        stack = [(self, False)]
        while stack:
            node, expanded = stack.pop()
            if expanded:
                yield node
            elif id(node) not in seen:
                seen.add(id(node))
                stack.append((node, True))
                stack.extend((arg, False) for arg in reversed(node.args))

    def fold(self, combine: Callable[[Expr, list[T]], T]) -> T:
        """Compute bottom up: `combine` gets a node and the results for its operands."""
        if not self.args:
            return combine(self, [])
        results: dict[int, T] = {}
        for node in self.nodes():
            results[id(node)] = combine(node, [results[id(arg)] for arg in node.args])
        return results[id(self)]

    def variables(self) -> set[str]:
        return set() if self.is_constant else {node.name for node in self.nodes() if node.op == "var"}

    @property
    def is_root(self) -> bool:
        return self.op == "^" and self.value.denominator != 1

    @property
    def precedence(self) -> int:
        if self.op == "num":
            return ATOM if self.value.denominator == 1 else PRECEDENCE["/"]
        return ATOM if self.op == "var" or self._is_sqrt else PRECEDENCE[self.op]

    @property
    def _is_sqrt(self) -> bool:
        return self.op == "^" and self.value == Fraction(1, 2)

    def _pieces(self) -> list[str | Expr]:
        def operand(arg: Expr, lowest: int) -> list[str | Expr]:
            return [arg] if arg.precedence >= lowest else ["(", arg, ")"]

        if self.op == "num":
            return [rational_text(self.value)]
        if self.op == "var":
            return [self.name]
        if self._is_sqrt:
            return ["sqrt(", self.args[0], ")"]
        if self.op == "^":
            plain = self.value.denominator == 1 and self.value >= 0
            return [*operand(self.args[0], ATOM), f"^{self.value}" if plain else f"^({self.value})"]
        if self.op == "neg":
            return ["-", *operand(self.args[0], PRECEDENCE["^"])]
        level = PRECEDENCE[self.op]
        sign = self.op if self.op in "*/" else f" {self.op} "
        return [*operand(self.args[0], level), sign, *operand(self.args[1], level + 1)]

    def __str__(self) -> str:
        if self._text is None:
            parts: list[str] = []
            stack: list[str | Expr] = [self]
            while stack:
                item = stack.pop()
                if isinstance(item, str):
                    parts.append(item)
                else:
                    stack.extend(reversed(item._pieces()))
            self._text = "".join(parts)
        return self._text

    def __repr__(self) -> str:
        return f"Expr({str(self)!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expr) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))

    def __add__(self, other: Operand) -> Expr:
        return Expr("+", (self, as_expr(other)))

    def __radd__(self, other: Operand) -> Expr:
        return as_expr(other) + self

    def __sub__(self, other: Operand) -> Expr:
        return Expr("-", (self, as_expr(other)))

    def __rsub__(self, other: Operand) -> Expr:
        return as_expr(other) - self

    def __mul__(self, other: Operand) -> Expr:
        return Expr("*", (self, as_expr(other)))

    def __rmul__(self, other: Operand) -> Expr:
        return as_expr(other) * self

    def __truediv__(self, other: Operand) -> Expr:
        return Expr("/", (self, as_expr(other)))

    def __rtruediv__(self, other: Operand) -> Expr:
        return as_expr(other) / self

    def __neg__(self) -> Expr:
        return Expr("neg", (self,))

    def __pow__(self, exponent: int | Fraction) -> Expr:
        return Expr("^", (self,), Fraction(exponent))


Operand = Expr | int | Fraction


def num(value: int | Fraction, where: Location | None = None) -> Expr:
    literal = Expr("num", value=abs(Fraction(value)), where=where)
    return literal if value >= 0 else Expr("neg", (literal,), where=where)


def var(name: str, where: Location | None = None) -> Expr:
    return Expr("var", name=name, where=where)


def xor(left: Operand, right: Operand) -> Expr:
    return Expr("xor", (as_expr(left), as_expr(right)))


def as_expr(value: Operand) -> Expr:
    if isinstance(value, Expr):
        return value
    if not isinstance(value, int | Fraction):
        raise TypeError(f"{value!r} is not an exact number")
    return num(value)


def rational_text(value: Fraction) -> str:
    # Python refuses to print long integers; flint does not.
    top = str(fmpz(value.numerator))
    return top if value.denominator == 1 else f"{top}/{fmpz(value.denominator)}"


def brief(item: object, width: int = 60) -> str:
    """Text short enough for a message."""
    text = str(item)
    return text if len(text) <= width else f"{text[: width - 12]}…{text[-11:]}"

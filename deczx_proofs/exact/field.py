"""Evaluates written expressions to exact numbers, at a point or as functions near it."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from flint import fmpq

from .bases import Frame
from .domain import SIGNS, Comparison, Point
from .errors import TooLarge, Undefined
from .expr import ARITHMETIC, Expr
from .limits import MAX_BITS, TOO_MANY_DIGITS
from .number import ONE, Number, from_polynomial, rational
from .polynomials import Polynomial

Formula = Callable[[Mapping[str, Any]], Number]

_OPERATIONS: dict[str, Callable[..., Number]] = ARITHMETIC | {
    "-": lambda a, b: b.complement() if a is ONE else a - b,
    "xor": Number.xor,
}
_MAX_DENOMINATOR = 1 << 32


class Field:
    """Gives each parameter a value. Numbers of two fields must not be mixed, unless they are constants.

    `angles` has the value of each angle that is fixed. The others stay symbols.
    """

    def __init__(self, values: Mapping[str, Number] | None = None, frame: Frame | None = None) -> None:
        self.values, self._frame = dict(values or {}), frame
        self._known: dict[Expr, Number] = {}
        self.angles: Mapping[str, Expr] = {}

    @staticmethod
    def at(point: Point, angles: Mapping[str, Expr] | None = None) -> Field:
        """Each parameter is the number that the point gives it."""
        numbers = Field({name: rational(value) for name, value in point.items()})
        numbers.angles = angles or {}
        return numbers

    @staticmethod
    def near(point: Point) -> Field:
        """Each parameter stays a symbol. The point only settles signs.

        If the point has a coordinate under the text of a root, that root is one more symbol.
        """
        if not point:
            return Field()
        frame = Frame(point)
        return Field({name: from_polynomial(Polynomial.variable(name), frame) for name in sorted(point)}, frame)

    def evaluate(self, expr: Expr) -> Number:
        value = self._known.get(expr)
        if value is None:
            value = self._known[expr] = self._number(expr.fold(self._node))
        return value

    def _number(self, value: Any) -> Number:
        return value if isinstance(value, Number) else from_polynomial(value, self._frame)

    def _node(self, node: Expr, operands: list[Any]) -> Any:
        """A Number; or, while a sum of monomials is being read, a polynomial, so that it is factored only once."""
        if node.op == "var":
            if node.name not in self.values:
                raise Undefined(f"{node.name} is not a parameter")
            return Polynomial.variable(node.name) if self._frame else self.values[node.name]
        if self._frame and node.is_root and str(node) in self.values:
            return Polynomial.variable(str(node))
        if self._frame and node.op == "num":
            return Polynomial.constant(fmpq(node.value.numerator, node.value.denominator))
        if self._frame and not any(isinstance(operand, Number) for operand in operands):
            if node.op in ("+", "-", "neg"):
                return ARITHMETIC[node.op](*operands)
            if all(map(_is_small_monomial, operands)):
                if node.op == "*":
                    return operands[0] * operands[1]
                if node.op == "^" and node.value in range(1, 100):
                    return operands[0] ** int(node.value)
        value = _operate(node, list(map(self._number, operands)))
        if value.bits > MAX_BITS or value.denominator > _MAX_DENOMINATOR:
            raise TooLarge(TOO_MANY_DIGITS)
        return value

    def holds(self, comparison: Comparison) -> bool:
        return (self.evaluate(comparison.left) - self.evaluate(comparison.right)).sign in SIGNS[comparison.op]


def _is_small_monomial(polynomial: Polynomial) -> bool:
    flint = polynomial.flint
    return len(flint) == 1 and flint.total_degree() < 100 and flint.leading_coefficient().height_bits() < 1000


def _operate(node: Expr, operands: list[Number]) -> Number:
    if node.op == "num":
        return rational(node.value)
    return operands[0] ** node.value if node.op == "^" else _OPERATIONS[node.op](*operands)


@lru_cache(maxsize=4096)
def formula(expr: Expr) -> Formula:
    """`expr` as a function of its variables' values, for expressions that are evaluated many times."""
    if expr.is_constant:
        constant = Field().evaluate(expr)
        return lambda _: constant
    if expr.op == "var":
        return operator.itemgetter(expr.name)
    nodes = list(expr.nodes())
    slot = {id(node): k for k, node in enumerate(nodes)}
    program = [(node, None if node.args else formula(node), [slot[id(arg)] for arg in node.args]) for node in nodes]

    def run(values: Mapping[str, Any]) -> Number:
        results: list[Number] = []
        for node, leaf, operands in program:
            results.append(leaf(values) if leaf else _operate(node, [results[k] for k in operands]))
        return results[-1]

    return run

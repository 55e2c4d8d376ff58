"""Evaluates written numbers and angles to exact complex numbers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction

from ..exact.angles import POLYNOMIAL
from ..exact.errors import InputError, Undefined
from ..exact.expr import ARITHMETIC, Expr, brief
from ..exact.limits import MAX_ANGLE_DEGREE
from .enclosure import PI_SYMBOL
from .number import ONE, Complex, Operand, as_complex, power_of, symbol, turn
from .ring import Base, Kind

PI = symbol(PI_SYMBOL)


class Values:
    """Gives each name a value. `pi` is the constant unless it is given another."""

    def __init__(self, values: Mapping[str, Complex] | None = None) -> None:
        self.values = {"pi": PI, **(values or {})}
        self._known: dict[Expr, Complex] = {}

    @staticmethod
    def symbolic(names: Iterable[str]) -> Values:
        return Values({name: symbol(name) for name in names})

    @staticmethod
    def at(point: Mapping[str, Expr]) -> Values:
        """The point's own expressions may hold the constant `pi`, and no other name."""
        return Values({name: Values().evaluate(value) for name, value in point.items()})

    def evaluate(self, expr: Expr) -> Complex:
        if expr not in self._known:
            self._known[expr] = expr.fold(self._node)
        return self._known[expr]

    def _node(self, node: Expr, operands: list[Complex]) -> Complex:
        if node.op == "num":
            return as_complex(node.value)
        if node.op == "var":
            if node.name not in self.values:
                raise Undefined(f"{brief(node.name)} has no value")
            return self.values[node.name]
        return operands[0] ** node.value if node.op == "^" else ARITHMETIC[node.op](*operands)


def phase(angle: Operand) -> Complex:
    """e^(i angle)."""
    angle = as_complex(angle)
    if not angle.bottom.is_constant() or any(base.kind != Kind.SYMBOL for base in angle.bases()):
        raise InputError(f"this is not an angle. {POLYNOMIAL}")
    result = ONE
    for coefficient, powers in angle.terms():
        if sum(powers.values()) > MAX_ANGLE_DEGREE:
            raise InputError(f"an angle is past the limit of degree {MAX_ANGLE_DEGREE}.")
        names = tuple(base.name for base, exponent in powers.items() for _ in range(int(exponent)))
        result *= turn(coefficient / 2) if names == (PI_SYMBOL,) else power_of(Base(Kind.PHASE, 0, names), coefficient)
    return result


def cos(angle: Operand) -> Complex:
    return phase(angle).real


def sin(angle: Operand) -> Complex:
    return phase(angle).imag


def sqrt(value: Operand) -> Complex:
    return as_complex(value) ** Fraction(1, 2)

"""Evaluates written numbers and angles to exact complex numbers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction

from ..exact.errors import InputError, Undefined
from ..exact.expr import ARITHMETIC, Expr, brief
from .enclosure import PI_SYMBOL
from .number import ONE, Complex, Operand, as_complex, power_of, symbol, turn
from .ring import Base, Kind

PI = symbol(PI_SYMBOL)
_MAX_ANGLE_DEGREE = 100

_POLYNOMIAL = "An angle is a polynomial in pi and the declared names, with rational coefficients, such as a/2 + pi/4."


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


def require_angle(angle: Expr) -> None:
    """Raise InputError unless it is a polynomial with rational coefficients as written, and so defined everywhere."""
    constants = Values()
    for node in angle.nodes():
        if node.op == "/" or node.is_root or (node.op == "^" and node.value < 0):
            part = node.args[1] ** -1 if node.op == "/" else node
            try:
                is_rational = part.is_constant and constants.evaluate(part).as_fraction() is not None
            except Undefined as error:
                raise InputError(f"{brief(node)} is {error}. Correct it.", node.where or angle.where) from None
            if not is_rational:
                raise InputError(f"{brief(node)} cannot stand in an angle. {_POLYNOMIAL}", node.where or angle.where)


def phase(angle: Operand) -> Complex:
    """e^(i angle)."""
    angle = as_complex(angle)
    if not angle.bottom.is_constant() or any(base.kind != Kind.SYMBOL for base in angle.bases()):
        raise InputError(f"{brief(angle)} is not an angle. {_POLYNOMIAL}")
    result = ONE
    for coefficient, powers in angle.terms():
        if sum(powers.values()) > _MAX_ANGLE_DEGREE:
            raise InputError(f"an angle is past the limit of degree {_MAX_ANGLE_DEGREE}.")
        names = tuple(base.name for base, exponent in powers.items() for _ in range(int(exponent)))
        result *= turn(coefficient / 2) if names == (PI_SYMBOL,) else power_of(Base(Kind.PHASE, 0, names), coefficient)
    return result


def cos(angle: Operand) -> Complex:
    return phase(angle).real


def sin(angle: Operand) -> Complex:
    return phase(angle).imag


def sqrt(value: Operand) -> Complex:
    return as_complex(value) ** Fraction(1, 2)

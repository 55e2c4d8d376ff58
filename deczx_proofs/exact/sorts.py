"""The sorts of value that a node can hold, and how each is computed from an expression and written as one."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from .angles import Angle, angle_formula, as_angle, evaluate_angle
from .expr import Expr
from .field import Field, formula
from .number import Number
from .spelling import spell, to_expr

Value = Number | Angle


class Sort(NamedTuple):
    evaluate: Callable[[Field, Expr], Value]
    formula: Callable[[Expr], Callable[[Mapping[str, Any]], Value]]  # gives what a node holds


def _angle_in(numbers: Field, expr: Expr) -> Angle:
    known = {name: as_angle(numbers.values[name]) for name in expr.variables() if name in numbers.values}
    return evaluate_angle(expr, known | {name: evaluate_angle(value, {}) for name, value in numbers.angles.items()})


NUMBERS, ANGLES = Sort(Field.evaluate, formula), Sort(_angle_in, angle_formula)


def as_held(value: Value) -> Value:
    return value.reduced if isinstance(value, Angle) else value


def written(value: Value) -> Expr:
    return value.written if isinstance(value, Angle) else to_expr(value)


def spelled(value: Value) -> str:
    return str(value.written) if isinstance(value, Angle) else spell(value)

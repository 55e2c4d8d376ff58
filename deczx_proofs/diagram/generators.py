"""The generators of the calculus."""

from __future__ import annotations

from ..exact.expr import Expr, Operand, as_expr, num
from .diagram import GREEN, RED, Diagram, Spider, require_within_limits

DEFAULT_PARAMETER: dict[str, Expr] = {GREEN: num(1), RED: num(0)}


def spider(colour: str, inputs: int, outputs: int, parameter: Operand) -> Diagram:
    require_within_limits(max(inputs, outputs))
    legs = inputs + outputs
    return Diagram.of(inputs, outputs, [Spider(colour, as_expr(parameter))], [(leg, legs) for leg in range(legs)])


def green(inputs: int, outputs: int, weight: Operand = DEFAULT_PARAMETER[GREEN]) -> Diagram:
    return spider(GREEN, inputs, outputs, weight)


def red(inputs: int, outputs: int, probability: Operand = DEFAULT_PARAMETER[RED]) -> Diagram:
    return spider(RED, inputs, outputs, probability)


def scalar(value: Operand) -> Diagram:
    return Diagram.of(0, 0, scalars=[as_expr(value)])


def identity(wires: int = 1) -> Diagram:
    return Diagram.identity(wires)


SWAP = Diagram.of(2, 2, edges=[(0, 3), (1, 2)])
CUP = Diagram.of(0, 2, edges=[(0, 1)])
CAP = Diagram.of(2, 0, edges=[(0, 1)])
EMPTY = identity(0)

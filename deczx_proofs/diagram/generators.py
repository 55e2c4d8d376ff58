"""Each generator as a diagram. docs/reference/calculus.md says what they mean."""

from __future__ import annotations

from functools import partial

from ..exact.expr import Operand, as_expr, var
from .diagram import Diagram, Spider, require_within_limits
from .table import GENERATORS, GREEN, GROUND, H_BOX, HADAMARD_BOX, RED, X_SPIDER, Z_SPIDER, Calculus


def spider(colour: str, inputs: int, outputs: int, parameter: Operand | None = None) -> Diagram:
    require_within_limits(max(inputs, outputs))
    legs = inputs + outputs
    node = Spider(colour, GENERATORS[colour].default if parameter is None else as_expr(parameter))
    calculus = Calculus.DECOHERED if colour in Calculus.DECOHERED.generators else Calculus.DISCARD
    return Diagram.of(inputs, outputs, [node], [(leg, legs) for leg in range(legs)], calculus=calculus)


def scalar(value: Operand) -> Diagram:
    return Diagram.of(0, 0, scalars=[as_expr(value)])


def identity(wires: int = 1) -> Diagram:
    return Diagram.identity(wires)


green, red, zspider, xspider, hbox = (partial(spider, colour) for colour in (GREEN, RED, Z_SPIDER, X_SPIDER, H_BOX))
HADAMARD, DISCARD = spider(HADAMARD_BOX, 1, 1), spider(GROUND, 1, 0)
SWAP = Diagram.of(2, 2, edges=[(0, 3), (1, 2)])
CUP = Diagram.of(0, 2, edges=[(0, 1)])
CAP = Diagram.of(2, 0, edges=[(0, 1)])
EMPTY = identity(0)
PI = var("pi")

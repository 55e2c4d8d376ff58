"""What a diagram stands for in scalable notation. Only pictures read this; the mathematics is in the wiring."""

from __future__ import annotations

from typing import NamedTuple

from ..diagram.diagram import Diagram
from ..exact.expr import Expr
from .binary import Matrix


class Register(NamedTuple):
    """A spider whose legs each have a wire for every parameter."""

    colour: str
    parameters: tuple[Expr, ...]


class Arrow(NamedTuple):
    matrix: Matrix
    mirrored: bool = False


class Wires(NamedTuple):
    """Bare registers. The ports are numbered from the first input, have `sizes` wires, and are joined in `pairs`."""

    inputs: int
    sizes: tuple[int, ...]
    pairs: tuple[tuple[int, int], ...]


Shape = Register | Arrow | Wires


class Noted(Diagram):
    """A generator of scalable notation. `name` is LaTeX to stand for its parameters or its matrix."""

    __slots__ = ("shape", "name")

    def __init__(self, plain: Diagram, shape: Shape, name: str | None = None) -> None:
        super().__init__(plain.inputs, plain.outputs, plain.calculus, plain._size, plain.wiring)
        self.shape, self.name = shape, name


def operands(diagram: Diagram) -> tuple[tuple[Diagram, ...], bool]:
    """The two parts that were composed, or none for a generator, and whether they are in sequence."""
    return diagram._parts, diagram._in_sequence


def generator_count(diagram: Diagram) -> int:
    return diagram._size.pieces

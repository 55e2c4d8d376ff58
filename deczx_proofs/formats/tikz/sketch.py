"""One diagram of a picture, as an open graph. Its labels are numbers, but not yet parameters."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ...exact.errors import InputError, Location
from ...exact.expr import Expr
from ..scope import Scope
from ..scope.conventions import Conventions
from .boxes import Box
from .drawing import Node


class Item(NamedTuple):
    """A spider, a Hadamard, a discard or a scalar, with the number that is written on it."""

    node: Node
    value: Expr | None


@dataclass(eq=False)
class Sketch:
    """Vertices are numbered: the inputs, the outputs, the ports of the boxes, and the items."""

    where: Location
    scope: Scope
    bridge: str = ""
    inputs: int = 0
    outputs: int = 0
    side_legs: tuple[int, int] = (0, 0)  # of the last outputs, how many point to the one side, and to the other
    boxes: list[Box] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    edges: list[tuple[int, int]] = field(default_factory=list)
    scalars: list[Item] = field(default_factory=list)
    loops: int = 0
    conditions: tuple[str, ...] = ()  # the captions of its picture that may say where a claim holds
    conventions: Conventions = field(default_factory=Conventions)
    notes: list[str] = field(default_factory=list)

    @property
    def lone_box(self) -> Box | None:
        """The box that is all of the diagram, with its wires in their order."""
        ports = self.inputs + self.outputs
        if len(self.boxes) != 1 or self.items or self.scalars or self.loops or any(self.side_legs):
            return None
        is_straight = sorted(map(sorted, self.edges)) == [[port, ports + port] for port in range(ports)]
        return self.boxes[0] if is_straight and self.boxes[0].inputs == self.inputs else None


class Unread(NamedTuple):
    """A diagram of a picture that is refused. The others of that picture are still read."""

    error: InputError


def substituted(value: Expr, scope: Scope) -> Expr:
    """`value` with the names that `let` binds replaced."""

    def combine(node: Expr, operands: list[Expr]) -> Expr:
        bound = scope.bindings.get(node.name) if node.op == "var" else None
        if bound is not None and not isinstance(bound, Expr):
            raise InputError(f"`{node.name}` is a diagram and not a number; draw it as a box")
        return bound or Expr(node.op, tuple(operands), node.value, node.name, node.where)

    return value.fold(combine) if value.variables() & scope.bindings.keys() else value

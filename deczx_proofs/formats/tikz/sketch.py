"""One diagram of a picture, as an open graph. Its labels are numbers, but not yet parameters."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import reduce
from operator import matmul, rshift
from typing import NamedTuple

from ...diagram.diagram import Diagram
from ...exact.errors import InputError, Location
from ...exact.expr import Expr
from ..scope import Scope
from ..scope.conventions import Convention, Conventions
from .boxes import Box
from .drawing import Node


class Item(NamedTuple):
    """A spider, a Hadamard, a discard or a scalar, with the number that is written on it."""

    node: Node
    value: Expr | None


class Dots(NamedTuple):
    node: Node
    axis: complex  # the way in which its dots run, or 0 if it does not show one
    size: str = ""  # what is written beside it
    size_at: Node | None = None


@dataclass(eq=False)
class Repeat:
    """What an ellipsis repeats: a part of the diagram, or the edge between two `parallel` vertices."""

    node: Node
    twin: dict[int, int]  # each vertex of the first member, with that of the last
    parallel: tuple[int, int] | None = None
    indexed: set[tuple[str, str]] = field(default_factory=set)  # names in the first member, with those in the last
    sizes: set[str] = field(default_factory=set)


@dataclass(eq=False)
class Sketch:
    """Vertices are numbered: the inputs, the outputs, the ports of the boxes, and the items."""

    BORDERS = ("input", "output", "above", "below")

    where: Location
    scope: Scope
    bridge: str = ""
    inputs: int = 0
    outputs: int = 0
    side_legs: tuple[int, int] = (0, 0)  # of the last outputs, how many point to the one side, and to the other
    direction: Convention | None = None  # in which its wires were taken to run, if the author has not said
    wire_names: dict[int, str] = field(default_factory=dict)  # of the open ends that have one
    tie: InputError | None = None  # why the order of its open ends is only a guess
    boxes: list[Box] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    edges: list[tuple[int, int]] = field(default_factory=list)
    scalars: list[Item] = field(default_factory=list)
    loops: int = 0
    dots: list[Dots] = field(default_factory=list)
    repeats: list[Repeat] | None = field(default_factory=list)  # None if it is not clear what the dots stand for
    may_limit_sizes: bool = False  # it has text that is ignored, and that may count what the dots repeat
    unread_factors: list[Node] = field(default_factory=list)  # not zero, but perhaps different at each size
    conditions: tuple[str, ...] = ()  # the captions of its picture that may say where a claim holds
    conventions: Conventions = field(default_factory=Conventions)
    notes: list[str] = field(default_factory=list)

    @staticmethod
    def of_text(node: Node, inputs: int, outputs: int, like: Sketch) -> Sketch:
        """A side that is written and not drawn is one box, whose label is the text of `node`."""
        ports, box = inputs + outputs, Box(node, node.text, inputs, outputs)
        edges = [(port, ports + port) for port in range(ports)]
        return Sketch(
            node.where, like.scope, like.bridge, inputs, outputs, boxes=[box], edges=edges, conventions=like.conventions
        )

    def border_of(self, port: int) -> str:
        ports, (above, below) = self.inputs + self.outputs, self.side_legs
        return self.BORDERS[(port >= self.inputs) + (port >= ports - above - below) + (port >= ports - below)]

    @property
    def names(self) -> set[str]:
        """Those in the labels of its spiders and scalars."""
        return {name for item in self.items + self.scalars if item.value for name in item.value.variables()}

    @property
    def first_item(self) -> int:
        return self.inputs + self.outputs + sum(box.inputs + box.outputs for box in self.boxes)

    def opened(self, boxes: list[Box]) -> Sketch:
        """Without these boxes. The wires that met them are further outputs, in the order of `boxes`."""
        ports, position = self.inputs + self.outputs, {}
        for box in self.boxes:
            position[box], ports = range(ports, ports + box.inputs + box.outputs), ports + box.inputs + box.outputs
        kept = [box for box in self.boxes if box not in boxes]
        order = [port for box in boxes + kept for port in position[box]]
        moved = {port: new for new, port in enumerate(order, self.inputs + self.outputs)}
        edges = [(moved.get(u, u), moved.get(v, v)) for u, v in self.edges]
        return replace(self, outputs=self.outputs + sum(len(position[box]) for box in boxes), boxes=kept, edges=edges)

    @property
    def lone_box(self) -> Box | None:
        """The box that is all of the diagram, with its wires in their order."""
        ports = self.inputs + self.outputs
        if len(self.boxes) != 1 or self.items or self.scalars or self.loops or any(self.side_legs):
            return None
        is_straight = sorted(map(sorted, self.edges)) == [[port, ports + port] for port in range(ports)]
        return self.boxes[0] if is_straight and self.boxes[0].inputs == self.inputs else None


@dataclass
class Term:
    """`operands` are joined by one operator. Each is a product of scalars and at most one open diagram."""

    operands: list[list[Sketch]]
    operator: str = ""

    @property
    def sketches(self) -> list[Sketch]:
        return [factor for operand in self.operands for factor in operand]

    @property
    def boxes(self) -> list[Box]:
        return [box for sketch in self.sketches for box in sketch.boxes]

    def diagram(self, built: dict[Sketch, Diagram]) -> Diagram:
        products = [reduce(matmul, (built[factor] for factor in operand)) for operand in self.operands]
        return reduce(rshift, products[::-1]) if self.operator == "∘" else reduce(matmul, products)


class Unread(NamedTuple):
    """A diagram of a picture that is refused. The others of that picture are still read."""

    error: InputError

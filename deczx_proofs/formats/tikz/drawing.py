"""What a tikzpicture puts on the page, before any of it is given a meaning in a diagram."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ...exact.errors import InputError, Location
from ...exact.expr import brief
from .geometry import ORIGIN, Extent, Point, bounded
from .meanings import Meaning
from .shapes import Body


def exact_point(at: complex) -> Point:
    return Point(bounded(Fraction(at.real)), bounded(Fraction(at.imag)))


def point_text(at: complex) -> str:
    return f"({round(at.real, 3) + 0:g}, {round(at.imag, 3) + 0:g})"


@dataclass(eq=False)
class Node:
    """A TikZ node, or a bare coordinate on a path, which is a node without a name or a look."""

    at: Point
    where: Location
    name: str = ""
    meaning: Meaning = Meaning.NONE
    text: str = ""
    labels: list[tuple[complex, str]] = field(default_factory=list)  # the side and the text of each `label=`
    half_size: Point = ORIGIN  # what it covers for certain
    written_at: str = ""
    outline: tuple[complex, ...] = ()  # the corners of a box that is drawn as lines, anticlockwise
    fault: InputError | None = None  # why the diagram that it stands in cannot be read
    body: Body | None = None  # a coordinate has none
    layer: str = ""
    is_filled: bool = False

    def __post_init__(self) -> None:
        self.z = self.at.z

    @property
    def is_mark(self) -> bool:
        """Whether it is a part of the diagram, and not a mere point or text."""
        return self.meaning not in (Meaning.NONE, Meaning.CAPTION, Meaning.DOTS)

    def extent(self, reach: float = 1.1) -> Extent:
        return Extent.of(self.outline or [self.z - reach * self.half_size.z, self.z + reach * self.half_size.z])

    def __str__(self) -> str:
        if self.name:
            return f"node ({brief(self.name, 40)})"
        is_bare = self.meaning == Meaning.NONE and not self.text
        return f"the {'point' if is_bare else 'node'} at {brief(self.written_at, 40) or point_text(self.z)}"

    def refusal(self, cause: str) -> InputError:
        return InputError(f"{self}: {cause}", self.where)


class Anchor(NamedTuple):
    """A place on a node. With `on_border`, TikZ picks the place from the direction of the line."""

    node: Node
    at: Point
    on_border: bool = False

    def toward(self, target: complex) -> complex:
        """Where a line to `target` starts."""
        body = self.node.body
        return self.at.z + (body.toward(target - self.at.z) if body and self.on_border else 0)


class Stroke(NamedTuple):
    """A line (two controls) or a cubic curve (four)."""

    start: Node
    end: Node
    controls: tuple[complex, ...]
    where: Location
    is_hadamard: bool = False
    is_dashed: bool = False
    style: str = ""


@dataclass
class Drawing:
    where: Location
    nodes: list[Node] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unit: Fraction = Fraction(1)  # of its coordinates, in centimetres on the page
    shrink: float = 1  # how much closer together the nodes are on the page than their coordinates say

    def refuse(self, error: InputError, *places: complex) -> None:
        """Refuse the diagrams that stand at these places, and no other."""
        where = error.where or self.where
        self.nodes += [Node(exact_point(at), where, meaning=Meaning.CAPTION, fault=error) for at in places]

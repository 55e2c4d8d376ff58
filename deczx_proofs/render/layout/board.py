"""All the scenes of a chain as one graph, in which each node and wire knows the scenes that show it.

A node has one position for all of them, so whatever a step does not touch cannot move.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..scene import Node, Scene
from .geometry import Outline

COLUMN, ROW = 0.5, 0.75  # the lattice on which nodes stand
LEFT, RIGHT = -1, 1
FAR = 1e4

Shape = Callable[[Node], tuple[float, float]]  # the core and radius of a node's outline
Segment = tuple[float, float, float, float, float, float, float, float]  # two ends, then left, right, bottom, top


@dataclass(eq=False, slots=True)
class Body:
    """A node, or the turning point of a bare wire. `scenes` is a bit mask. With `row` set, only x can change."""

    core: float = 0.0
    radius: float = 0.0
    scenes: int = 0
    x: float = FAR
    y: float = FAR
    row: float | None = None
    wires: list[Wire] = field(default_factory=list)
    kin: list[Body] = field(default_factory=list)
    other_bodies: list[tuple[Body, int]] = field(default_factory=list)  # each with the number of scenes they share
    other_wires: list[tuple[Wire, int]] = field(default_factory=list)

    @property
    def is_placed(self) -> bool:
        return self.x != FAR

    def outline(self) -> Outline:
        return Outline(self.x, self.y, self.core, self.radius)


@dataclass(eq=False, slots=True)
class Wire:
    """All the edges from `start` to `end`; or, with no `end`, the one to the boundary at this `side` and `height`."""

    start: Body
    end: Body | None
    side: int = 0
    height: float = 0.0
    scenes: int = 0
    strands: int = 1
    is_stalk: bool = False  # one end has no other wire
    forwards: bool = False  # the author composed `start` before `end`
    segments: tuple[Segment, ...] = ()
    other_bodies: list[tuple[Body, int]] = field(default_factory=list)
    other_wires: list[tuple[Wire, int]] = field(default_factory=list)

    def far_end(self, body: Body) -> Body | None:
        return self.end if body is self.start else self.start

    def update(self) -> None:
        """Follow the ends with straight segments, which stand in for the curve while nodes are being placed."""
        x, y = self.start.x, self.start.y
        if self.end is not None:
            self.segments = (_segment(x, y, self.end.x, self.end.y),) if FAR not in (x, self.end.x) else ()
        elif x == FAR:
            self.segments = ()
        elif y == self.height:
            self.segments = (_segment(x, y, self.side * FAR / 2, y),)
        else:
            corner = x + self.side * (0.6 + 0.15 * abs(y - self.height) + self.start.core)
            self.segments = (
                _segment(x, y, corner, self.height),
                _segment(corner, self.height, self.side * FAR / 2, self.height),
            )


def _segment(x: float, y: float, u: float, v: float) -> Segment:
    left, right = (x, u) if x < u else (u, x)
    return (x, y, u, v, left, right, y, v) if y < v else (x, y, u, v, left, right, v, y)


class Board:
    """`pitch` is the distance between neighbouring boundary wires."""

    def __init__(self, scenes: Sequence[Scene], shape: Shape, pitch: float) -> None:
        self.scenes, self.pitch = scenes, pitch
        self.inputs, self.outputs = scenes[0].inputs, scenes[0].outputs
        self.bodies: dict[int, Body] = {}  # by node, or for a bare wire by `turning_point`
        self._wires: dict[tuple[int, int], Wire] = {}
        bit = 1
        for scene in scenes:
            # What the author wrote is looked at most, so it counts double.
            self._add(scene, 3 * bit if scene.as_written else bit, shape)
            bit <<= 1 + scene.as_written
        for u, v in (pair for scene in scenes for pair in scene.kin):
            if u != v and u in self.bodies and v in self.bodies:
                self.bodies[u].kin.append(self.bodies[v])
                self.bodies[v].kin.append(self.bodies[u])
        self.wires = list(self._wires.values())
        self._introduce()

    def port(self, vertex: int) -> tuple[int, float]:
        """The side and the height of a boundary vertex."""
        side, k, count = (
            (LEFT, vertex, self.inputs) if vertex < self.inputs else (RIGHT, vertex - self.inputs, self.outputs)
        )
        return side, ((count - 1) / 2 - k) * self.pitch

    def turning_point(self, u: int, v: int) -> int:
        return -1 - u * (self.inputs + self.outputs) - v

    @cached_property
    def half_height(self) -> float:
        return max(self.inputs - 1, self.outputs - 1, 0) * self.pitch / 2

    def _add(self, scene: Scene, bits: int, shape: Shape) -> None:
        for key, node in scene.nodes.items():
            body = self.bodies.setdefault(key, Body())
            core, radius = shape(node)
            body.core, body.radius, body.scenes = max(body.core, core), max(body.radius, radius), body.scenes | bits
        order = {key: k for k, key in enumerate(scene.nodes)}
        neighbours = scene.neighbours()
        for (u, v), strands in Counter((min(edge), max(edge)) for edge in scene.edges).items():
            if v < scene.ports:
                key = self.turning_point(u, v)
                point = self.bodies.setdefault(key, Body(radius=0.1))
                (side, height), (other_side, other_height) = self.port(u), self.port(v)
                point.row = (height + other_height) / 2 if side == other_side else other_height
                point.scenes |= bits
                self._wire(u, key).scenes |= bits
                self._wire(v, key).scenes |= bits
            elif u != v:
                wire = self._wire(u, v)
                wire.scenes, wire.strands = wire.scenes | bits, max(wire.strands, strands)
                wire.is_stalk |= wire.end is not None and 1 in (len(neighbours[u]), len(neighbours[v]))
                if scene.as_written and wire.end is not None and not wire.forwards:
                    wire.start, wire.end = (self.bodies[key] for key in sorted((u, v), key=order.__getitem__))
                    wire.forwards = True

    def _wire(self, u: int, v: int) -> Wire:
        if (u, v) not in self._wires:
            at_boundary = u < self.inputs + self.outputs
            wire = Wire(self.bodies[v], None, *self.port(u)) if at_boundary else Wire(self.bodies[u], self.bodies[v])
            self._wires[u, v] = wire
            for body in (wire.start, wire.end):
                if body is not None:
                    body.wires.append(wire)
        return self._wires[u, v]

    def _introduce(self) -> None:
        """Tell each thing what it must keep clear of."""
        bodies = list(self.bodies.values())
        for body in bodies:
            body.other_bodies = [
                (b, shared.bit_count()) for b in bodies if (shared := b.scenes & body.scenes) and b is not body
            ]
        for wire in self.wires:
            ends = wire.start, wire.end or wire.start
            for body in bodies:
                if (shared := body.scenes & wire.scenes) and body not in ends:
                    wire.other_bodies.append((body, shared.bit_count()))
                    body.other_wires.append((wire, shared.bit_count()))
            wire.other_wires = [
                (other, shared.bit_count())
                for other in self.wires
                if (shared := other.scenes & wire.scenes) and other.start not in ends and other.end not in ends
            ]


def move(body: Body, x: float, y: float) -> None:
    body.x, body.y = x, y
    for wire in body.wires:
        wire.update()

"""All the scenes of a chain as one graph, in which each node and wire knows the scenes that show it.

A node has one position for all of them, so whatever a step does not touch cannot move.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import permutations
from math import hypot
from typing import NamedTuple

from ..scene import DISCARD, Node, Scene
from .geometry import Outline, Point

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
    weight: int = 0
    x: float = FAR
    y: float = FAR
    row: float | None = None
    wires: list[Wire] = field(default_factory=list)
    kin: list[Body] = field(default_factory=list)
    column: list[Body] = field(default_factory=list)  # those that should stay directly above or below
    gate: list[Body] = field(default_factory=list)  # those that must
    other_bodies: list[tuple[Body, int]] = field(default_factory=list)  # each with the number of scenes they share
    other_wires: list[tuple[Wire, int]] = field(default_factory=list)

    @property
    def is_placed(self) -> bool:
        return self.x != FAR

    def outline(self) -> Outline:
        return Outline(self.x, self.y, self.core, self.radius)

    def move(self, x: float, y: float) -> None:
        self.x, self.y = x, y
        for wire in self.wires:
            wire.update()


class Sibling(NamedTuple):
    """A wire that meets another at a node. `sign` is -1 if just one of the two starts there."""

    wire: Wire
    sign: int
    shared: int
    through: int  # the scenes in which the node has no third wire


@dataclass(eq=False, slots=True)
class Wire:
    """All the edges from `start` to `end`; or, with no `end`, the one to the boundary at this `side` and `height`."""

    start: Body
    end: Body | None
    side: int = 0
    height: float = 0.0
    scenes: int = 0
    weight: int = 0
    strands: int = 1
    is_stalk: bool = False  # one end has no other wire
    is_in_a_fan: bool = False  # its node has more wires to the same side
    forwards: bool = False  # the author composed `start` before `end`
    is_discarded: bool = False  # `end` is a discard, which is drawn facing left
    segments: tuple[Segment, ...] = ()
    direction: Point = (0.0, 0.0)
    siblings: list[Sibling] = field(default_factory=list)
    other_bodies: list[tuple[Body, int]] = field(default_factory=list)
    other_wires: list[tuple[Wire, int]] = field(default_factory=list)

    def far_end(self, body: Body) -> Body | None:
        return self.end if body is self.start else self.start

    def update(self) -> None:
        """Follow the ends with straight segments, which stand in for the curve while nodes are being placed."""
        x, y, end = self.start.x, self.start.y, self.end
        if x == FAR or (end is not None and end.x == FAR):
            self.segments = ()
            return
        if end is not None or y == self.height:
            u, v = (end.x, end.y) if end is not None else (self.side * FAR / 2, y)
            self.segments = (_segment(x, y, u, v),)
        else:
            u, v = x + self.side * (0.6 + 0.15 * abs(y - self.height) + self.start.core), self.height
            self.segments = _segment(x, y, u, v), _segment(u, v, self.side * FAR / 2, v)
        length = hypot(u - x, v - y) or 1
        self.direction = (u - x) / length, (v - y) / length


def _segment(x: float, y: float, u: float, v: float) -> Segment:
    left, right = (x, u) if x < u else (u, x)
    return (x, y, u, v, left, right, y, v) if y < v else (x, y, u, v, left, right, v, y)


class Board:
    """`pitch` is the distance between neighbouring boundary wires, on the side that has more of them."""

    def __init__(self, scenes: Sequence[Scene], shape: Shape, pitch: float) -> None:
        self.scenes, self.pitch = scenes, pitch
        self.inputs, self.outputs = scenes[0].inputs, scenes[0].outputs
        self.half_height = max(self.inputs - 1, self.outputs - 1, 0) * pitch / 2
        self.bodies: dict[int, Body] = {}  # by node, or for a bare wire by `turning_point`
        self.ends: Board | None = None  # the first and the last scene, laid out by themselves
        self._wires: dict[tuple[int, int], Wire] = {}
        bit = 1
        for scene in scenes:
            # What the author wrote is looked at most, so it counts double.
            is_prominent = scene.as_written or len(scenes) <= 2
            self._add(scene, 3 * bit if is_prominent else bit, shape)
            bit <<= 1 + is_prominent
        for u, v in (pair for scene in scenes for pair in scene.kin):
            if u != v and u in self.bodies and v in self.bodies:
                self.bodies[u].kin.append(self.bodies[v])
                self.bodies[v].kin.append(self.bodies[u])
        self.wires = list(self._wires.values())
        self._introduce()
        for body in self.bodies.values():
            _pair_wires(body)

    def port(self, vertex: int) -> tuple[int, float]:
        """The side and the height of a boundary vertex."""
        is_input = vertex < self.inputs
        k, count = (vertex, self.inputs) if is_input else (vertex - self.inputs, self.outputs)
        pitch = self.pitch * (max(self.inputs, self.outputs) // count)
        return LEFT if is_input else RIGHT, ((count - 1) / 2 - k) * pitch

    def turning_point(self, u: int, v: int) -> int:
        return -1 - u * (self.inputs + self.outputs) - v

    def positions(self) -> dict[int, Point]:
        return {key: (body.x, body.y) for key, body in self.bodies.items()}

    def _add(self, scene: Scene, bits: int, shape: Shape) -> None:
        for key, node in scene.nodes.items():
            body = self.bodies.setdefault(key, Body())
            core, radius = shape(node)
            body.core, body.radius, body.scenes = max(body.core, core), max(body.radius, radius), body.scenes | bits
        order = {key: (node.style == DISCARD, k) for k, (key, node) in enumerate(scene.nodes.items())}
        neighbours = scene.neighbours()
        for (u, v), strands in Counter((min(edge), max(edge)) for edge in scene.edges).items():
            if v < scene.ports:
                key = self.turning_point(u, v)
                (side, height), (other_side, other_height) = self.port(u), self.port(v)
                point = self.bodies.setdefault(key, Body(radius=0.3 if side == other_side else 0.1))
                point.row = (height + other_height) / 2 if side == other_side else other_height
                point.scenes |= bits
                self._wire(u, key).scenes |= bits
                self._wire(v, key).scenes |= bits
            elif u != v:
                wire = self._wire(u, v)
                wire.scenes, wire.strands = wire.scenes | bits, max(wire.strands, strands)
                if wire.end is not None:
                    wire.is_stalk |= strands == 1 and 1 in (len(neighbours[u]), len(neighbours[v]))
                    if scene.as_written and not wire.forwards:
                        first, last = sorted((u, v), key=order.__getitem__)
                        wire.start, wire.end, wire.forwards = self.bodies[first], self.bodies[last], True
                        wire.is_discarded = scene.nodes[last].style == DISCARD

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
            body.weight = body.scenes.bit_count()
            for other in bodies:
                if (shared := other.scenes & body.scenes) and other is not body:
                    body.other_bodies.append((other, shared.bit_count()))
        for wire in self.wires:
            wire.weight = wire.scenes.bit_count()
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


def _pair_wires(body: Body) -> None:
    once = twice = thrice = 0  # the scenes in which the body has so many wires
    for wire in body.wires:
        once, twice, thrice = once | wire.scenes, twice | once & wire.scenes, thrice | twice & wire.scenes
    for wire, other in permutations(body.wires, 2):
        if not (shared := wire.scenes & other.scenes):
            continue
        if wire.end is None and other.end is None and wire.side == other.side:
            wire.is_in_a_fan = True
        else:
            sign = 1 if (wire.start is body) == (other.start is body) else -1
            wire.siblings.append(Sibling(other, sign, shared.bit_count(), (shared & ~thrice).bit_count()))

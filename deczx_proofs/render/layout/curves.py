"""The shapes that a wire can take. Each function lists them from the plainest to the most contorted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import cos, dist, radians, sin
from typing import NamedTuple

from .geometry import Box, Outline, Point, controls, distance_to_path, flattened, heading


class Stroke(NamedTuple):
    """One TikZ `to`. With no `angles`, which are out and in, it is straight."""

    start: Outline
    end: Outline
    angles: tuple[int, int] | None = None
    looseness: float = 1.0

    @property
    def controls(self) -> list[Point]:
        return controls(*self)


Course = tuple[Stroke, ...]


@dataclass(frozen=True)
class Route:
    """An edge from vertex `start` to vertex `end`. Its strokes meet at invisible nodes."""

    start: int
    end: int
    strokes: Course

    @property
    def ends(self) -> tuple[int, int]:
        return self.start, self.end

    @cached_property
    def path(self) -> list[Point]:
        return list(dict.fromkeys(point for stroke in self.strokes for point in flattened(stroke.controls)))

    @cached_property
    def box(self) -> Box:
        return Box.around(self.path)

    @property
    def joints(self) -> list[Point]:
        return [stroke.end.centre for stroke in self.strokes[:-1]]

    @cached_property
    def levels(self) -> list[tuple[float, float, float]]:
        """The height and the two ends of each level stretch."""
        lines = (stroke.controls for stroke in self.strokes if not stroke.angles and stroke.start.y == stroke.end.y)
        return [(round(y, 3), min(x, u), max(x, u)) for (x, y), (u, _) in lines]

    def runs_along(self, other: Route) -> bool:
        return any(y == v and a < d + 0.2 and c < b + 0.2 for y, a, b in self.levels for v, c, d in other.levels)

    @property
    def middle(self) -> Point:
        (x, y), (u, v) = self.path[(len(self.path) - 1) // 2], self.path[len(self.path) // 2]
        return (x + u) / 2, (y + v) / 2

    def distance_to(self, other: Route) -> float:
        return min(distance_to_path(self.middle, other.path), distance_to_path(other.middle, self.path))


def reverse(course: Course) -> Course:
    return tuple(Stroke(s.end, s.start, s.angles and (s.angles[1], s.angles[0]), s.looseness) for s in course[::-1])


def inwards(port: Outline, node: Outline, run: float, steepness: int) -> Course:
    """Level from the boundary until `run` is left, and then a curve that meets the node at this steepness."""
    side = 1 if port.x > node.x else -1
    steepness = steepness if port.y >= node.y else -steepness
    angles = (180, steepness) if side == 1 else (0, 180 - steepness)
    if run > abs(port.x - node.x) - 0.3:
        return (Stroke(port, node, angles),)
    joint = Outline(node.x + side * round(4 * run) / 4, port.y)
    return Stroke(port, joint), Stroke(joint, node, angles)


def stepped(start: Outline, end: Outline, ramps: Iterable[tuple[float, float, float]]) -> Course:
    """Level from left to right, but for ramps: each is where it starts, where it ends, and the height it reaches."""
    course = [Stroke(start, start)]
    for left, right, height in ramps:
        if left > (here := course[-1].end).x + 0.3:
            course.append(Stroke(here, Outline(round(4 * left) / 4, here.y)))
        is_last = right > end.x - 0.3 and height == end.y
        course.append(Stroke(course[-1].end, end if is_last else Outline(round(4 * right) / 4, height), (0, 180)))
    if course[-1].end is not end:
        course.append(Stroke(course[-1].end, end))
    return tuple(course[1:])


def arcs(start: Outline, end: Outline, strands: int) -> Iterator[Course]:
    """For one of so many parallel edges. An even number of them leaves the straight line empty."""
    if strands % 2:
        yield (Stroke(start, end),)
    angle, length = heading(start.centre, end.centre), dist(start.centre, end.centre)
    bends = [(bend, 1.0) for bend in (15, 25, 35, 45) if bend * length > 55 or bend == 45]
    bends += [(60, 1.25 if length < 2.1 else 1.0), (75, 1.25), *((90, 1.5 + k / 2) for k in range(2 * strands + 1))]
    for (bend, looseness), sign in product(bends, (1, -1)):
        yield (Stroke(start, end, (angle + sign * bend, angle + 180 - sign * bend), looseness),)


def swerves(start: Outline, end: Outline) -> Iterator[Course]:
    angle = heading(start.centre, end.centre)
    for out, back in sorted(product(range(-90, 91, 30), repeat=2), key=lambda turns: sum(map(abs, turns))):
        yield (Stroke(start, end, (angle + out, angle + 180 + back)),)


def loops(node: Outline) -> Iterator[Course]:
    for size, angle in product((0.65, 1.0, 1.35, 1.7, 2.1, 2.5), (90, 270, 180, 0, 45, 135, 225, 315)):
        x, y = node.border(angle)
        apex = Outline(round(x + size * cos(radians(angle)), 2), round(y + size * sin(radians(angle)), 2))
        splay = round(25 + 20 * size)
        yield Stroke(node, apex, (angle - splay, angle - 90), 1.5), Stroke(apex, node, (angle + 90, angle + splay), 1.5)

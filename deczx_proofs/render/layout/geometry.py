"""Points, node outlines and curves, as TikZ draws them."""

from __future__ import annotations

from itertools import pairwise
from math import atan2, cos, degrees, dist, hypot, radians, sin, sqrt
from typing import NamedTuple

Point = tuple[float, float]

POINTS_PER_UNIT = 14.226
_TIKZ_CONTROL = 0.3915  # the distance to a control point, as a share of the chord, at looseness 1
_PIECES = 10


class Outline(NamedTuple):
    """A rounded rectangle: everything within `radius` of a horizontal segment that reaches `core` to each side."""

    x: float
    y: float
    core: float = 0.0
    radius: float = 0.0

    @property
    def centre(self) -> Point:
        return self.x, self.y

    @property
    def reach(self) -> float:
        return self.core + self.radius

    def border(self, angle: float) -> Point:
        c, s = cos(radians(angle)), sin(radians(angle))
        if abs(c) * self.radius < abs(s) * self.core:
            far = self.radius / abs(s)
        else:
            far = self.core * abs(c) + sqrt(max(self.radius**2 - (self.core * s) ** 2, 0))
        return self.x + far * c, self.y + far * s

    def gap_to(self, other: Outline) -> float:
        across = max(abs(self.x - other.x) - self.core - other.core, 0)
        return hypot(across, self.y - other.y) - self.radius - other.radius

    def gap_to_path(self, path: list[Point]) -> float:
        left, right = (self.x - self.core, self.y), (self.x + self.core, self.y)
        if not self.core:
            return distance_to_path(left, path) - self.radius
        if crossings([left, right], path):
            return -self.radius
        inner = min(distance_to_segment(point, left, right) for point in path)
        return min(inner, distance_to_path(left, path), distance_to_path(right, path)) - self.radius


def heading(start: Point, end: Point) -> int:
    return round(degrees(atan2(end[1] - start[1], end[0] - start[0])))


def controls(start: Outline, end: Outline, angles: tuple[int, int] | None, looseness: float) -> list[Point]:
    """The two ends of a straight wire, or the four points of the Bézier curve for `to[out, in, looseness]`."""
    if angles is None:
        return [start.border(heading(start.centre, end.centre)), end.border(heading(end.centre, start.centre))]
    ends = start.border(angles[0]), end.border(angles[1])
    far = _TIKZ_CONTROL * looseness * dist(*ends)
    first, second = (
        (x + far * cos(radians(a)), y + far * sin(radians(a))) for (x, y), a in zip(ends, angles, strict=True)
    )
    return [ends[0], first, second, ends[1]]


def flattened(points: list[Point]) -> list[Point]:
    if len(points) == 2:
        return points
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = points
    return [(a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3) for a, b, c, d in _BERNSTEIN]


_BERNSTEIN = [
    ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3) for t in (k / _PIECES for k in range(_PIECES + 1))
]


def distance_to_segment(point: Point, start: Point, end: Point) -> float:
    dx, dy, px, py = end[0] - start[0], end[1] - start[1], point[0] - start[0], point[1] - start[1]
    along = min(max((px * dx + py * dy) / (dx * dx + dy * dy or 1), 0), 1)
    return hypot(px - along * dx, py - along * dy)


def distance_to_path(point: Point, path: list[Point]) -> float:
    return min(distance_to_segment(point, a, b) for a, b in pairwise(path))


def crossings(path: list[Point], other: list[Point]) -> int:
    count = 0
    for (ax, ay), (bx, by) in pairwise(path):
        dx, dy = bx - ax, by - ay
        sides = [dx * (y - ay) > dy * (x - ax) for x, y in other]
        for k in range(len(other) - 1):
            if sides[k] != sides[k + 1]:
                (cx, cy), (ex, ey) = other[k], other[k + 1]
                count += ((ex - cx) * (ay - cy) > (ey - cy) * (ax - cx)) != (
                    (ex - cx) * (by - cy) > (ey - cy) * (bx - cx)
                )
    return count


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @staticmethod
    def around(points: list[Point]) -> Box:
        xs, ys = zip(*points, strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys))

    def is_near(self, other: Box, margin: float) -> bool:
        return (
            self.left - margin < other.right
            and other.left - margin < self.right
            and self.bottom - margin < other.top
            and other.bottom - margin < self.top
        )


def box_of(outline: Outline) -> Box:
    x, y, _, radius = outline
    return Box(x - outline.reach, y - radius, x + outline.reach, y + radius)

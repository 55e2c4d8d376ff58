"""Points and transforms, which are exact, and curves, which are measured.

Measured points are complex numbers. Every test on them has a band between "touching" and "apart" in which the figure is
refused, so rounding cannot turn one reading into another.
"""

from __future__ import annotations

import cmath
import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Generic, NamedTuple, TypeVar

from ...exact.errors import InputError
from .limits import MAX_COORDINATE

T = TypeVar("T")

_ZERO, _ONE = Fraction(0), Fraction(1)
_FINEST = 10**12


def bounded(value: Fraction) -> Fraction:
    if abs(value.numerator) > MAX_COORDINATE * value.denominator:
        raise InputError(f"a coordinate or a factor is past the limit of {MAX_COORDINATE:,}. Draw it smaller.")
    # Without this, a chain of relative placements grows numbers without end.
    return value if value.denominator <= _FINEST else Fraction(round(value * _FINEST), _FINEST)


class Point(NamedTuple):
    x: Fraction
    y: Fraction

    @property
    def z(self) -> complex:
        return complex(self.x, self.y)

    def plus(self, other: Point, times: Fraction | int = 1) -> Point:
        return Point(bounded(self.x + times * other.x), bounded(self.y + times * other.y))


ORIGIN = Point(_ZERO, _ZERO)


def heading(degrees: float) -> complex:
    return cmath.rect(1, math.radians(degrees))


def polar(degrees: Fraction) -> Point:
    """The unit vector: exact on the axes, and to twelve places elsewhere."""
    unit = heading(float(degrees))
    return Point(bounded(Fraction(unit.real)), bounded(Fraction(unit.imag)))


class Transform(NamedTuple):
    """Sends (x, y) to x * across + y * up + shift."""

    across: Point = Point(_ONE, _ZERO)
    up: Point = Point(_ZERO, _ONE)
    shift: Point = ORIGIN

    def vector(self, point: Point) -> Point:
        return self._replace(shift=ORIGIN).point(point)

    def point(self, point: Point) -> Point:
        return point if self == IDENTITY else self.shift.plus(self.across, point.x).plus(self.up, point.y)

    def after(self, inner: Transform) -> Transform:
        result = Transform(self.vector(inner.across), self.vector(inner.up), self.point(inner.shift))
        if abs(result.across.x * result.up.y - result.across.y * result.up.x) < Fraction(1, 10**8):
            raise InputError("this transform flattens the picture. Use a factor further from 0.")
        return result

    def inverse(self) -> Transform:
        (a, b), (c, d) = self.across, self.up
        size = a * d - b * c
        linear = Transform(Point(d / size, -b / size), Point(-c / size, a / size))
        return linear._replace(shift=ORIGIN.plus(linear.vector(self.shift), -1))

    def measured(self, vector: complex) -> complex:
        return vector.real * self.across.z + vector.imag * self.up.z


IDENTITY = Transform()


def scaling(x: Fraction, y: Fraction) -> Transform:
    return Transform(Point(x, _ZERO), Point(_ZERO, y))


def rotation(degrees: Fraction) -> Transform:
    unit = polar(degrees)
    return Transform(unit, Point(-unit.y, unit.x))


def along(controls: Sequence[complex], time: float) -> complex:
    """The point of a line (two controls) or of a cubic curve (four)."""
    rest = 1 - time
    if len(controls) == 2:
        return rest * controls[0] + time * controls[1]
    a, b, c, d = controls
    return rest**3 * a + 3 * rest * time * (rest * b + time * c) + time**3 * d


def tangent(controls: Sequence[complex], time: float) -> complex:
    return along(controls, time + 1e-3) - along(controls, time - 1e-3)


def length(points: Sequence[complex]) -> float:
    return sum(abs(b - a) for a, b in zip(points, points[1:], strict=False))


def flattened(controls: Sequence[complex]) -> list[complex]:
    steps = 1 if len(controls) == 2 else min(64, 8 + 2 * int(length(controls)))
    return [along(controls, step / steps) for step in range(steps + 1)]


def departure(points: Sequence[complex]) -> complex:
    """The unit vector along which a curve with these controls leaves its first one."""
    step = next((point - points[0] for point in points if abs(point - points[0]) > 1e-9), 0j)
    return step and step / abs(step)


def halfway(points: Sequence[complex]) -> complex:
    remaining = length(points) / 2
    for a, b in zip(points, points[1:], strict=False):
        if 0 < remaining <= abs(b - a):
            return a + (b - a) * remaining / abs(b - a)
        remaining -= abs(b - a)
    return points[0]


def nearest(a: complex, b: complex, point: complex) -> complex:
    """The point of the segment from a to b that is closest to `point`."""
    return a if a == b else a + (b - a) * min(1, max(0, ((point - a) / (b - a)).real))


class Extent(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    @staticmethod
    def of(points: Iterable[complex]) -> Extent:
        xs, ys = zip(*((point.real, point.imag) for point in points), strict=True)
        return Extent(min(xs), max(xs), min(ys), max(ys))

    @property
    def corners(self) -> tuple[complex, complex]:
        return complex(self.left, self.bottom), complex(self.right, self.top)

    def holds(self, point: complex) -> bool:
        return self.left <= point.real <= self.right and self.bottom <= point.imag <= self.top


class Grid(Generic[T]):
    """Finds the items that stand near a segment without looking at all of them."""

    def __init__(self, items: Iterable[tuple[complex, T]]) -> None:
        columns: dict[int, list[tuple[complex, T]]] = {}
        for point, item in sorted(items, key=lambda entry: entry[0].imag):
            columns.setdefault(math.floor(point.real), []).append((point, item))
        self.lefts = sorted(columns)
        self.columns = [(columns[left], [point.imag for point, _ in columns[left]]) for left in self.lefts]
        self.work = 0

    def around(self, a: complex, b: complex, margin: float) -> Iterator[tuple[complex, T]]:
        """At least the items within `margin` of the segment."""
        a, b = (a, b) if a.real <= b.real else (b, a)
        slope = (b.imag - a.imag) / (b.real - a.real) if b.real - a.real > 1 else None
        for index in range(bisect_left(self.lefts, a.real - margin - 1), bisect_right(self.lefts, b.real + margin)):
            left, (items, heights) = self.lefts[index], self.columns[index]
            ys = [a.imag, b.imag]
            if slope is not None:
                ys = [a.imag + slope * (x - a.real) for x in (left - margin, left + 1 + margin)]
            found = items[bisect_left(heights, min(ys) - margin) : bisect_right(heights, max(ys) + margin)]
            self.work += 1 + len(found)
            yield from found


def cross(a: complex, b: complex) -> float:
    """Positive if b points to the left of a."""
    return (a.conjugate() * b).imag


def encloses(corners: Sequence[complex], point: complex, margin: float = 0) -> bool:
    """Whether the point is in a convex outline whose corners run anticlockwise, or within `margin` of its sides."""
    sides = zip(corners, (*corners[1:], corners[0]), strict=True)
    return all(cross(b - a, point - a) >= -margin * abs(b - a) for a, b in sides)

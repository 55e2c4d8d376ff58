"""How bad a placement looks. The unit is one unit of wire in one scene."""

from __future__ import annotations

from collections.abc import Collection
from math import hypot, inf

from .board import Body, Segment, Wire

NODE_GAP = 0.24  # nodes are never closer than this
_SLANTED, _UPRIGHT, _BACKWARDS, _STUBBY = 0.55, 0.2, 0.9, 6.0
_CROSSING, _ON_A_WIRE, _CROWDED = 3.0, 12.0, 1.2
_WANDERING = 1.1


def energy(bodies: Collection[Body], half_height: float, limit: float = inf, pairs: float = 1.0) -> float:
    """The terms that involve these bodies. It stops early past `limit`, so the cheap terms come first.

    A term between two of them is counted from both ends; `pairs` scales those terms, to make up for that.
    """
    wires = [wire for wire in dict.fromkeys(wire for body in bodies for wire in body.wires) if wire.segments]
    total = sum(map(_wire_shape, wires)) + sum(_position(body, half_height, pairs) for body in bodies)
    for body in bodies:
        if total > limit:
            return inf
        total += pairs * _among_bodies(body)
    for body in bodies:
        if total > limit:
            return inf
        total += pairs * _among_wires(body)
    for wire in wires:
        if total > limit:
            return inf
        total += pairs * _obstacles(wire)
    return total


def clutter(wires: Collection[Wire]) -> float:
    """The part of the energy that more room could remove."""
    return sum(map(_obstacles, wires))


def _position(body: Body, half_height: float, pairs: float) -> float:
    height = abs(body.y)
    total = (
        0.06 * abs(body.x) + 0.04 * height + 0.3 * max(height - half_height, 0) - 0.02 * body.y
    ) * body.scenes.bit_count()
    for other in body.kin:
        if other.is_placed and (far := hypot(body.x - other.x, body.y - other.y)):
            total += pairs * _WANDERING * (1 + 0.5 * far)
    return total


def _wire_shape(wire: Wire) -> float:
    start, end = wire.start, wire.end
    if end is None:
        rise = abs(start.y - wire.height)
        lead = wire.side * start.x
        cost = 1.3 * (hypot(0.8, rise) - 0.8) + 0.1 * bool(rise) + 0.22 * max(0.75 - lead, 0)
    else:
        dx, dy = end.x - start.x, end.y - start.y
        cost = hypot(dx, dy) * (1.5 if wire.is_stalk else 0.9)
        if dy:
            cost += _SLANTED if dx else _UPRIGHT
        if wire.forwards and dx <= 0:
            cost += _BACKWARDS if dx else 0.15
        bare = hypot(max(abs(dx) - start.core - end.core, 0), dy) - start.radius - end.radius
        if bare < (0.42 if wire.strands == 1 else 0.9):
            cost += _STUBBY
    return cost * wire.scenes.bit_count()


def _among_bodies(body: Body) -> float:
    x, y, core, radius = body.x, body.y, body.core, body.radius
    total = 0.0
    for other, shared in body.other_bodies:
        rise = other.y - y
        if -3 < rise < 3:
            across = abs(other.x - x) - core - other.core
            gap = (hypot(across, rise) if across > 0 else abs(rise)) - radius - other.radius
            if gap < NODE_GAP:
                return inf
            if gap < 0.42:
                total += _CROWDED * shared
    return total


def _among_wires(body: Body) -> float:
    x, y = body.x, body.y
    tall = body.radius + 0.45
    left, right, bottom, top = x - tall - body.core, x + tall + body.core, y - tall, y + tall
    total = 0.0
    for wire, shared in body.other_wires:
        for segment in wire.segments:
            if segment[6] < top and bottom < segment[7] and segment[4] < right and left < segment[5]:
                total += shared * _brushing(body, wire, segment)
    return total


def _brushing(body: Body, wire: Wire, segment: Segment) -> float:
    dx, dy, px, py = segment[2] - segment[0], segment[3] - segment[1], body.x - segment[0], body.y - segment[1]
    along = (px * dx + py * dy) / (dx * dx + dy * dy or 1)
    along = 0 if along < 0 else 1 if along > 1 else along
    gap = hypot(max(abs(px - along * dx) - body.core, 0), py - along * dy) - body.radius - 0.2 * (wire.strands - 1)
    if gap < 0.17:
        return _ON_A_WIRE if wire.end else 2 * _ON_A_WIRE  # a wire between nodes can bend round
    return _CROWDED if gap < 0.3 else 0.0


def _obstacles(wire: Wire) -> float:
    total = 0.0
    for segment in wire.segments:
        ax, ay, bx, by, left, right, bottom, top = segment
        for body, shared in wire.other_bodies:
            tall = body.radius + 0.45
            if bottom - tall < body.y < top + tall and left - tall - body.core < body.x < right + tall + body.core:
                total += shared * _brushing(body, wire, segment)
        dx, dy = bx - ax, by - ay
        for other, shared in wire.other_wires:
            for cx, cy, ex, ey, other_left, other_right, other_bottom, other_top in other.segments:
                if other_bottom > top or bottom > other_top or other_left > right or left > other_right:
                    continue
                first, second = dx * (cy - ay) - dy * (cx - ax), dx * (ey - ay) - dy * (ex - ax)
                if not first and not second:
                    total += shared * 2 * _ON_A_WIRE
                elif first * second <= 0:
                    ux, uy = ex - cx, ey - cy
                    if (ux * (ay - cy) - uy * (ax - cx)) * (ux * (by - cy) - uy * (bx - cx)) <= 0:
                        total += shared * _CROSSING
    return total

"""How bad a placement looks. The unit is about one unit of wire in one scene."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from math import hypot, inf

from .board import Body, Segment, Wire

NODE_GAP = 0.24  # nodes are never closer than this
_SLANTED, _SLANTED_STALK, _UPRIGHT, _BACKWARDS, _STUBBY = 0.4, 1.3, 0.12, 0.9, 6.0
_CROSSING, _ON_A_WIRE, _CROWDED, _SHARP, _KINKED = 2.6, 12.0, 1.2, 14.0, 0.9
_WANDERING, _OUT_OF_LINE, _NEARLY_IN_LINE, _BROKEN_GATE = 0.8, 1.5, 0.12, 60.0

Counted = set[Body | Wire]  # things whose terms with everything else are already in the sum


def energy(bodies: Collection[Body], half_height: float, limit: float = inf) -> float:
    """The terms that involve these bodies. It gives up once it is past `limit`, so the cheap terms come first."""
    wires = {wire: None for body in bodies for wire in body.wires if wire.segments}
    total = sum(map(_wire_shape, wires))
    counted: Counted = set()
    for body in bodies:
        if total > limit:
            return inf
        total += _position(body, half_height, counted) + _among_bodies(body, counted)
        counted.add(body)
    for body in bodies:
        if total > limit:
            return inf
        total += _among_wires(body)
    for wire in wires:
        if total > limit:
            return inf
        total += _corners(wire, counted) + _obstacles(wire, counted)
        counted.add(wire)
    return total


def clutter(wires: Iterable[Wire]) -> float:
    """The part of the energy that more room could remove."""
    return sum(_obstacles(wire, set()) for wire in wires)


def _position(body: Body, half_height: float, counted: Counted) -> float:
    x, height = abs(body.x), abs(body.y)
    total = 0.07 * min(x * x / 3, x) + 0.03 * height + 0.02 * (height - body.y)
    if height > half_height:
        total += 0.3 * (height - half_height)
    total *= body.weight
    for other in body.column:
        if other.x != body.x and other not in counted:
            total += _OUT_OF_LINE * min(body.weight, other.weight)
    for other in body.gate:
        if other.x != body.x and other.is_placed and other not in counted:
            total += _BROKEN_GATE
    for other in body.kin:
        if other.is_placed and other not in counted and (far := hypot(body.x - other.x, body.y - other.y)):
            total += _WANDERING * (1 + 0.6 * far)
    return total


def _wire_shape(wire: Wire) -> float:
    start, end = wire.start, wire.end
    if end is None:
        rise = abs(start.y - wire.height)
        cost = 0.14 * abs(start.x - 0.55 * wire.side)
        if rise:
            cost += 1.3 * (hypot(0.8, rise) - 0.8) + (0.1 if wire.is_in_a_fan else 0.9)
    else:
        dx, dy = end.x - start.x, end.y - start.y
        across = abs(dx) - start.core - end.core
        bare = (hypot(across, dy) if across > 0 else abs(dy)) - start.radius - end.radius
        cost = (bare + 0.5) * ((1.3 if wire.is_stalk else 0.55) + 0.08 * min(bare + 0.5, 5))
        if dy:
            cost += _UPRIGHT if not dx else _SLANTED_STALK if wire.is_stalk else _SLANTED
        if wire.forwards and dx <= 0:
            cost += _STUBBY if wire.is_discarded else _BACKWARDS if dx else 0.15
        if bare < (0.42 if wire.strands == 1 else 0.9):
            cost += _STUBBY
    return cost * wire.weight


def _among_bodies(body: Body, counted: Counted) -> float:
    x, y, core, radius = body.x, body.y, body.core, body.radius
    total = 0.0
    for other, shared in body.other_bodies:
        rise = other.y - y
        if -3 < rise < 3:
            across = abs(other.x - x) - core - other.core
            gap = (hypot(across, rise) if across > 0 else abs(rise)) - radius - other.radius
            if gap < NODE_GAP:
                return inf
            if gap < 0.42 and other not in counted:
                total += _CROWDED * shared
            elif -0.75 < other.x - x < 0.75 and other.x != x and other not in counted:
                total += _NEARLY_IN_LINE * shared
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
    across = abs(px - along * dx) - body.core
    gap = hypot(across if across > 0 else 0, py - along * dy) - body.radius - 0.2 * (wire.strands - 1)
    if gap < 0.17:
        return _ON_A_WIRE if wire.end else 2 * _ON_A_WIRE  # a wire between nodes can bend round
    return _CROWDED if gap < 0.28 else 0.0


def _corners(wire: Wire, counted: Counted) -> float:
    """Wires should not leave a node in nearly one direction, and should run straight through a node with two legs."""
    total = 0.0
    dx, dy = wire.direction
    for other, sign, shared, through in wire.siblings:
        if other.segments and other not in counted:
            cosine = sign * (dx * other.direction[0] + dy * other.direction[1])
            total += _KINKED * through * (1 + cosine) * (1.2 + cosine)
            if cosine > 0.8:
                total += _SHARP * shared * (cosine - 0.8)
    return total


def _obstacles(wire: Wire, counted: Counted) -> float:
    total = 0.0
    for segment in wire.segments:
        ax, ay, bx, by, left, right, bottom, top = segment
        for body, shared in wire.other_bodies:
            tall = body.radius + 0.45
            if (
                bottom - tall < body.y < top + tall
                and left - tall - body.core < body.x < right + tall + body.core
                and body not in counted
            ):
                total += shared * _brushing(body, wire, segment)
        dx, dy = bx - ax, by - ay
        for other, shared in wire.other_wires:
            for cx, cy, ex, ey, other_left, other_right, other_bottom, other_top in other.segments:
                if other_bottom > top or bottom > other_top or other_left > right or left > other_right:
                    continue
                first, second = dx * (cy - ay) - dy * (cx - ax), dx * (ey - ay) - dy * (ex - ax)
                if first * second > 0 or other in counted:
                    continue
                ux, uy = ex - cx, ey - cy
                if not first and not second:
                    total += shared * 2 * _ON_A_WIRE
                elif (ux * (ay - cy) - uy * (ax - cx)) * (ux * (by - cy) - uy * (bx - cx)) <= 0:
                    total += shared * _CROSSING
    return total

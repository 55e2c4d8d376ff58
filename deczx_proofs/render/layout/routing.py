"""Draws the wires of one scene round its nodes: straight where they can be, and otherwise bent as little as will do."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from math import copysign, cos, dist, inf, radians, sin
from typing import NamedTuple

from ..scene import Scene
from .board import LEFT, RIGHT, Board
from .geometry import Box, Outline, Point, box_of, controls, crossings, distance_to_path, flattened, heading

CLEARANCE = 0.14  # between a wire and a node where it does not end
SEPARATION = 0.24  # between the middles of wires that have the same ends
_STUB = 0.7  # a boundary wire is at least this long


class NoRoom(Exception):
    """Some wire cannot be drawn clear of the nodes."""


class Stroke(NamedTuple):
    """One TikZ `to`. With no `angles`, which are out and in, it is straight."""

    start: Outline
    end: Outline
    angles: tuple[int, int] | None = None
    looseness: float = 1.0

    @property
    def controls(self) -> list[Point]:
        return controls(*self)


@dataclass(frozen=True)
class Route:
    """An edge from vertex `start` to vertex `end`. Its strokes meet at invisible nodes."""

    start: int
    end: int
    strokes: tuple[Stroke, ...]

    @cached_property
    def path(self) -> list[Point]:
        return list(dict.fromkeys(point for stroke in self.strokes for point in flattened(stroke.controls)))

    @cached_property
    def box(self) -> Box:
        return Box.around(self.path)

    @property
    def joints(self) -> list[Point]:
        return [stroke.end.centre for stroke in self.strokes[:-1]]

    @property
    def middle(self) -> Point:
        path = self.path
        return path[len(path) // 2] if len(path) > 2 else ((path[0][0] + path[1][0]) / 2, (path[0][1] + path[1][1]) / 2)


Options = Iterable[tuple[Stroke, ...]]


class Router:
    """`spread` stretches all positions, which leaves more room between nodes. `earlier` is the scene before, routed."""

    def __init__(
        self, scene: Scene, board: Board, nodes: Mapping[int, Outline], spread: float, earlier: list[Route]
    ) -> None:
        self.scene, self.board, self.nodes, self.spread = scene, board, nodes, spread
        self.routes: list[Route] = []
        self._earlier = earlier
        self._boxes = [(key, node, box_of(node)) for key, node in nodes.items()]
        self._edges = Counter((min(edge), max(edge)) for edge in scene.edges)
        self._targets = {u: nodes[v] for u, v in self._edges if u < scene.ports <= v}
        self._targets |= {port: self._turning_point(u, v) for u, v in self._edges if v < scene.ports for port in (u, v)}
        self._fans: dict[tuple[Outline, int], list[float]] = {}
        for port, node in self._targets.items():
            self._fans.setdefault((node, board.port(port)[0]), []).append(abs(self._height(port) - node.y))
        self.ports = self._place_ports()

    def route_all(self) -> list[Route]:
        ports = self.scene.ports
        for (u, v), strands in sorted(
            self._edges.items(), key=lambda item: (item[0][0] == item[0][1], item[1], item[0])
        ):
            for _ in range(strands):
                if v < ports:
                    self._choose(u, v, self._bare(u, v))
                elif u < ports:
                    self._choose(u, v, self._from_boundary(u))
                elif u == v:
                    self._choose(u, v, _loops(self.nodes[u]))
                else:
                    self._choose(u, v, self._between(u, v, strands))
        return self.routes

    def _height(self, port: int) -> float:
        return self.board.port(port)[1] * self.spread

    def _turning_point(self, u: int, v: int) -> Outline:
        body = self.board.bodies[self.board.turning_point(u, v)]
        return Outline(body.x * self.spread, body.y * self.spread)

    def _run(self, node: Outline, side: int) -> float:
        """How far from a node its wires to one side have levelled out."""
        fan = self._fans[node, side]
        if not max(fan):
            return node.reach + _STUB
        if not node.radius and len(fan) == 2:
            return 0.25 + 0.5 * min(fan[0], 2)
        return node.reach + (0.6 if len(fan) > 1 else 0.75) + 0.3 * min(max(fan), 6)

    def _place_ports(self) -> dict[int, Outline]:
        looped = {u for u, v in self._edges if u == v}
        ends = {}
        for side in (LEFT, RIGHT):
            spans = [side * node.x + node.reach + 0.25 + 0.35 * (key in looped) for key, node in self.nodes.items()]
            for (node, fan_side), fan in self._fans.items():
                if not node.radius and not any(self._fans.get((node, LEFT), [1])) and not any(fan):
                    continue  # a straight bare wire fits any width
                spans.append(
                    side * node.x
                    + (
                        self._run(node, side)
                        if fan_side == side and (node.radius or any(fan))
                        else 0.25 * bool(node.radius)
                    )
                )
            ends[side] = side * round(4 * max(spans, default=0.9) + 0.3) / 4
        return {port: Outline(ends[self.board.port(port)[0]], self._height(port)) for port in range(self.scene.ports)}

    def _from_boundary(self, port: int) -> Iterator[tuple[Stroke, ...]]:
        end, node, side = self.ports[port], self._targets[port], self.board.port(port)[0]
        inwards, rise = (0 if side == LEFT else 180), end.y - node.y
        fan, room = self._fans[node, side], abs(end.x - node.x)

        def curve(run: float, steepness: float) -> tuple[Stroke, ...]:
            angles = inwards, round(180 - steepness if side == LEFT else steepness)
            if run > room - 0.3:
                return (Stroke(end, node, angles),)
            joint = Outline(node.x + side * round(4 * run) / 4, end.y)
            return Stroke(end, joint), Stroke(joint, node, angles)

        run = self._run(node, side)
        if not rise:
            yield (Stroke(end, node),)
        elif not node.radius:
            yield from (curve(run * scale, copysign(90, rise) * (len(fan) - 1)) for scale in (1, 0.6, 1.5, inf))
            return
        else:
            slope = heading((0, 0), (0.45 * run, abs(rise)))
            steepness = min(5 * round(slope / 5), 85) if len(fan) > 1 else 0
            yield curve(run, copysign(steepness, rise))
        for steepness in (45, 75, 20, 90, 115, -45, -80):
            for scale in (1, 0.6, 1.6, 2.5, inf):
                yield curve(run * scale, steepness if rise >= 0 else -steepness)

    def _bare(self, u: int, v: int) -> Iterator[tuple[Stroke, ...]]:
        start, end = self.ports[u], self.ports[v]
        if u < self.scene.inputs <= v and start.y == end.y:
            yield (Stroke(start, end),)
            yield from ((Stroke(start, end, (bend, 180 - bend)),) for bend in (15, -15, 30, -30))
            return
        for there in self._from_boundary(u):
            for back in self._from_boundary(v) if self._targets[v].centre != end.centre else [()]:
                yield there + tuple(Stroke(s.end, s.start, s.angles and s.angles[::-1]) for s in reversed(back))

    def _between(self, u: int, v: int, strands: int) -> Iterator[tuple[Stroke, ...]]:
        start, end = self.nodes[u], self.nodes[v]
        for route in self._earlier if strands == 1 else ():
            if (route.start, route.end) == (u, v) and sum((r.start, r.end) == (u, v) for r in self._earlier) == 1:
                yield (Stroke(start, end, *route.strokes[0][2:]),)
        if strands % 2:
            yield (Stroke(start, end),)
        angle, length = heading(start.centre, end.centre), dist(start.centre, end.centre)
        bends = (
            [(45, 1.0), (60, 1.25)]
            if length < 2.1
            else [(15, 1.0)] * (length > 4) + [(25, 1.0), (35, 1.0), (45, 1.0), (60, 1.0)]
        )
        bends += [(75, 1.25), (90, 1.5), *((90, 2 + k / 2) for k in range(2 * strands))]
        for bend, looseness in bends:
            for sign in (1, -1):
                yield (Stroke(start, end, (angle + sign * bend, angle + 180 - sign * bend), looseness),)
        for out in (0, 30, -30, 60, -60, 90, -90):
            for back in (0, 30, -30, 60, -60, 90, -90):
                yield (Stroke(start, end, (angle + out, angle + 180 + back)),)

    def _choose(self, u: int, v: int, options: Options) -> None:
        """Take the first option if it is clear, or else the best of the next few that are."""
        twins = [route for route in self.routes if (route.start, route.end) == (u, v)]
        clear: list[tuple[float, Route]] = []
        for rank, strokes in enumerate(options):
            route = Route(u, v, strokes)
            if self._is_clear(route, twins):
                is_plain = rank == 0 and u != v
                clear.append((0 if is_plain else 0.1 * len(clear) + self._tangle(route), route))
                if clear[-1][0] < 1 or len(clear) > 5:
                    break
        if not clear:
            raise NoRoom
        self.routes.append(min(clear, key=lambda option: option[0])[1])

    def _is_clear(self, route: Route, twins: list[Route]) -> bool:
        for key, node, box in self._boxes:
            if box.is_near(route.box, CLEARANCE) and key not in (route.start, route.end):
                if node.gap_to_path(route.path) < CLEARANCE:
                    return False
        if any(
            min(distance_to_path(route.middle, twin.path), distance_to_path(twin.middle, route.path)) < SEPARATION
            for twin in twins
        ):
            return False
        # Invisible nodes that coincide would be read as one.
        blanks = (
            [port.centre for port in self.ports.values()] + [joint for other in self.routes for joint in other.joints]
            if route.joints
            else []
        )
        return all(dist(joint, blank) > 0.2 for joint in route.joints for blank in blanks)

    def _tangle(self, route: Route) -> float:
        total = 0.0
        for other in self.routes:
            if other.box.is_near(route.box, SEPARATION):
                total += crossings(route.path, other.path)
                total += 0.6 * max(sum(distance_to_path(point, other.path) < 0.15 for point in route.path[2:-2]) - 1, 0)
        return total


def _loops(node: Outline) -> Iterator[tuple[Stroke, ...]]:
    for size in (0.65, 1.0, 1.35, 1.7, 2.1, 2.5):
        for angle in (90, 270, 0, 180, 45, 135, 225, 315):
            x, y = node.border(angle)
            apex = Outline(round(x + size * cos(radians(angle)), 2), round(y + size * sin(radians(angle)), 2))
            splay = round(25 + 20 * size)
            yield (
                Stroke(node, apex, (angle - splay, angle - 90), 1.5),
                Stroke(apex, node, (angle + 90, angle + splay), 1.5),
            )

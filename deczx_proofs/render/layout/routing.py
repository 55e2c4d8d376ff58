"""Draws the wires of one scene round its nodes: straight where they can be, and otherwise bent as little as will do."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from math import dist, inf

from ..scene import DISCARD, Scene
from . import curves
from .board import LEFT, RIGHT, ROW, Board
from .curves import Course, Route, Stroke
from .geometry import Outline, Point, box_of, crossings, distance_to_path, heading

CLEARANCE = 0.14  # between a wire and a node where it does not end
SEPARATION = 0.24  # between the middles of wires that have the same ends
_STUB = 0.7  # a boundary wire is at least this long
_CHOICES = 6


class NoRoom(Exception):
    """Some wire cannot be drawn clear of the nodes."""


class Router:
    """`spread` stretches all positions, which leaves more room between nodes. `earlier` are the last scene's routes."""

    def __init__(
        self, scene: Scene, board: Board, nodes: Mapping[int, Outline], spread: float, earlier: list[Route]
    ) -> None:
        self._scene, self._board, self._nodes, self._spread = scene, board, nodes, spread
        self._routes: list[Route] = []
        self._boxes = [(key, node, box_of(node)) for key, node in nodes.items()]
        self._edges = Counter((min(edge), max(edge)) for edge in scene.edges)
        self._neighbours = scene.neighbours()
        strands = Counter((route.start, route.end) for route in earlier)
        self._earlier = {(r.start, r.end): r.strokes[0] for r in earlier if strands[r.start, r.end] == 1}
        # What each boundary wire leads to, and how far each wire from there to one side must rise or fall.
        self._targets = {u: nodes[v] for u, v in self._edges if u < scene.ports <= v}
        for u, v in (edge for edge in self._edges if edge[1] < scene.ports and not self._is_level(*edge)):
            point = board.bodies[board.turning_point(u, v)]
            self._targets[u] = self._targets[v] = Outline(point.x * spread, point.y * spread)
        self._fans: dict[tuple[Outline, int], list[float]] = {}
        for port, node in self._targets.items():
            self._fans.setdefault((node, board.port(port)[0]), []).append(abs(self._height(port) - node.y))
        ends = {side: self._edge_of_picture(side) for side in (LEFT, RIGHT)}
        self.ports = {port: Outline(ends[board.port(port)[0]], self._height(port)) for port in range(scene.ports)}
        self._blanks: list[Point] = [port.centre for port in self.ports.values()]

    def route_all(self) -> list[Route]:
        ports = self._scene.ports
        # Loops and parallel edges have most freedom, so they come last.
        for u, v in sorted(self._edges, key=lambda edge: (edge[0] == edge[1], self._edges[edge], edge)):
            for _ in range(self._edges[u, v]):
                if v < ports:
                    self._choose(u, v, self._passing(u, v) if u < self._scene.inputs <= v else self._turning(u, v))
                elif u < ports:
                    self._choose(u, v, self._from_boundary(u))
                elif u == v:
                    self._choose(u, v, curves.loops(self._nodes[u]))
                else:
                    self._choose(u, v, self._between(u, v))
        return self._routes

    def _height(self, port: int) -> float:
        return self._board.port(port)[1] * self._spread

    def _is_level(self, u: int, v: int) -> bool:
        return u < self._scene.inputs <= v and self._height(u) == self._height(v)

    def _run(self, node: Outline, side: int) -> float:
        """How far from a node its wires to one side have levelled out."""
        fan = self._fans.get((node, side), [])
        if not any(fan):
            return node.reach + (_STUB if fan else 0.25) if node.radius else 0.0
        if not node.radius:
            return 0.25 + 0.5 * min(fan[0], 2) if len(fan) == 2 else 1.1 + 0.3 * min(fan[0], 6)
        return node.reach + (0.6 if len(fan) > 1 else 0.75) + 0.3 * min(max(fan), 6)

    def _edge_of_picture(self, side: int) -> float:
        looped = {self._nodes[u] for u, v in self._edges if u == v}
        everything = {*self._nodes.values(), *self._targets.values()}
        spans = (side * node.x + self._run(node, side) + 0.35 * (node in looped) for node in everything)
        return side * round(4 * (max(spans, default=0.9) + self._spread - 1) + 0.3) / 4

    def _from_boundary(self, port: int) -> Iterator[Course]:
        end, node, side = self.ports[port], self._targets[port], self._board.port(port)[0]
        run, is_alone = self._run(node, side), len(self._fans[node, side]) == 1
        if end.y == node.y:
            yield (Stroke(end, node),)
        else:
            # It enters level, like a wire of a circuit, unless that way is taken.
            others = (self._nodes[v] for v in self._neighbours[self._neighbours[port][0]] if v in self._nodes)
            is_free = is_alone and all(side * (other.x - node.x) <= 0.7 * abs(other.y - node.y) for other in others)
            slope = heading((0, 0), (0.45 * run, abs(end.y - node.y)))
            yield curves.inwards(end, node, run, 0 if is_free else min(5 * round(slope / 5), 85))
        for steepness in (45, 75, 20, 90, 115, -45, -80):
            yield from (curves.inwards(end, node, run * scale, steepness) for scale in (1, 0.6, 1.6, 2.5, inf))

    def _turning(self, u: int, v: int) -> Iterator[Course]:
        """A cup or a cap: where it was placed, or else nearer and nearer to the boundary."""
        start, end, placed = self.ports[u], self.ports[v], self._targets[u]
        side = self._board.port(u)[0]
        run = self._run(placed, side)
        for retreat in range(max(round(4 * abs(start.x - placed.x)) - 1, 1)):
            apex = placed._replace(x=placed.x + side * retreat / 4)
            for reach in (run, run / 2):
                yield curves.inwards(start, apex, reach, 90) + curves.reverse(curves.inwards(end, apex, reach, 90))

    def _passing(self, u: int, v: int) -> Iterator[Course]:
        """A bare wire from an input to an output: with its ramp where it was placed, or elsewhere, or with two."""
        start, end = self.ports[u], self.ports[v]
        if start.y == end.y:
            yield (Stroke(start, end),)
        else:
            placed = self._targets[u]
            stops = [start.x + k / 2 for k in range(2, round(2 * (end.x - start.x)) + 1)]
            for run in (self._run(placed, LEFT), 1.0):
                for x in [placed.x, *sorted(stops, key=lambda x: abs(x - placed.x))]:
                    yield curves.stepped(start, end, [(x - run, x, end.y)])
        for rise in sorted(range(-24, 25), key=abs)[1:] if end.x - start.x > 2.4 else ():
            yield curves.stepped(
                start, end, [(start.x, start.x + 1, start.y + rise * ROW / 2), (end.x - 1, end.x, end.y)]
            )

    def _between(self, u: int, v: int) -> Iterator[Course]:
        start, end, strands = self._nodes[u], self._nodes[v], self._edges[u, v]
        angle = heading(start.centre, end.centre)
        if self._scene.nodes[v].style == DISCARD and 0 < abs(angle) < 90:
            yield (Stroke(start, end, (max(min(round(1.6 * angle), 90), -90), 180)),)
        if strands == 1 and (before := self._earlier.get((u, v))):
            yield (before._replace(start=start, end=end),)
        yield from curves.arcs(start, end, strands)
        yield from curves.swerves(start, end)

    def _choose(self, u: int, v: int, courses: Iterable[Course]) -> None:
        """Take the first course if it is clear, or else the least tangled of the next few that are."""
        twins = [route for route in self._routes if (route.start, route.end) == (u, v)]
        clear: list[tuple[float, Route]] = []
        for rank, course in enumerate(courses):
            route = Route(u, v, course)
            if self._is_clear(route, twins):
                clear.append(
                    (
                        0
                        if u != v and (rank == 0 or self._edges[u, v] > 1)
                        else 0.1 * len(clear) + self._tangle(route),
                        route,
                    )
                )
                if clear[-1][0] < 1 or len(clear) == _CHOICES:
                    break
        if not clear:
            raise NoRoom
        self._routes.append(min(clear, key=lambda option: option[0])[1])
        self._blanks += self._routes[-1].joints

    def _is_clear(self, route: Route, twins: list[Route]) -> bool:
        near = (node for key, node, box in self._boxes if box.is_near(route.box, CLEARANCE) and key not in route.ends)
        return (
            all(node.gap_to_path(route.path) >= CLEARANCE for node in near)
            and all(route.distance_to(twin) >= SEPARATION for twin in twins)
            and not (route.levels and any(route.runs_along(o) for o in self._routes if not {*o.ends} & {*route.ends}))
            # Invisible nodes that coincide would be read as one.
            and all(dist(joint, blank) > 0.2 for joint in route.joints for blank in self._blanks)
        )

    def _tangle(self, route: Route) -> float:
        total = 0.0
        for other in self._routes:
            if other.box.is_near(route.box, SEPARATION):
                alongside = sum(distance_to_path(point, other.path) < 0.15 for point in route.path[2:-2])
                total += crossings(route.path, other.path) + 0.6 * max(alongside - 1, 0)
        return total

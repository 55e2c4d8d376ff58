"""A layout in columns, for scenes whose nodes come in families that must be drawn alike: rules, dots, thick wires.

A long wire gets a point in each column that it passes. The points of a column are ordered by those that they are
joined to, and chains of them are kept level.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from itertools import combinations, count, pairwise
from math import inf
from statistics import fmean

from ..scene import DISCARD, Scene
from .geometry import Outline

_PITCH, _BETWEEN_NODES, _ROUND_DOTS = 1.25, 0.4, 0.75
_BETWEEN_MEMBERS = 1.5
_GAP, _STUB, _FOR_A_RISE = 0.55, 0.8, 0.45
_SWEEPS, _ROUNDS, _GRID = 4, 80, 8


class Layers:
    """`paths` has the points of each edge that runs through the columns. The rest are left to be drawn round them."""

    def __init__(self, scene: Scene, shapes: Mapping[int, tuple[float, float]], widths: Mapping[int, float]) -> None:
        """`shapes` has the core and radius of each node, and `widths` the room that any point needs beside it."""
        self.scene, self._shapes, self._widths = scene, shapes, widths
        self.column = _columns(scene)
        self.member = {
            v: (k, is_last)
            for k, repeat in enumerate(scene.repeats)
            for is_last, vertices in enumerate((repeat.first, repeat.last))
            for v in vertices
        }
        self.paths = self._paths()
        self.left: dict[int, list[int]] = {v: [] for v in self.column}
        self.right: dict[int, list[int]] = {v: [] for v in self.column}
        for u, v in (pair for path in self.paths for pair in pairwise(path)):
            self.right[u].append(v)
            self.left[v].append(u)
        self.direct = list((Counter(scene.wires()) - Counter(map(_ends, self.paths))).elements())
        for u, v in (sorted(edge, key=self.column.__getitem__) for edge in self.direct):
            if self.column[u] != self.column[v]:
                self.right[u].append(v)
                self.left[v].append(u)
        self.columns = self._ordered()
        self.y = self._heights()

    def _paths(self) -> list[list[int]]:
        scene, keys, paths = self.scene, count(-1, -1), []
        for edge, strands in Counter(scene.wires()).items():
            u, v = sorted(edge, key=self.column.__getitem__)
            if strands == 1 and edge not in scene.hadamards and self.column[u] != self.column[v]:
                points = {next(keys): column for column in range(self.column[u] + 1, self.column[v])}
                self.column |= points
                if owner := self.member.get(u) or self.member.get(v):
                    self.member |= dict.fromkeys(points, owner)
                paths.append([u, *points, v])
        return paths

    def _ordered(self) -> list[list[int]]:
        columns: list[list[int]] = [[] for _ in range(max(self.column.values(), default=0) + 1)]
        for v in sorted(self.column, key=lambda v: v < 0, reverse=True):
            columns[self.column[v]].append(v)
        place = {v: k - len(column) / 2 for column in columns for k, v in enumerate(column)}
        found = []
        for sweep in range(2 * _SWEEPS):
            is_back = sweep % 2 == (self.scene.inputs > 0)
            for column in reversed(columns) if is_back else columns:
                if not all(0 <= v < self.scene.ports for v in column):
                    self._sort(column, self.right if is_back else self.left, place)
            found.append([column.copy() for column in columns])
        return min(found, key=self._crossings)

    def _sort(self, column: list[int], near: Mapping[int, list[int]], place: dict[int, float]) -> None:
        """The first member of a family comes directly before its last."""
        wanted = {v: fmean(place[u] for u in near[v]) if near[v] else place[v] for v in column}
        group = {v: self.member[v][0] if v in self.member else ("alone", v) for v in column}
        mates = {v: [u for u in column if group[u] == group[v]] for v in column}
        keys = {
            v: (round(fmean(map(wanted.__getitem__, mates[v])), 6), place[mates[v][0]], self.member.get(v), wanted[v])
            for v in column
        }
        column.sort(key=keys.__getitem__)
        place |= {v: k - len(column) / 2 for k, v in enumerate(column)}

    def _crossings(self, columns: list[list[int]]) -> int:
        place = {v: k for column in columns for k, v in enumerate(column)}
        return sum(
            (place[u] - place[a]) * (place[v] - place[b]) < 0
            for column in columns
            for (u, v), (a, b) in combinations([(u, v) for u in column for v in self.right[u]], 2)
            if self.column[v] == self.column[b]
        )

    def _peers(self, v: int, near: list[int]) -> list[int]:
        """Those neighbours on one side through which its wire might go on."""
        near = [u for u in near if v not in self.member or self.member.get(u) == self.member[v]]
        return [u for u in near if u not in self.scene.nodes or self.scene.nodes[u].style != DISCARD] or near

    def _tracks(self) -> dict[int, int]:
        """Each point, with the first of the level chain that it is in."""
        track = {v: v for v in self.column}
        for column, following in pairwise(self.columns):
            lowest = -1
            for u in column:
                ahead = set(self._peers(u, self.right[u]))
                v = ahead.pop() if len(ahead) == 1 else None
                if v in following[lowest + 1 :] and v is not None and set(self._peers(v, self.left[v])) == {u}:
                    track[v], lowest = track[u], following.index(v)
        return track

    def _room(self, above: int, below: int) -> float:
        radii = sum(self._shapes.get(v, (0, 0))[1] for v in (above, below))
        if self.are_round_dots(above, below):
            return max(_BETWEEN_MEMBERS, radii + _ROUND_DOTS)
        return max(_BETWEEN_MEMBERS if self.scene.is_family else _PITCH, radii + _BETWEEN_NODES)

    def are_round_dots(self, above: int, below: int) -> bool:
        family, is_last = self.member.get(above, (None, True))
        return not is_last and self.member.get(below) == (family, True)

    def _heights(self) -> dict[int, float]:
        """Each track is drawn towards those that it is joined to, and pushed away from those that are too near."""
        track = self._tracks()
        apart = [(track[u], track[v], self._room(u, v)) for column in self.columns for u, v in pairwise(column)]
        pulls: dict[int, list[int]] = {first: [] for first in track.values()}
        for u, v in [(track[a], track[b]) for a in track for b in self.right[a] if track[a] != track[b]]:
            pulls[u].append(v)
            pulls[v].append(u)
        y = dict.fromkeys(pulls, 0.0)
        for _ in range(_ROUNDS):
            y = {v: 0.6 * y[v] + 0.39 * fmean([y[u] for u in near] or [0]) for v, near in pulls.items()}
            for _ in range(_ROUNDS):
                overlap = 0.0
                for u, v, room in apart:
                    if (missing := room - y[u] + y[v]) > 0:
                        y[u], y[v], overlap = y[u] + missing / 2, y[v] - missing / 2, overlap + missing
                if overlap < 0.003:
                    break
        level = [y[track[port]] for port in range(self.scene.ports)] or [*y.values()] or [0]
        middle = (max(level) + min(level)) / 2
        return {v: round((y[first] - middle) * _GRID) / _GRID for v, first in track.items()}

    def outlines(self, spread: float) -> dict[int, Outline]:
        found, x, before = dict[int, Outline](), 0.0, 0.0
        for k, column in enumerate(self.columns):
            half = max((max(sum(self._shapes.get(v, (0,))), self._widths.get(v, 0)) for v in column), default=0)
            rise = max((abs(self.y[u] - self.y[v]) for v in column for u in self.left[v]), default=0)
            is_outer = (k == 1 and self.scene.inputs) or (k == len(self.columns) - 1 and self.scene.outputs)
            is_long = any(not set(edge).isdisjoint(column) for edge in self.direct)
            gap = max(_STUB if is_outer or is_long or self.scene.registers else _GAP, _GAP + _FOR_A_RISE * rise)
            gap = max(gap, 1.5) if len(self.columns) == 2 and self.scene.inputs and self.scene.outputs else gap
            x += round(4 * (before + spread * gap + half)) / 4
            found |= {v: Outline(x, self.y[v], *self._shapes.get(v, (0.0, 0.0))) for v in column}
            before = half
        return found


def _ends(path: list[int]) -> tuple[int, int]:
    return min(path[0], path[-1]), max(path[0], path[-1])


def _columns(scene: Scene) -> dict[int, int]:
    """As far left as the stages allow, except that what no input feeds stands just before what it feeds."""
    stage = dict.fromkeys(range(scene.inputs), -inf) | dict.fromkeys(range(scene.inputs, scene.ports), inf)
    stage |= {v: (scene.stages or {})[v] for v in scene.nodes}
    near = scene.neighbours()
    order = sorted(scene.nodes, key=stage.__getitem__)
    level = {v: [v] for v in order}  # those that are joined to it within its stage, and so share its column
    for v, mates in level.items():
        for mate in mates:
            mates += [u for u in near[mate] if stage[u] == stage[v] and u not in mates]
    column, fed = dict.fromkeys(range(scene.inputs), 0), set(range(scene.inputs))
    for v in order:
        earlier = [u for mate in level[v] for u in near[mate] if stage[u] < stage[v]]
        column[v] = max((column[u] + 1 for u in earlier), default=int(scene.inputs > 0))
        fed.update([v] if fed.intersection(earlier) else [])
    # What is not joined to the inputs starts after what hangs on them ends, as it was composed.
    if fed and not fed.intersection(u for port in range(scene.inputs, scene.ports) for u in near[port]):
        rest = [v for v in order if v not in fed]
        if scene.outputs and rest and not fed.intersection(u for v in rest for u in near[v]):
            shift = max(column[v] for v in fed)
            column |= {v: column[v] + shift for v in rest}
    column |= dict.fromkeys(range(scene.inputs, scene.ports), max(column.values(), default=-1) + 1)
    for v in reversed(order):
        later = [column[u] for mate in level[v] for u in near[mate] if stage[u] > stage[v]]
        if v not in fed and later:
            column[v] = min(later) - 1
    return column

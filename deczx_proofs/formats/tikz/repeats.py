"""Finds what an ellipsis repeats: the two like parts that it stands between.

They are alike if exchanging them leaves the diagram as it is, but for the indices in their labels.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import pairwise

from ...exact.expr import Expr
from .contacts import OTHER_POINT, comparison_budget
from .drawing import Node
from .geometry import heading
from .meanings import SPIDERS, Meaning
from .sketch import Dots, Repeat, Sketch

_IN_LINE = 0.6  # how far to the side of the line of the dots a spider or an open end may be
_AS_NEAR = 0.4
_TURNS = [heading(degrees) for degrees in (45, 90, 135)]

Pair = tuple[int, int]
Tracks = list[tuple[Pair, Pair, list[complex]]]  # for each wire: its first edge from each of its ends, and its points


def find_repeats(sketch: Sketch, places: Mapping[int, complex], tracks: Tracks) -> list[Repeat] | None:
    """None unless it is clear for every ellipsis. `places` has the vertices that are drawn."""
    if sketch.boxes or sketch.bridge or sketch.loops or len(sketch.scalars) > 1:
        return None
    cost = 4 * len(sketch.dots) * (len(places) + sum(len(points) for *_, points in tracks))
    comparison_budget().spend(cost, sketch.where)
    graph, repeats, counted = _Graph(sketch), dict[object, Repeat](), dict[Node, Repeat]()
    for dots in sketch.dots:
        found = _repeated(dots, graph, places, tracks)
        if found is None:
            return None
        found = repeats.setdefault((frozenset(found.twin.items()), found.parallel), found)
        if dots.size_at and counted.setdefault(dots.size_at, found) is not found:
            return None  # one letter stands near two ellipses, and may be the size of either
        if dots.size:  # it also counts a like part beside the two
            found.sizes.add(dots.size + "-1" * graph.has_like_neighbour(found))
    members = Counter(vertex for repeat in repeats.values() for pair in repeat.twin.items() for vertex in pair)
    members.update({vertex for repeat in repeats.values() for vertex in repeat.parallel or ()})
    if max(members.values()) > 1 or graph.has_like_parts_besides(set(members)):
        return None
    return list(repeats.values())


def _repeated(dots: Dots, graph: _Graph, places: Mapping[int, complex], tracks: Tracks) -> Repeat | None:
    """Dots repeat along their own line. Between bare wires they are typed in any direction."""
    if not dots.axis:
        return None
    seeds = list(_seeds(dots.node.z, dots.axis, places, tracks))
    if found := next(filter(None, (graph.repeat(dots.node, seed) for seed in seeds)), None):
        return found
    across = (seed for turn in _TURNS for seed in _seeds(dots.node.z, dots.axis * turn, places, tracks))
    candidates = [found for seed in across if (found := graph.repeat(dots.node, seed))]
    bare = [found for found in candidates if found.parallel or (not seeds and max(found.twin) < graph.ports)]
    is_one = len({(frozenset(found.twin.items()), found.parallel) for found in bare}) == 1
    return bare[0] if is_one and (bare[0].parallel or len(bare[0].twin) == 1) else None


def _seeds(centre: complex, axis: complex, places: Mapping[int, complex], tracks: Tracks) -> Iterator[list[Pair]]:
    """Pairs of vertices that face each other across the dots, if those are spiders or open ends, and then wires."""

    def seen(at: complex) -> complex:
        return (at - centre) / axis

    points = [(seen(at).real, [vertex]) for vertex, at in places.items() if abs(seen(at).imag) <= _IN_LINE]
    crossings = []
    for forward, backward, path in tracks:
        for a, b in pairwise(map(seen, path)):
            if (a.imag <= 0) != (b.imag <= 0):
                (u, v), (x, y) = (forward, backward) if a.imag < b.imag else (backward, forward)
                crossings.append((a.real + (b.real - a.real) * a.imag / (a.imag - b.imag), [u, v, x, y]))
    if any(abs(distance) < OTHER_POINT for distance, _ in points + crossings):
        return
    for hits in (crossings, points):
        nearest = []
        for way in (-1, 1):
            reach = min((way * distance for distance, _ in points + crossings if way * distance > 0), default=0)
            ahead = [(way * distance, hit) for distance, hit in hits if 0 < way * distance <= reach + _AS_NEAR]
            nearest += [min(ahead)[1]] if ahead else []
        if len(nearest) == 2:
            yield list(zip(*nearest, strict=True))


class _Graph:
    def __init__(self, sketch: Sketch) -> None:
        self.sketch, self.ports = sketch, sketch.inputs + sketch.outputs
        self.around = [Counter[int]() for _ in range(self.ports + len(sketch.items))]
        for u, v in sketch.edges:
            self.around[u][v] += 1
            self.around[v][u] += 1

    def kind(self, vertex: int) -> str:
        return (
            self.sketch.border_of(vertex)
            if vertex < self.ports
            else self.sketch.items[vertex - self.ports].node.meaning
        )

    def _label(self, vertex: int) -> Expr | None:
        return None if vertex < self.ports else self.sketch.items[vertex - self.ports].value

    def _takes_any_legs(self, vertex: int) -> bool:
        return self.kind(vertex) in (*SPIDERS, Meaning.HBOX)

    def repeat(self, node: Node, seed: list[Pair]) -> Repeat | None:
        if all(u == v for u, v in seed):
            u, v = sorted((seed[0][0], seed[1][0]))
            is_clear = u != v and self._takes_any_legs(u) and self._takes_any_legs(v)
            return Repeat(node, {}, (u, v)) if is_clear else None
        twin = self._matched([(u, v) for u, v in seed if u != v])
        if not twin or not self._is_symmetry(twin):
            return None
        ports = [port for port in twin if port < self.ports]
        names = {name for label in map(self._label, twin.values()) if label for name in label.variables()}
        if ports[0] > twin[ports[0]] if ports else any(name.endswith("_1") for name in names):
            twin = {last: first for first, last in twin.items()}
        indices = [_indices(self._label(first), self._label(last)) for first, last in twin.items()]
        if None in indices or not self._are_in_a_row(twin):
            return None
        return Repeat(node, twin, None, {pair for pairs in indices for pair in pairs or ()})

    def _matched(self, pending: list[Pair]) -> dict[int, int]:
        """A guess, which spreads from the first pairs until the two parts meet."""
        twin: dict[int, int] = {}
        while pending:
            u, v = pending.pop()
            if u not in twin:
                twin[u] = v
                own = (self.around[a].keys() - self.around[b].keys() for a, b in ((u, v), (v, u)))
                first, last = (sorted(rest, key=lambda w: (self.kind(w), self.around[w].total(), w)) for rest in own)
                if len(first) != len(last):
                    return {}
                pending += zip(first, last, strict=True)
        return twin

    def _is_symmetry(self, twin: dict[int, int]) -> bool:
        swap = twin | {last: first for first, last in twin.items()}
        return len(swap) == 2 * len(twin) and all(
            self.kind(first) == self.kind(last)
            and {swap.get(w, w): count for w, count in self.around[first].items()} == self.around[last]
            and all(w in twin or (w not in swap and self._takes_any_legs(w)) for w in self.around[first])
            for first, last in twin.items()
        )

    def _are_in_a_row(self, twin: dict[int, int]) -> bool:
        """On each border, the open ends of the last part follow those of the first, in the same order."""
        ports = sorted(vertex for vertex in twin if vertex < self.ports)
        for border in {self.kind(port) for port in ports}:
            first = [port for port in ports if self.kind(port) == border]
            if first + [twin[port] for port in first] != list(range(first[0], first[0] + 2 * len(first))):
                return False
        return True

    def has_like_neighbour(self, repeat: Repeat) -> bool:
        """Whether a third such part is drawn: at the next open ends, or else anywhere on the same spiders."""
        if repeat.parallel:
            return self.around[repeat.parallel[0]][repeat.parallel[1]] > 2
        members = {vertex for pair in repeat.twin.items() for vertex in pair}
        ports = [port for port in members if port < self.ports]
        beside = [(port, port + step) for port in ports for step in (-1, 1) if 0 <= port + step < self.ports]
        hubs = ((first, hub) for first in repeat.twin for hub in self.around[first].keys() - members)
        beside = beside or [(first, other) for first, hub in hubs for other in self.around[hub]]
        twins = (self._matched([(own, other)]) for own, other in beside if other not in members)
        return any(twin and self._is_symmetry(twin) for twin in twins)

    def has_like_parts_besides(self, members: set[int]) -> bool:
        """One ellipsis may serve rows that are drawn in several pieces."""
        seen, shapes = set[int](), Counter[tuple[str, ...]]()
        for start in range(len(self.around)):
            part = [] if start in seen else [start]
            seen.add(start)
            for vertex in part:
                part += self.around[vertex].keys() - seen
                seen.update(self.around[vertex])
            if part and members.isdisjoint(part):
                shapes[tuple(sorted(map(self.kind, part)))] += 1
        return max(shapes.values(), default=0) > 1


def _indices(first: Expr | None, last: Expr | None) -> set[tuple[str, str]] | None:
    """The names that differ between two labels, such as mu_1 and mu_n. None if more than indices differ."""
    if first is None or last is None:
        return set() if first is last else None
    pairs, pending = set(), [(first, last)]
    while pending:
        a, b = pending.pop()
        if (a.op, a.value, len(a.args)) != (b.op, b.value, len(b.args)):
            return None
        if a.name != b.name:
            if not a.name.rpartition("_")[0] or a.name.rpartition("_")[0] != b.name.rpartition("_")[0]:
                return None
            pairs.add((a.name, b.name))
        pending += zip(a.args, b.args, strict=True)
    return pairs

"""Finds what two graphs share, and cuts out the places where they differ.

A cut-out keeps its vertex numbers, and the shared spiders around it stand in as its boundary. So steps that are found
on the cut-out apply unchanged to the whole graph.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..diagram.graph import Graph
from ..isomorphism import Colourer, Colouring


class Difference(NamedTuple):
    left: Graph
    right: Graph

    @property
    def size(self) -> int:
        return len(self.left.colour) + len(self.right.colour)

    def beside(self, other: Difference) -> Difference:
        """Two cut-outs of the same graphs, as one."""
        joined = (
            Graph(
                (),
                a.outputs + b.outputs,
                a.colour | b.colour,
                a.value | b.value,
                a.links | b.links,
                calculus=a.calculus,
            )
            for a, b in zip(self, other, strict=True)
        )
        return Difference(*joined)


class Overlap:
    """A partial isomorphism `image`, between vertices that are alike in colour, parameter and degree."""

    def __init__(self, left: Graph, right: Graph) -> None:
        self.graphs = left, right
        self.image: dict[int, int] = {}
        self.preimage: dict[int, int] = {}
        colourer = Colourer()
        self._local = colourer.local(left), colourer.local(right)
        self._refined = colourer.refined(left), colourer.refined(right)
        self._spread(zip(left.boundary, right.boundary, strict=True))
        # Parts that the differences hide from the boundary are found from their most distinctive spiders.
        ours, theirs = (_grouped(colours, colours) for colours in self._refined)
        for colour in sorted((c for c in ours if len(ours[c]) == len(theirs.get(c, ()))), key=lambda c: len(ours[c])):
            spare = (v for v in theirs[colour] if v not in self.preimage)
            for u in ours[colour]:
                if u not in self.image and (v := next(spare, None)) is not None:
                    self._spread([(u, v)])

    def _spread(self, seeds: Iterable[tuple[int, int]]) -> None:
        left, right = self.graphs
        queue = deque(pair for pair in seeds if self._pair(*pair))
        while queue:
            u, v = queue.popleft()
            for colourings in (self._local, self._refined):
                ours = _grouped((far for far in left.links[u] if far not in self.image), colourings[0])
                theirs = _grouped((far for far in right.links[v] if far not in self.preimage), colourings[1])
                for colour, group in ours.items():
                    others = theirs.get(colour, [])
                    if len(group) == len(others) and (len(group) == 1 or colourings is self._refined):
                        queue.extend(pair for pair in zip(group, others, strict=True) if self._pair(*pair))

    def _pair(self, u: int, v: int) -> bool:
        if self.graphs[0].value.get(u) != self.graphs[1].value.get(v):
            return False
        self.image[u], self.preimage[v] = v, u
        return True

    def _unshared(self, side: int, vertex: int) -> dict[int, int]:
        """The edges at a vertex that the other graph does not have."""
        ends, across = self.graphs[side].links[vertex], (self.image, self.preimage)[side]
        if vertex not in across:
            return ends.copy()
        other = self.graphs[1 - side].links[across[vertex]]
        extra = {far: count - other.get(across.get(far, -1), 0) for far, count in ends.items()}
        return {far: count for far, count in extra.items() if count > 0}

    def _give_up(self, spiders: Iterable[int], least_unshared: int) -> None:
        """Unpair these left spiders, and then each one that has too many unshared edges to stand in as a boundary."""
        left, right = self.graphs
        queue = deque((u, least_unshared) for u in spiders)
        while queue:
            u, least = queue.popleft()
            if u in self.image and u in left.colour and sum(self._unshared(0, u).values()) >= least:
                v = self.image.pop(u)
                del self.preimage[v]
                queue.extend((far, 2) for far in left.links[u])
                queue.extend((self.preimage[far], 2) for far in right.links[v] if far in self.preimage)

    def widen(self) -> bool:
        """Count the spiders next to a difference as part of it. Returns whether there were any."""
        rim = [u for u in self.image if u in self.graphs[0].colour and self._unshared(0, u)]
        self._give_up(rim, 0)
        return bool(rim)

    def differences(self) -> list[Difference]:
        """The independent places where the graphs differ. The caller sets their `next_vertex` and `scalar`."""
        self._give_up(list(self.image), 2)
        edges = [
            {v: ends for v in graph.links if (ends := self._unshared(side, v)) or v not in across}
            for side, (graph, across) in enumerate(zip(self.graphs, (self.image, self.preimage), strict=True))
        ]
        open_parts: list[list[tuple[int, int]]] = []
        closed: list[tuple[int, int]] = []
        for part in self._components(edges):
            if any(side == 0 and vertex in self.image for side, vertex in part):
                open_parts.append(part)
            else:
                closed += part
        return [self._cut_out(part, edges) for part in (*open_parts, closed) if part]

    def _components(self, edges: list[dict[int, dict[int, int]]]) -> Iterator[list[tuple[int, int]]]:
        seen: set[tuple[int, int]] = set()
        for start in [(side, vertex) for side in (0, 1) for vertex in edges[side]]:
            if start in seen:
                continue
            seen.add(start)
            part = [start]
            for side, vertex in part:
                across = (self.image, self.preimage)[side]
                reached = [(side, far) for far in edges[side][vertex]]
                for node in reached + ([(1 - side, across[vertex])] if vertex in across else []):
                    if node not in seen:
                        seen.add(node)
                        part.append(node)
            yield part

    def _cut_out(self, part: list[tuple[int, int]], edges: list[dict[int, dict[int, int]]]) -> Difference:
        pins = sorted(vertex for side, vertex in part if side == 0 and vertex in self.image)
        pieces = []
        for side, ports in enumerate((pins, [self.image[pin] for pin in pins])):
            whole, vertices = self.graphs[side], sorted(vertex for own, vertex in part if own == side)
            spiders = sorted(set(vertices) - set(ports))
            colour, value = {v: whole.colour[v] for v in spiders}, {v: whole.value[v] for v in spiders}
            links = {v: edges[side][v] for v in vertices}
            pieces.append(Graph((), tuple(ports), colour, value, links, calculus=whole.calculus))
        return Difference(*pieces)


def _grouped(vertices: Iterable[int], colours: Colouring) -> dict[int, list[int]]:
    groups: dict[int, list[int]] = {}
    for vertex in vertices:
        groups.setdefault(colours[vertex], []).append(vertex)
    return groups

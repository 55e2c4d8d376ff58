"""Looks for an isomorphism that fixes the boundary. The kernel verifies what it finds, and a miss only costs steps."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterator
from zlib import crc32

from .diagram.graph import Graph
from .diagram.table import GENERATORS, GREEN, RED
from .exact.angles import Angle
from .exact.bases import MODULUS
from .exact.number import fingerprint
from .exact.sorts import Value

Colouring = dict[int, int]
ROUNDS = 3
_BACKTRACKS = 5_000
# The hash of a string differs from run to run, and a search must not.
_KINDS = {colour: k for k, colour in enumerate(sorted(GENERATORS, key=lambda colour: (colour != RED, colour != GREEN)))}


class Colourer:
    """Gives vertices numbers that an isomorphism keeps, as long as equal parameters are built alike."""

    def __init__(self) -> None:
        self._labels: dict[int, tuple[int, Value]] = {}  # holding the value keeps its id from being reused

    def _label(self, value: Value) -> int:
        known = self._labels.get(id(value))
        if known is None:
            known = self._labels[id(value)] = _label_of(value), value
        return known[0]

    def local(self, graph: Graph) -> Colouring:
        """By a vertex's own colour, parameter and degree, or its place on the boundary."""
        colours = {port: position for position, port in enumerate(graph.boundary)}
        for spider, colour in graph.colour.items():
            ends = graph.links[spider]
            own = _KINDS[colour], self._label(graph.value[spider]), sum(ends.values()), ends.get(spider, 0)
            colours[spider] = hash(own)
        return colours

    def refined(self, graph: Graph, rounds: int = ROUNDS) -> Colouring:
        """By everything within a few edges as well."""
        colours = self.local(graph)
        for _ in range(rounds):
            colours = {
                vertex: hash((colours[vertex], *sorted([colours[far] * count for far, count in ends.items()])))
                for vertex, ends in graph.links.items()
            }
        return colours

    def signature(self, graph: Graph) -> int:
        return hash(tuple(sorted(self.refined(graph, 2).values())))


def _label_of(value: Value) -> int:
    if isinstance(value, Angle):
        return crc32(repr(sorted(value.terms.items())).encode())
    top, bottom = fingerprint(value.powers)
    return hash((value.sign, value.denominator, top * pow(bottom, -1, MODULUS) % MODULUS)) if top * bottom else 0


def find_isomorphism(
    left: Graph, right: Graph, colourer: Colourer | None = None, rounds: int = ROUNDS
) -> dict[int, int] | None:
    """Scalars are not compared."""
    if len(left.links) != len(right.links):
        return None
    colourer = colourer or Colourer()
    ours, theirs = colourer.refined(left, rounds), colourer.refined(right, rounds)
    if Counter(ours.values()) != Counter(theirs.values()):
        return None
    with_colour: dict[int, dict[int, None]] = {}
    for vertex, colour in theirs.items():
        with_colour.setdefault(colour, {})[vertex] = None
    image: dict[int, int] = {}
    taken: set[int] = set()

    def candidates(u: int, parent: int | None) -> Iterator[int]:
        pool = with_colour[ours[u]]
        if parent is not None and len(right.links[image[parent]]) < len(pool):
            pool = dict.fromkeys(v for v in right.links[image[parent]] if v in pool)
        for v in pool:
            if v not in taken and left.value.get(u) == right.value.get(v):
                placed = {image[far]: count for far, count in left.links[u].items() if far in image}
                if placed == {far: count for far, count in right.links[v].items() if far in taken}:
                    yield v

    order = _breadth_first(left, sorted(left.links, key=lambda u: (u in left.colour, len(with_colour[ours[u]]))))
    choices: list[Iterator[int]] = []
    backtracks = 0
    while len(image) < len(order):
        u, parent = order[len(image)]
        if len(choices) == len(image):
            choices.append(candidates(u, parent))
        if (v := next(choices[-1], None)) is not None:
            image[u] = v
            taken.add(v)
        elif image and (backtracks := backtracks + 1) < _BACKTRACKS:
            choices.pop()
            taken.remove(image.popitem()[1])
        else:
            return None
    return image


def _breadth_first(graph: Graph, roots: list[int]) -> list[tuple[int, int | None]]:
    """Every vertex, each with an earlier neighbour if it has one. The whole boundary comes first."""
    parents: dict[int, int | None] = dict.fromkeys(graph.boundary)
    queue = deque(parents)
    for root in roots:
        if root not in parents:
            parents[root] = None
            queue.append(root)
        while queue:
            vertex = queue.popleft()
            for far in graph.links[vertex]:
                if far not in parents:
                    parents[far] = vertex
                    queue.append(far)
    return list(parents.items())

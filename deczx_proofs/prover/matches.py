"""Moves, and the finders that any calculus can use. A finder lists the matches that are anchored at one spider."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..diagram.graph import Graph
from ..kernel.forms import Rule
from ..kernel.plan import Values
from ..kernel.rewrite import NOTHING, Match

Finder = Callable[[Graph, int], Iterator[Match]]


class Move(NamedTuple):
    rule: Rule
    match: Match
    backward: bool = False
    given: Values = NOTHING


def neighbours(graph: Graph, spider: int, colour: str) -> list[int]:
    return [far for far in graph.links[spider] if graph.colour.get(far) == colour and far != spider]


def is_leaf(graph: Graph, vertex: int, colour: str) -> bool:
    return graph.colour.get(vertex) == colour and len(graph.links[vertex]) == 1 and graph.degree(vertex) == 1


def fusions(graph: Graph, spider: int) -> Iterator[Match]:
    links, colour = graph.links, graph.colour
    own = colour[spider]
    for far in links[spider]:
        if colour.get(far) == own and far != spider:
            # Moving the legs of the smaller spider keeps a run of fusions near linear.
            kept, fused = sorted((spider, far), key=lambda vertex: (-len(links[vertex]), vertex))
            yield Match({"kept": kept, "fused": fused})


def legless(graph: Graph, spider: int) -> Iterator[Match]:
    if not graph.links[spider]:
        yield Match({"spider": spider})

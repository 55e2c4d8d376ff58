"""The working form of a diagram: a mutable multigraph whose parameters are exact values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Generic, TypeVar

from ..exact.field import Field
from ..exact.number import ONE, Number, product
from ..exact.sorts import Value, as_held, written
from .diagram import Diagram, Spider
from .table import GENERATORS, Calculus

V = TypeVar("V", bound=Value)  # what its nodes hold: numbers, or in discard ZX angles too


@dataclass(slots=True, eq=False)
class Graph(Generic[V]):
    """A vertex with no colour is a boundary. `links[u][v]` counts edge ends, so a self-loop counts twice.

    Vertex numbers are never reused. Once a graph is built, only `kernel.rewrite.apply` changes it.
    """

    inputs: tuple[int, ...] = ()
    outputs: tuple[int, ...] = ()
    colour: dict[int, str] = field(default_factory=dict)
    value: dict[int, V] = field(default_factory=dict)
    links: dict[int, dict[int, int]] = field(default_factory=dict)
    scalar: Number = field(default_factory=lambda: ONE)
    next_vertex: int = 0
    calculus: Calculus = Calculus.DECOHERED

    @staticmethod
    def of(diagram: Diagram, numbers: Field) -> Graph:
        """The diagram with its parameters evaluated. Vertices keep their numbers."""
        wiring = diagram.wiring
        graph: Graph = Graph(calculus=diagram.calculus)
        graph.inputs = tuple(graph.add_vertex() for _ in range(wiring.inputs))
        graph.outputs = tuple(graph.add_vertex() for _ in range(wiring.outputs))
        evaluate = cache(lambda colour, expr: as_held(GENERATORS[colour].sort.evaluate(numbers, expr)))
        for colour, parameter in wiring.spiders:
            graph.add_spider(colour, evaluate(colour, parameter))
        for u, v in wiring.edges:
            graph.join(u, v)
        graph.scalar = product(map(numbers.evaluate, wiring.scalars))
        return graph

    def to_diagram(self, spiders: Sequence[int] = ()) -> Diagram:
        """`spiders` lists them all, in the order in which they are to be numbered. By default the oldest is first."""
        spiders = spiders or sorted(self.colour)
        order = {v: k for k, v in enumerate((*self.boundary, *spiders))}
        return Diagram.of(
            len(self.inputs),
            len(self.outputs),
            [Spider(self.colour[v], written(self.value[v])) for v in spiders],
            [(order[u], order[v]) for u, v in self.edges()],
            [] if self.scalar.is_one else [written(self.scalar)],
            self.calculus,
        )

    def copy(self) -> Graph[V]:
        links = {v: ends.copy() for v, ends in self.links.items()}
        colour, value = self.colour.copy(), self.value.copy()
        return Graph(self.inputs, self.outputs, colour, value, links, self.scalar, self.next_vertex, self.calculus)

    @property
    def boundary(self) -> tuple[int, ...]:
        return self.inputs + self.outputs

    def degree(self, vertex: int) -> int:
        return sum(self.links[vertex].values())

    def legs(self, vertex: int) -> list[int]:
        """The far end of each leg."""
        return [far for far, count in self.links[vertex].items() for _ in range(count)]

    def reached_through(self, vertex: int, colour: str) -> dict[int, int]:
        """The vertices beyond its neighbours of a colour that has two legs, each with the oldest such neighbour."""
        beyond: dict[int, int] = {}
        for middle in sorted(self.links[vertex], reverse=True):
            if self.colour.get(middle) == colour:
                for far in self.links[middle]:
                    beyond[far] = middle
        beyond.pop(vertex, None)
        return beyond

    def edges(self) -> Iterator[tuple[int, int]]:
        for u, ends in self.links.items():
            for v, count in ends.items():
                if u <= v:
                    yield from [(u, v)] * (count // 2 if u == v else count)

    def add_vertex(self) -> int:
        vertex = self.next_vertex
        self.next_vertex += 1
        self.links[vertex] = {}
        return vertex

    def add_spider(self, colour: str, value: V) -> int:
        vertex = self.add_vertex()
        self.colour[vertex], self.value[vertex] = colour, value
        return vertex

    def remove(self, vertex: int) -> None:
        """It must have no edge to another vertex."""
        del self.links[vertex]
        self.colour.pop(vertex, None)
        self.value.pop(vertex, None)

    def join(self, u: int, v: int) -> None:
        at_u, at_v = self.links[u], self.links[v]
        at_u[v] = at_u.get(v, 0) + 1
        at_v[u] = at_v.get(u, 0) + 1

    def cut(self, u: int, v: int) -> None:
        """Remove one edge. Raises KeyError if there is none."""
        at_u, at_v = self.links[u], self.links[v]
        if at_u[v] == 1:
            del at_u[v], at_v[u]
        elif u == v and at_u[v] == 2:
            del at_u[v]
        else:
            at_u[v] -= 1
            at_v[u] -= 1

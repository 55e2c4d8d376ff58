"""A family as a graph with dots: some of its nodes and edges stand for one copy for each member of a size."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..diagram.table import Calculus
from .claim import Condition
from .terms import ONE, Term, stacked

Over = Term | None  # a size, or None for what there is one of


class Node(NamedTuple):
    """A spider, or a boundary wire. Over a size, a vector in its parameter has one entry for each member."""

    colour: str
    parameter: Term
    over: Over = None


class Edge(NamedTuple):
    """Over a size there is one for each member. Each end is then that member, or a node that there is one of."""

    first: Hashable
    second: Hashable
    over: Over = None


@dataclass
class Side:
    """A crossing joins each member of one node to each member of another, which is over another size."""

    nodes: dict[Hashable, Node] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    crossings: list[tuple[Hashable, Hashable]] = field(default_factory=list)
    scalars: list[Term] = field(default_factory=list)

    def __or__(self, other: Side) -> Side:
        return Side(
            self.nodes | other.nodes,
            self.edges + other.edges,
            self.crossings + other.crossings,
            self.scalars + other.scalars,
        )

    def term(self, calculus: Calculus) -> Term:
        """Its boundary wires are in the order of `nodes`."""
        nodes, position = self.nodes, {key: k for k, key in enumerate(self.nodes)}
        parts = [Term("vertex", node.over or ONE, node.parameter, data=node.colour) for node in nodes.values()]
        for u, v, over in (*self.edges, *(Edge(*ends) for ends in self.crossings)):
            parallel = ONE if over is None or over in (nodes[u].over, nodes[v].over) else over
            parts.append(Term("edge", parallel, data=(position[u], position[v], nodes[u].over == nodes[v].over)))
        scalars = (Term("scalar", value) for value in self.scalars if value != ONE)
        return stacked(*scalars, Term("graph", *parts, data=calculus))


class Pattern(NamedTuple):
    """A claim, up to one permutation of the boundary on both sides. They share their boundary nodes, which come first.

    Each vector has been cut into single numbers and vectors whose length is one size. `assumptions` has what each of
    the claim's became, unless it was about a matrix.
    """

    left: Side
    right: Side
    calculus: Calculus  # decohered, or discard
    assumptions: dict[Condition, list[Condition]]

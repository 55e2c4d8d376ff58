"""The steps that make room for a rule: unfusing a spider, and putting one on a wire."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..diagram.graph import Graph
from ..diagram.table import GREEN, RED, X_SPIDER, Z_SPIDER
from ..exact.angles import NO_ANGLE
from ..exact.number import ONE, ZERO
from ..exact.sorts import Value
from ..kernel.rewrite import Match
from .derivation import Derivation
from .strategy import strategy_of

NEUTRAL: dict[str, Value] = {GREEN: ONE, RED: ZERO, Z_SPIDER: NO_ANGLE, X_SPIDER: NO_ANGLE}


def is_neutral(graph: Graph, spider: int) -> bool:
    value, colour = graph.value[spider], graph.colour[spider]
    return value.is_one if colour == GREEN else value.is_zero if colour == RED else not value.terms


def identities(graph: Graph, spider: int) -> Iterator[Match]:
    if len(graph.links[spider]) <= 2 and graph.degree(spider) == 2 and is_neutral(graph, spider):
        yield Match({"spider": spider})


def unfuse(derivation: Derivation, spider: int, kept: Value, split_off: Value, legs: Sequence[int] = ()) -> int:
    """Split a spider in two, and return the new one, which takes `legs`."""
    fusion = strategy_of(derivation.graph.calculus).fusions[derivation.graph.colour[spider]]
    given = {parameter.name: value for parameter, value in zip(fusion.parameters, (kept, split_off), strict=True)}
    return derivation.backward(fusion, given, {"moved": list(legs)}, kept=spider).result["fused"][0]


def unfuse_parameter(derivation: Derivation, spider: int) -> int:
    """Move a spider's parameter to a new leaf."""
    graph = derivation.graph
    return unfuse(derivation, spider, NEUTRAL[graph.colour[spider]], graph.value[spider])


def put_on_wire(derivation: Derivation, colour: str, u: int, v: int) -> int:
    identity = strategy_of(derivation.graph.calculus).identities[colour]
    return derivation.backward(identity, wire=[u, v]).result["spider"][0]

"""Finds where a calculus's bialgebra rule applies, as the graph stands or after unfusing."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from typing import Any

from ..diagram.graph import Graph
from ..kernel.forms import Rule
from ..kernel.rewrite import Match
from .derivation import Derivation
from .matches import neighbours
from .moves import NEUTRAL, is_neutral, unfuse, unfuse_parameter
from .strategy import Action

_MAX_BICLIQUE = 12


class Bialgebra:
    """The rule takes a parity and a copier to copiers and parities. `passes` says what the parity may hold."""

    def __init__(self, rule: Rule, passes: Callable[[Any], bool]) -> None:
        self.rule, self.passes = rule, passes
        (self.parity, self.copier), (self.copiers, self.parities) = rule.left.nodes, rule.right.nodes

    def _pair(self, parity: int, copier: int) -> Match:
        return Match({self.parity.name: parity, self.copier.name: copier})

    def _biclique(self, copiers: list[int], parities: list[int]) -> Match:
        return Match({self.copiers.name: copiers, self.parities.name: parities})

    def pairs(self, graph: Graph, parity: int) -> Iterator[Match]:
        for copier in neighbours(graph, parity, self.copier.colour) if self.passes(graph.value[parity]) else ():
            if is_neutral(graph, copier):
                yield self._pair(parity, copier)

    def bicliques(self, graph: Graph, parity: int) -> Iterator[Match]:
        held = graph.value[parity]
        for copiers in _all_but_one_leg(graph, parity, self.copier.colour) if self.passes(held) else ():
            for parities in _all_but_one_leg(graph, copiers[0], self.parity.colour):
                if (
                    parity == min(parities)
                    and all(is_neutral(graph, c) and graph.degree(c) == len(parities) + 1 for c in copiers)
                    and all(graph.value[p] == held and graph.degree(p) == len(copiers) + 1 for p in parities)
                    and all(p in graph.links[c] for c in copiers for p in parities)
                ):
                    yield self._biclique(copiers, parities)

    def after_unfusing(self, graph: Graph) -> Iterator[Action]:
        parities = (spider for spider, colour in graph.colour.items() if colour == self.parity.colour)
        copiers_of = {parity: neighbours(graph, parity, self.copier.colour) for parity in parities}
        for parity, copiers in copiers_of.items():
            for copier in copiers:
                blocked = not (self.passes(graph.value[parity]) and is_neutral(graph, copier))
                if blocked and is_small(graph, parity, copier):
                    yield partial(self._push_through, parity, copier)
        for pair in combinations(copiers_of, 2):
            for shared in combinations([c for c in copiers_of[pair[0]] if c in copiers_of[pair[1]]], 2):
                if not all(_is_corner(graph, spider) for spider in (*pair, *shared)):
                    yield partial(self._collapse_square, list(shared), list(pair))

    def _push_through(self, parity: int, copier: int, derivation: Derivation) -> None:
        if not self.passes(derivation.graph.value[parity]):
            unfuse_parameter(derivation, parity)
        if not is_neutral(derivation.graph, copier):
            unfuse_parameter(derivation, copier)
        derivation.apply(self.rule, self._pair(parity, copier))

    def _collapse_square(self, copiers: list[int], parities: list[int], derivation: Derivation) -> None:
        graph = derivation.graph
        for corners, opposite in ((copiers, parities), (parities, copiers)):
            for k, spider in enumerate(corners):
                if not _is_corner(graph, spider):
                    neutral = NEUTRAL[graph.colour[spider]]
                    corners[k] = unfuse(derivation, spider, graph.value[spider], neutral, opposite)
        derivation.apply(self.rule, self._biclique(copiers, parities), backward=True)


def is_small(graph: Graph, parity: int, copier: int) -> bool:
    return (graph.degree(parity) - 1) * (graph.degree(copier) - 1) <= _MAX_BICLIQUE


def _is_corner(graph: Graph, spider: int) -> bool:
    return graph.degree(spider) == 3 and is_neutral(graph, spider)


def _all_but_one_leg(graph: Graph, spider: int, colour: str) -> Iterator[list[int]]:
    legs = graph.legs(spider)
    for dropped in dict.fromkeys(legs):
        rest = legs.copy()
        rest.remove(dropped)
        if rest and len(set(rest)) == len(rest) and all(graph.colour.get(far) == colour for far in rest):
            yield rest

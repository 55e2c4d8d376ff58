"""Graph-like form: Z spiders and single links. Clifford spiders that have only links are then eliminated."""

from __future__ import annotations

from heapq import heapify, heappop, heappush

from ...calculi import discard as rules
from ...diagram.table import HADAMARD_BOX, RED, X_SPIDER, Z_SPIDER
from ...kernel.forms import Rule
from ...kernel.rewrite import Match, Step
from ..derivation import Derivation
from ..moves import put_on_wire
from ..shrink import shrink
from .matches import copy_along, implied_parameters, links_of, pivot_on, recolouring, star
from .phases import has_cosine, is_pauli, quarter_turns
from .strategy import STRATEGY

_EMBEDDINGS = (rules.EMBED_WIRE, rules.EMBED_GREEN, rules.EMBED_WEIGHT, rules.EMBED_RED, rules.EMBED_COIN)


def rewrite(derivation: Derivation, rule: Rule, match: Match) -> Step:
    return derivation.apply(rule, match, False, implied_parameters(derivation.graph, rule, match, False))


def to_graph_like(derivation: Derivation) -> None:
    """What no rule rewrites stays: H-boxes, and biased coins, which are red leaves."""
    graph = derivation.graph
    for rule in _EMBEDDINGS:
        for move in STRATEGY.find(graph, rule):
            derivation.apply(*move)
    for coin in [vertex for vertex, colour in graph.colour.items() if colour == RED]:
        derivation.forward(rules.EMBED_COIN, red=coin)  # the other rules must see that it is measured
    for spider in [vertex for vertex, colour in graph.colour.items() if colour == X_SPIDER]:
        derivation.apply(rules.RECOLOUR, recolouring(graph, spider))
    shrink(derivation)
    for gate in [v for v, colour in graph.colour.items() if colour == HADAMARD_BOX and v in graph.links[v]]:
        spider = put_on_wire(derivation, Z_SPIDER, gate, gate)
        derivation.forward(rules.LOOP_H, spider=spider, link=gate)
        derivation.forward(rules.SCALAR_Z, spider=spider)


def hidden_spiders(derivation: Derivation) -> set[int]:
    """Those of a graph-like diagram that have only links."""
    graph = derivation.graph
    spiders = (vertex for vertex, colour in graph.colour.items() if colour == Z_SPIDER)
    return {spider for spider in spiders if len(links_of(graph, spider)) == len(graph.links[spider])}


def complement(derivation: Derivation, centre: int) -> None:
    rewrite(derivation, rules.LCOMP, star(centre, links_of(derivation.graph, centre)))


def pivot(derivation: Derivation, u: int, v: int) -> None:
    graph = derivation.graph
    rewrite(derivation, rules.PIVOT, pivot_on(u, links_of(graph, u), v, links_of(graph, v)))


def eliminate_cliffords(derivation: Derivation) -> None:
    """Afterwards each hidden Clifford spider has angle 0 or pi, and no two are linked.

    A step toggles about the square of the number of links, so the cheapest goes first.
    """
    graph, hidden = derivation.graph, hidden_spiders(derivation)
    edges, angle = graph.links, graph.value
    queue = [(len(edges[spider]) ** 2, spider) for spider in hidden]
    heapify(queue)
    waiting = set(hidden)
    while queue and not graph.scalar.is_zero:
        expected, spider = heappop(queue)
        waiting.remove(spider)
        if spider not in edges:
            continue
        if not edges[spider] and has_cosine(angle[spider]):
            derivation.forward(rules.SCALAR_Z, spider=spider)
            continue
        if (turns := quarter_turns(angle[spider])) is None:
            continue
        links = links_of(graph, spider)
        partner = spider
        if turns % 2 == 0:
            able = [(len(edges[v]), v) for v in links if v in hidden and (len(links) == 1 or is_pauli(angle[v]))]
            if not able:
                continue
            partner = min(able)[1]
        if (cost := len(links) * len(edges[partner])) > expected:
            heappush(queue, (cost, spider))
            waiting.add(spider)
            continue
        others = links if partner == spider else links_of(graph, partner)
        if partner == spider:
            rewrite(derivation, rules.LCOMP, star(spider, links))
        elif len(links) == 1:
            rewrite(derivation, rules.COPY_H, copy_along(spider, partner, others))
        else:
            rewrite(derivation, rules.PIVOT, pivot_on(spider, links, partner, others))
        for far in (links.keys() | others.keys()) & hidden - waiting:
            if far in edges:
                heappush(queue, (len(edges[far]) ** 2, far))
                waiting.add(far)

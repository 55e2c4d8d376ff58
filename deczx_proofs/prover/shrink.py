"""Applies the rules that only make a graph smaller, like steps together."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from ..diagram.graph import Graph
from ..kernel.forms import Rule
from ..kernel.rules import F1, F2, HOPF, O1, O2, S1, S2, V1, V2
from .derivation import Derivation
from .matches import FINDERS

SHRINKING = (F1, F2, O1, O2, HOPF, V1, V2, S1, S2)


def shrinking(
    derivation: Derivation, allowed: Collection[Rule] = SHRINKING, keep_boundary_greens: bool = False
) -> Iterator[None]:
    """Pauses after each step. With all the rules, the graph ends bipartite and simple."""
    graph = derivation.graph
    changed = dict.fromkeys(graph.colour)
    while changed:
        spiders, changed = list(changed), {}
        for rule in (rule for rule in SHRINKING if rule in allowed):
            colour, finder = FINDERS[rule, False]
            for spider in spiders:
                while graph.colour.get(spider) == colour and (match := next(finder(graph, spider), None)):
                    if keep_boundary_greens and rule is V1 and _is_on_boundary(graph, spider):
                        break
                    step = derivation.apply(rule, match)
                    for vertices in (*step.result.values(), *step.match.legs.values()):
                        changed.update(dict.fromkeys(vertices))
                    spider = match.spiders.get("kept", spider)
                    yield


def shrink(
    derivation: Derivation, allowed: Collection[Rule] = SHRINKING, keep_boundary_greens: bool = False
) -> Derivation:
    for _ in shrinking(derivation, allowed, keep_boundary_greens):
        pass
    return derivation


def _is_on_boundary(graph: Graph, spider: int) -> bool:
    return any(far not in graph.colour for far in graph.links[spider])

"""Applies the rules that only make a graph smaller, like steps together."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterator

from ..diagram.graph import Graph
from ..kernel.forms import Rule
from .derivation import Derivation
from .strategy import strategy_of

_LONG_CHAIN = 64


def shrinking(
    derivation: Derivation, allowed: Collection[Rule] | None = None, not_on_boundary: Collection[Rule] = ()
) -> Iterator[None]:
    """Pauses after each step. By default all of the strategy's shrinking rules are allowed."""
    graph = derivation.graph
    strategy = strategy_of(graph.calculus)
    changed = dict.fromkeys(graph.colour)
    while changed:
        spiders, changed = _as_a_tournament(list(changed)), {}
        for rule in (rule for rule in strategy.shrinking if allowed is None or rule in allowed):
            colour, finder = strategy.finders[rule, False]
            queue, waiting = deque(spiders), set[int]()
            while queue:
                waiting.discard(spider := queue.popleft())
                if graph.colour.get(spider) != colour or (match := next(finder(graph, spider), None)) is None:
                    continue
                if rule in not_on_boundary and _is_on_boundary(graph, spider):
                    continue
                step = derivation.apply(rule, match)
                for vertices in (*step.result.values(), *step.match.legs.values()):
                    changed.update(dict.fromkeys(vertices))
                kept = match.vertex("kept") if "kept" in match.spiders else spider
                if kept not in waiting or len(spiders) < _LONG_CHAIN:  # each visit looks through all its legs
                    waiting.add(kept)
                    queue.append(kept)
                yield


def _as_a_tournament(spiders: list[int]) -> list[int]:
    """Every second one first, then every fourth. A long chain then fuses in pairs, and most numbers stay small."""
    if len(spiders) < _LONG_CHAIN:
        return spiders
    return [spiders[k] for k in sorted(range(len(spiders)), key=lambda k: k & -k)]


def shrink(
    derivation: Derivation, allowed: Collection[Rule] | None = None, not_on_boundary: Collection[Rule] = ()
) -> Derivation:
    for _ in shrinking(derivation, allowed, not_on_boundary):
        pass
    return derivation


def _is_on_boundary(graph: Graph, spider: int) -> bool:
    return any(far not in graph.colour for far in graph.links[spider])

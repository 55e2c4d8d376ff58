"""Shortens a finished derivation, wherever one step or none does the work of several."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..diagram.graph import Graph
from ..exact.errors import SpecialPoint, TooLarge
from ..kernel.rewrite import Match, RuleError, Step
from .derivation import Derivation
from .isomorphism import Colourer, find_isomorphism
from .repertoire import Repertoire

_MAX_WORK = 6_000  # steps times vertices
_MAX_WORK_FOR_SHORTCUTS = 1_200


def without_detours(start: Graph, derivation: Derivation) -> tuple[Derivation, dict[int, int]]:
    """A derivation from `start` to the same diagram, and the new number of each vertex of that diagram."""
    work = len(derivation.steps) * max(len(start.links), len(derivation.graph.links))
    if work > _MAX_WORK:
        return derivation, {vertex: vertex for vertex in derivation.graph.links}
    colourer = Colourer()
    replay = Derivation(start.copy(), derivation.budget)
    stops = [start]
    for step in derivation.steps:
        replay.repeat([step])
        stops.append(replay.graph.copy())
    positions: dict[int, list[int]] = {}
    for position, graph in enumerate(stops):
        positions.setdefault(colourer.signature(graph), []).append(position)

    def leaps(position: int, state: Derivation) -> Iterator[tuple[int, Derivation, dict[int, int]]]:
        for candidate in (state, *(_neighbours(state) if work <= _MAX_WORK_FOR_SHORTCUTS else ())):
            for later in positions.get(colourer.signature(candidate.graph), ()):
                if later > position + (candidate is not state) and stops[later].scalar == candidate.graph.scalar:
                    renaming = find_isomorphism(stops[later], candidate.graph, colourer)
                    if renaming is not None:
                        yield later, candidate, renaming

    position, state, renaming = 0, Derivation(start.copy(), derivation.budget), {v: v for v in start.links}
    while position < len(derivation.steps):
        if leap := max(leaps(position, state), key=lambda leap: leap[0], default=None):
            position, state, renaming = leap
        else:
            fresh = range(stops[position].next_vertex, stops[position + 1].next_vertex)
            renaming |= {vertex: state.graph.next_vertex + k for k, vertex in enumerate(fresh)}
            _repeat_renamed(state, derivation.steps[position], renaming)
            position += 1
    return state, {vertex: renaming[vertex] for vertex in derivation.graph.links}


def _neighbours(state: Derivation) -> Iterator[Derivation]:
    for move in Repertoire().single_steps(state.graph):
        if not move.rule.spectrum:
            child = state.fork()
            try:
                child.apply(*move)
            except (RuleError, SpecialPoint, TooLarge):
                continue
            yield child


def _repeat_renamed(state: Derivation, step: Step, renaming: dict[int, int]) -> None:
    def renamed(named: Any) -> Any:
        return {k: renaming[v] if isinstance(v, int) else [renaming[x] for x in v] for k, v in named.items()}

    match = Match(renamed(step.match.spiders), renamed(step.match.legs), step.match.rows)
    state.apply(step.rule, match, step.backward, step.parameters)

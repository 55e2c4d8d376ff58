"""Shortens a finished derivation, wherever one step or none does the work of several."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..diagram.graph import Graph
from ..exact.errors import SpecialPoint, TooLarge
from ..isomorphism import Colourer, find_isomorphism
from ..kernel.rewrite import Match, RuleError, Step
from .derivation import Derivation
from .repertoire import Repertoire
from .strategy import starts_from_a_wire

_MAX_WORK = 6_000  # steps times vertices
_MAX_WORK_FOR_SHORTCUTS = 1_200


Renamed = tuple[Derivation, dict[int, int]]


def without_detours(start: Graph, derivation: Derivation) -> Renamed:
    """A derivation from `start` to the same diagram, and the new number of each vertex of that diagram."""
    work = len(derivation.steps) * max(len(start.links), len(derivation.graph.links))
    if work > _MAX_WORK or not derivation.budget.options.shorten:
        return derivation, {vertex: vertex for vertex in derivation.graph.links}
    busy, first = _without_idle_spiders(start, derivation)
    direct, second = _with_shortcuts(start, busy, work <= _MAX_WORK_FOR_SHORTCUTS)
    return direct, {vertex: second[first[vertex]] for vertex in derivation.graph.links}


def _without_idle_spiders(start: Graph, derivation: Derivation) -> Renamed:
    """Leave out each spider that is put on a boundary wire, takes part in no step, and is taken off again."""
    uses: dict[int, list[Step]] = {}
    for step in derivation.steps:
        for named in step.match.spiders.values():
            for vertex in [named] if isinstance(named, int) else named:
                uses.setdefault(vertex, []).append(step)
    state, renaming = Derivation(start.copy(), derivation.budget), {vertex: vertex for vertex in start.links}
    original = Derivation(start.copy(), derivation.budget)
    left_out: set[int] = set()
    for step in derivation.steps:
        first_fresh = original.graph.next_vertex
        original.repeat([step])
        is_put_on = starts_from_a_wire(step.rule, step.backward) and step.result.keys() == {"spider"}
        if is_put_on and (port := step.match.members("wire")[0]) in start.boundary:
            (spider,) = step.result["spider"]
            if [(use.rule, use.backward) for use in uses.get(spider, ())] == [(step.rule, False)]:
                renaming[spider] = port
                left_out.add(id(uses[spider][0]))
                continue
        if id(step) not in left_out:
            _repeat_renamed(state, step, renaming, range(first_fresh, original.graph.next_vertex))
    return state, renaming


def _with_shortcuts(start: Graph, derivation: Derivation, try_moves: bool) -> Renamed:
    colourer = Colourer()
    replay = Derivation(start.copy(), derivation.budget)
    stops = [start]
    for step in derivation.steps:
        replay.repeat([step])
        stops.append(replay.graph.copy())
    positions: dict[int, list[int]] = {}
    for position, graph in enumerate(stops):
        positions.setdefault(colourer.signature(graph), []).append(position)

    last_with_size = {_size(graph): position for position, graph in enumerate(stops)}

    def leaps(position: int, state: Derivation) -> Iterator[tuple[int, Derivation, dict[int, int]]]:
        for candidate in (state, *(_neighbours(state) if try_moves else ())):
            if last_with_size.get(_size(candidate.graph), -1) <= position:
                continue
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
            _repeat_renamed(state, derivation.steps[position], renaming, fresh)
            position += 1
    return state, {vertex: renaming[vertex] for vertex in derivation.graph.links}


def _size(graph: Graph) -> tuple[int, int]:
    return len(graph.links), sum(map(len, graph.links.values()))


def _neighbours(state: Derivation) -> Iterator[Derivation]:
    for move in Repertoire.of(state.graph.calculus).single_steps(state.graph):
        if not move.rule.spectrum:
            child = state.fork()
            try:
                child.apply(*move)
            except (RuleError, SpecialPoint, TooLarge):
                continue
            yield child


def _repeat_renamed(state: Derivation, step: Step, renaming: dict[int, int], fresh: range) -> None:
    """`fresh` are the vertices that the step made the first time."""
    renaming.update({vertex: state.graph.next_vertex + k for k, vertex in enumerate(fresh)})

    def renamed(named: Any) -> Any:
        return {k: renaming[v] if isinstance(v, int) else [renaming[x] for x in v] for k, v in named.items()}

    match = Match(renamed(step.match.spiders), renamed(step.match.legs), step.match.rows)
    state.apply(step.rule, match, step.backward, step.parameters)

"""Proposes the step `arrows`: each side is reduced by the laws, and then their nodes are paired."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import islice, permutations

from ...families.arrows.method import ARROWS, use_record
from ...families.arrows.polynomials import IDENTITY
from ...families.arrows.reading import read
from ...families.claim import FamilyClaim
from ...families.records import number_record
from ...families.terms import MATRIX, Term, number, term_of
from ...kernel.untrusted import Json
from .elimination import Elimination
from .layouts import fitted
from .search import Search

_MOST_ORDERS, _MOST_STEPS = 24, 2
Pairs = list[list[int]]


def arrows(goal: FamilyClaim, search: Search) -> Iterator[Json]:
    if not any(part.sort == MATRIX and part.names for term in goal.terms for part in term.walk()):
        return
    layouts, reading = fitted(goal, read)

    def tick() -> None:
        search.leaves.budget.tick(lambda: "rewriting by the laws of arrows")

    left, right = (Elimination(side, reading.ranks, tick).run() for side in (reading.left, reading.right))
    found = []
    for ours, theirs in islice(_orders(left, right), _MOST_ORDERS):
        first, second = left.again(ours), right.again(theirs)
        greens = [[a, b] for a, b in zip(ours, theirs, strict=True) if a in first.hidden and b in second.hidden]
        pairs = greens + _common_reds(first, second, greens)
        unpaired = sum(not side.graph.is_given(key) for side in (first, second) for key in side.graph.nodes)
        found.append((unpaired - 2 * len(pairs), first, second, pairs))
        if not found[-1][0]:
            break
    for unpaired, first, second, pairs in sorted(found, key=lambda each: each[0])[:_MOST_STEPS]:
        power = term_of(first.graph.doublings - second.graph.doublings)
        if goal.relation == "~" and not unpaired and power.names <= set(goal.names):
            yield {"method": "factor", "factor": number_record(Term("^", number(2), power))}
        uses = {"left": list(map(use_record, first.uses)), "right": list(map(use_record, second.uses))}
        yield {"method": ARROWS, "layouts": layouts, **uses, "pairs": pairs}


def _orders(left: Elimination, right: Elimination) -> Iterator[tuple[list[int], list[int]]]:
    """Ways to pair hidden greens. One that a matrix leaves must be paired, and may need a partner that none leaves."""
    needed = [[key for key in side.hidden if {*side.graph.around(key).values()} - {IDENTITY}] for side in (left, right)]
    count = max(map(len, needed))
    for ours in _with_others(left, needed[0], count):
        widths = [left.graph.nodes[key].over for key in ours]
        for chosen in _with_others(right, needed[1], count):
            for theirs in islice(permutations(chosen), 720):
                if widths == [right.graph.nodes[key].over for key in theirs]:
                    yield ours, list(theirs)


def _with_others(side: Elimination, needed: list[int], count: int) -> Iterator[list[int]]:
    others = permutations([key for key in side.hidden if key not in needed], count - len(needed))
    return ([*needed, *extra] for extra in islice(others, _MOST_ORDERS))


def _common_reds(left: Elimination, right: Elimination, greens: Pairs) -> Pairs:
    """Those that are the same on both sides, each with its weight."""
    ours, theirs = (_reds(side, {pair[k]: pair[0] for pair in greens}) for k, side in enumerate((left, right)))
    return [
        [a, b]
        for look, own in ours.items()
        for both in zip(own, theirs.get(look, ()), strict=False)
        for a, b in zip(*both, strict=True)
    ]


def _reds(side: Elimination, names: dict[int, int]) -> dict[Hashable, list[list[int]]]:
    """Each red that meets no unpaired green, with its leaf, under what it looks like."""
    graph = side.graph
    names = names | {key: key for key in graph.nodes if graph.is_given(key)}
    found: dict[Hashable, list[list[int]]] = {}
    for red in filter(graph.is_red, graph.nodes):
        around = graph.around(red)
        nodes = [red, *filter(side.is_leaf, around)]
        if all(green in names or green in nodes for green in around):
            row = frozenset((names.get(green), matrix) for green, matrix in around.items())
            found.setdefault((row, tuple(graph.nodes[key] for key in nodes)), []).append(nodes)
    return found

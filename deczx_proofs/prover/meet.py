"""Rewrites two graphs of any calculus until they are the same: locally, then by reduction, then by search."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TypeVar

from ..diagram.graph import Graph
from ..exact.budget import Budget
from ..exact.errors import TooLarge
from ..exact.number import ONE, ZERO, Number
from ..isomorphism import ROUNDS, find_isomorphism
from .derivation import Derivation, TooWide
from .locality import Difference, Overlap
from .repertoire import Repertoire
from .search import Meeting, ScalarTest, Search
from .shrink import shrink

SMALL = 40  # spiders, on both sides together, up to which a deep search is worth its time
_MEDIUM = 400  # and up to which single steps are tried
_EFFORT, _EFFORT_WHEN_CITED = 30_000, 80_000
_LOCAL_WIDTH = 6
_SEARCHED_DIFFERENCES = 12

Apart = TypeVar("Apart")  # what a calculus's reduction leaves of two sides that did not meet
Reducer = Callable[[Difference, Budget, ScalarTest], Meeting | Apart]
Solver = Callable[[Difference, bool], Meeting | None]


def proportional(left: Number, right: Number) -> bool:
    return left.is_zero == right.is_zero


def by_cited_rules(left: Graph, right: Graph, budget: Budget, fit: ScalarTest, cited: Repertoire) -> Meeting | None:
    def solve(sides: Difference, test: ScalarTest) -> Meeting | None:
        starts = [Derivation(graph, budget) for graph in sides]
        shrunk = None
        if sides.size > SMALL:
            ends = [shrink(start.fork(), cited.rules) for start in starts]
            shrunk = if_isomorphic(ends[0], ends[1], test)
        return shrunk or Search(cited, test, _EFFORT_WHEN_CITED, None).run(*starts)

    local = by_parts(left, right, budget, fit, lambda sides, _: solve(sides, proportional))
    return local or solve(Difference(left, right), fit)


def by_any_rules(
    left: Graph, right: Graph, budget: Budget, scalars_fit: ScalarTest, reduce: Reducer[Apart]
) -> Meeting | Apart:
    """Leaves alone what the sides share, if it can."""
    if same := if_isomorphic(Derivation(left, budget), Derivation(right, budget), scalars_fit):
        return same

    def solve(sides: Difference, search: bool) -> Meeting | None:
        try:
            result = _whole(sides, budget.narrowed(_LOCAL_WIDTH), proportional, reduce, search)
        except (TooWide, TooLarge):
            return None
        return result if isinstance(result, Meeting) else None

    sides = Difference(left, right)
    local = by_parts(left, right, budget, scalars_fit, solve)
    if local and (local.length <= 2 or sides.size > SMALL):
        return local
    try:
        whole = _whole(sides, budget, scalars_fit, reduce, search=True)
    except (TooWide, TooLarge):
        if local is None:
            raise
        return local
    return local if local and isinstance(whole, Meeting) and local.length <= whole.length else whole


def _whole(
    sides: Difference, budget: Budget, scalars_fit: ScalarTest, reduce: Reducer[Apart], search: bool
) -> Meeting | Apart:
    starts = [Derivation(graph, budget) for graph in sides]
    if search and sides.size <= _MEDIUM:
        near = Search(Repertoire.of(sides.left.calculus), scalars_fit, _EFFORT, None).run(
            starts[0], starts[1], deep=False
        )
        if near and near.length <= 2:
            return near
    result = reduce(sides, budget, scalars_fit)
    if search and sides.size <= SMALL and isinstance(result, Meeting):
        return Search(Repertoire.of(sides.left.calculus), scalars_fit, _EFFORT, result).run(*starts) or result
    return result


def if_isomorphic(left: Derivation, right: Derivation, scalars_fit: ScalarTest, rounds: int = ROUNDS) -> Meeting | None:
    if not scalars_fit(left.graph.scalar, right.graph.scalar):
        return None
    mapping = find_isomorphism(left.graph, right.graph, rounds=rounds)
    return None if mapping is None else Meeting(left, right, mapping)


def by_parts(left: Graph, right: Graph, budget: Budget, scalars_fit: ScalarTest, solve: Solver) -> Meeting | None:
    """Prove each difference by itself, with more and more of its surroundings."""
    best = None
    for overlap, differences in _surroundings(left, right):
        met = _joined(overlap, differences, budget, solve)
        if met and not scalars_fit(met.left.graph.scalar, met.right.graph.scalar):
            return best
        if best:
            return met if met and met.length < best.length else best
        best = met
        if met and (met.length <= len(differences) or sum(part.size for part in differences) > _MEDIUM):
            return met
    return best


def _surroundings(left: Graph, right: Graph) -> Iterator[tuple[Overlap, list[Difference]]]:
    overlap, whole = Overlap(left, right), Difference(left, right).size
    for layers in (1, 1, 2, 4, 8, 16, 32):
        differences = overlap.differences()
        largest = max((part.size for part in differences), default=0)
        if (largest == whole and len(differences) <= 1) or largest > max(SMALL, whole * 3 // 4):
            return
        yield overlap, differences
        if not sum(overlap.widen() for _ in range(layers)):
            return


def _joined(overlap: Overlap, differences: list[Difference], budget: Budget, solve: Solver) -> Meeting | None:
    wholes = [Derivation(graph.copy(), budget) for graph in overlap.graphs]
    mapping = dict(overlap.image)

    def settle(part: Difference, search: bool) -> bool:
        for piece, whole in zip(part, wholes, strict=True):
            piece.next_vertex = whole.graph.next_vertex
            piece.scalar = ZERO if all(side.graph.scalar.is_zero for side in wholes) else ONE
        if met := solve(part, search):
            wholes[0].repeat(met.left.steps)
            wholes[1].repeat(met.right.steps)
            mapping.update(met.mapping)
        return met is not None

    # A part with no open wire is a factor, which may make up for what one other part lacks.
    failed: list[Difference] = []
    has_factor = any(not part.left.boundary for part in differences)
    for count, part in enumerate(sorted(differences, key=lambda part: part.size)):
        if not settle(part, count < _SEARCHED_DIFFERENCES):
            failed.append(part)
            if sum(bool(each.left.boundary) for each in failed) > has_factor:
                return None
    if failed and not (len(failed) == 2 and settle(failed[0].beside(failed[1]), True)):
        return None
    return Meeting(wholes[0], wholes[1], mapping)

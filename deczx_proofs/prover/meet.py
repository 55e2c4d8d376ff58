"""Rewrites two graphs until they are the same, or until both are in normal form."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ..diagram.graph import Graph
from ..diagram.table import RED
from ..exact.budget import Budget
from ..exact.errors import TooLarge
from ..exact.number import ONE, ZERO, Number
from ..isomorphism import find_isomorphism
from .coins import to_coin_form
from .derivation import Derivation, TooWide
from .detours import without_detours
from .locality import Difference, Overlap
from .moves import is_bit
from .normal_form import NormalForm, to_normal_form
from .repertoire import Repertoire
from .search import Meeting, ScalarTest, Search
from .shrink import shrink

_SMALL = 40  # spiders, on both sides together, up to which a deep search is worth its time
_MEDIUM = 400  # and up to which single steps are tried
_EFFORT, _EFFORT_WHEN_CITED = 30_000, 80_000
_LOCAL_WIDTH = 6
_SEARCHED_DIFFERENCES = 12
_NARROW, _LONG = 8, 300  # a circuit this narrow, with this many coins, is cheaper by rule L


class Normalised(NamedTuple):
    derivation: Derivation
    form: NormalForm


Apart = tuple[Normalised, Normalised]
Solver = Callable[[Difference, bool], Meeting | None]


def proportional(left: Number, right: Number) -> bool:
    return left.is_zero == right.is_zero


def normalised(start: Graph, budget: Budget) -> Normalised:
    derivation = Derivation(start.copy(), budget)
    form = to_normal_form(derivation)
    derivation, renaming = without_detours(start, derivation)
    return Normalised(derivation, replace(form, spiders=tuple(renaming[spider] for spider in form.spiders)))


def by_normal_forms(left: Graph, right: Graph, budget: Budget, scalars_fit: ScalarTest) -> Meeting | Apart:
    return _compared((normalised(left, budget), normalised(right, budget)), scalars_fit)


def by_cited_rules(left: Graph, right: Graph, budget: Budget, fit: ScalarTest, cited: Repertoire) -> Meeting | None:
    def solve(sides: Difference, test: ScalarTest) -> Meeting | None:
        starts = [Derivation(graph, budget) for graph in sides]
        shrunk = None
        if sides.size > _SMALL:
            ends = [shrink(start.fork(), cited.rules) for start in starts]
            shrunk = _if_isomorphic(ends[0], ends[1], test)
        return shrunk or Search(cited, test, _EFFORT_WHEN_CITED, None).run(*starts)

    local = _by_parts(left, right, budget, fit, lambda sides, _: solve(sides, proportional))
    return local or solve(Difference(left, right), fit)


def by_any_rules(left: Graph, right: Graph, budget: Budget, scalars_fit: ScalarTest) -> Meeting | Apart:
    """Leaves alone what the sides share, if it can."""
    if same := _if_isomorphic(Derivation(left, budget), Derivation(right, budget), scalars_fit):
        return same

    def solve(sides: Difference, search: bool) -> Meeting | None:
        try:
            result = _whole(sides, budget.narrowed(_LOCAL_WIDTH), proportional, search)
        except (TooWide, TooLarge):
            return None
        return result if isinstance(result, Meeting) else None

    sides = Difference(left, right)
    local = _by_parts(left, right, budget, scalars_fit, solve)
    if local and (local.length <= 2 or sides.size > _SMALL):
        return local
    try:
        whole = _whole(sides, budget, scalars_fit, search=True)
    except (TooWide, TooLarge):
        if local is None:
            raise
        return local
    return local if local and isinstance(whole, Meeting) and local.length <= whole.length else whole


def _whole(sides: Difference, budget: Budget, scalars_fit: ScalarTest, search: bool) -> Meeting | Apart:
    starts = [Derivation(graph, budget) for graph in sides]
    if search and sides.size <= _MEDIUM:
        near = Search(Repertoire(), scalars_fit, _EFFORT, None).run(starts[0], starts[1], deep=False)
        if near and near.length <= 2:
            return near
    result = _by_reduction(sides, budget, scalars_fit)
    if search and sides.size <= _SMALL and isinstance(result, Meeting):
        return Search(Repertoire(), scalars_fit, _EFFORT, result).run(*starts) or result
    return result


def _by_reduction(sides: Difference, budget: Budget, scalars_fit: ScalarTest) -> Meeting | Apart:
    left, right = (shrink(Derivation(graph.copy(), budget)) for graph in sides)
    if shrunk := _if_isomorphic(left, right, scalars_fit):
        return shrunk
    if _suits_coins(left.graph, right.graph):
        forks = left.fork(), right.fork()
        for fork in forks:
            to_coin_form(fork)
        if sides.size <= _SMALL:
            forks = without_detours(sides.left, forks[0])[0], without_detours(sides.right, forks[1])[0]
        if met := _if_isomorphic(*forks, scalars_fit):
            return met
    if sides.size <= _SMALL:
        return by_normal_forms(*sides, budget, scalars_fit)
    return _compared((Normalised(left, to_normal_form(left)), Normalised(right, to_normal_form(right))), scalars_fit)


def _suits_coins(left: Graph, right: Graph) -> bool:
    coins = sum(colour == RED and not is_bit(g.value[v]) for g in (left, right) for v, colour in g.colour.items())
    wires = len(left.boundary)
    return coins > 0 and wires > 0 and (wires > _NARROW or coins <= _LONG)


def _compared(ends: Apart, scalars_fit: ScalarTest) -> Meeting | Apart:
    (left, ours), (right, theirs) = ends
    if not (ours.is_proportional_to(theirs) and scalars_fit(ours.scalar, theirs.scalar)):
        return ends
    pairs = zip(left.graph.boundary + ours.spiders, right.graph.boundary + theirs.spiders, strict=True)
    return Meeting(left, right, dict(pairs))


def _if_isomorphic(left: Derivation, right: Derivation, scalars_fit: ScalarTest) -> Meeting | None:
    mapping = find_isomorphism(left.graph, right.graph) if scalars_fit(left.graph.scalar, right.graph.scalar) else None
    return None if mapping is None else Meeting(left, right, mapping)


def _by_parts(left: Graph, right: Graph, budget: Budget, scalars_fit: ScalarTest, solve: Solver) -> Meeting | None:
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
        if (largest == whole and len(differences) <= 1) or largest > max(_SMALL, whole * 3 // 4):
            return
        yield overlap, differences
        if not sum(overlap.widen() for _ in range(layers)):
            return


def _joined(overlap: Overlap, differences: list[Difference], budget: Budget, solve: Solver) -> Meeting | None:
    wholes = [Derivation(graph.copy(), budget) for graph in overlap.graphs]
    mapping = dict(overlap.image)
    for count, part in enumerate(sorted(differences, key=lambda part: part.size)):
        for piece, whole in zip(part, wholes, strict=True):
            piece.next_vertex = whole.graph.next_vertex
            piece.scalar = ZERO if all(side.graph.scalar.is_zero for side in wholes) else ONE
        met = solve(part, count < _SEARCHED_DIFFERENCES)
        if met is None:
            return None
        wholes[0].repeat(met.left.steps)
        wholes[1].repeat(met.right.steps)
        mapping |= met.mapping
    return Meeting(wholes[0], wholes[1], mapping)

"""Reduces two sides stage by stage, and stops as soon as they are the same."""

from __future__ import annotations

from typing import NamedTuple

from ...diagram.graph import Graph
from ...exact.budget import Budget
from ..derivation import Derivation
from ..detours import without_detours
from ..locality import Difference
from ..meet import SMALL, if_isomorphic
from ..search import Meeting, ScalarTest
from ..shrink import shrink
from .form import Form
from .graph_like import eliminate_cliffords, to_graph_like
from .normal_form import to_normal_form

_ROUNDS = 6  # four tell apart all the vertices of a stabiliser normal form, so that no choice is left to the search


class Reduced(NamedTuple):
    derivation: Derivation
    form: Form | None  # None if the map is zero


Apart = tuple[Reduced, Reduced]


def if_same_form(left: Derivation, right: Derivation, scalars_fit: ScalarTest) -> Meeting | None:
    return if_isomorphic(left, right, scalars_fit, _ROUNDS)


def reduced(graph: Graph, budget: Budget) -> Reduced:
    derivation = Derivation(graph.copy(), budget)
    to_graph_like(derivation)
    return Reduced(derivation, to_normal_form(derivation))


def by_normal_forms(sides: Difference, budget: Budget, scalars_fit: ScalarTest) -> Meeting | Apart:
    return _compared(sides, (reduced(sides.left, budget), reduced(sides.right, budget)), scalars_fit)


def by_reduction(sides: Difference, budget: Budget, scalars_fit: ScalarTest) -> Meeting | Apart:
    left, right = (Derivation(graph.copy(), budget) for graph in sides)
    for stage in (shrink, to_graph_like, eliminate_cliffords):
        stage(left)
        stage(right)
        if met := if_same_form(left, right, scalars_fit):
            return _direct(sides, met)
    return _compared(sides, (Reduced(left, to_normal_form(left)), Reduced(right, to_normal_form(right))), scalars_fit)


def _compared(sides: Difference, ends: Apart, scalars_fit: ScalarTest) -> Meeting | Apart:
    met = if_same_form(ends[0].derivation, ends[1].derivation, scalars_fit)
    return _direct(sides, met) if met else ends


def _direct(sides: Difference, met: Meeting) -> Meeting:
    if sides.size > SMALL:
        return met
    (left, ours), (right, theirs) = without_detours(sides.left, met.left), without_detours(sides.right, met.right)
    return Meeting(left, right, {ours[u]: theirs[v] for u, v in met.mapping.items()})

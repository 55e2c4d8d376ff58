"""Rewrites two decohered graphs until they are the same, or until both are in normal form."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from ...diagram.graph import Graph
from ...diagram.table import RED
from ...exact.budget import Budget
from .. import meet
from ..derivation import Derivation
from ..detours import without_detours
from ..locality import Difference
from ..meet import SMALL, if_isomorphic
from ..search import Meeting, ScalarTest
from ..shrink import shrink
from .coins import to_coin_form
from .moves import is_bit
from .normal_form import NormalForm, to_normal_form

_NARROW, _LONG = 8, 300  # a circuit this narrow, with this many coins, is cheaper by rule L


class Normalised(NamedTuple):
    derivation: Derivation
    form: NormalForm


Apart = tuple[Normalised, Normalised]


def normalised(start: Graph, budget: Budget) -> Normalised:
    derivation = Derivation(start.copy(), budget)
    form = to_normal_form(derivation)
    derivation, renaming = without_detours(start, derivation)
    return Normalised(derivation, replace(form, spiders=tuple(renaming[spider] for spider in form.spiders)))


def by_normal_forms(left: Graph, right: Graph, budget: Budget, scalars_fit: ScalarTest) -> Meeting | Apart:
    return _compared((normalised(left, budget), normalised(right, budget)), scalars_fit)


def by_any_rules(left: Graph, right: Graph, budget: Budget, scalars_fit: ScalarTest) -> Meeting | Apart:
    return meet.by_any_rules(left, right, budget, scalars_fit, _by_reduction)


def _by_reduction(sides: Difference, budget: Budget, scalars_fit: ScalarTest) -> Meeting | Apart:
    left, right = (shrink(Derivation(graph.copy(), budget)) for graph in sides)
    if shrunk := if_isomorphic(left, right, scalars_fit):
        return shrunk
    if _suits_coins(left.graph, right.graph):
        forks = left.fork(), right.fork()
        for fork in forks:
            to_coin_form(fork)
        if sides.size <= SMALL:
            forks = without_detours(sides.left, forks[0])[0], without_detours(sides.right, forks[1])[0]
        if met := if_isomorphic(*forks, scalars_fit):
            return met
    if sides.size <= SMALL:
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
